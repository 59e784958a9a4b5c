//! A MIDI file like a sequencer's: a conductor track, then a track for each channel with chords,
//! controller sweeps and running status.

use anyhow::Result;
use fastrand::Rng;
use midly::MetaMessage::{EndOfTrack, KeySignature, Marker, Tempo, TimeSignature, TrackName};
use midly::MidiMessage::{Controller, NoteOff, NoteOn, PitchBend, ProgramChange};
use midly::TrackEventKind::{Meta, Midi, SysEx};
use midly::{Format, Header, MidiMessage, Smf, Timing, Track, TrackEvent, TrackEventKind};

use super::{pick, seeded};

const EVENTS_PER_TRACK: usize = 4000;
const TICKS_PER_BEAT: u16 = 480;
const GENERAL_MIDI_ON: &[u8] = &[0x7E, 0x7F, 0x09, 0x01, 0xF7];

pub fn file(scale: usize) -> Result<Vec<u8>> {
    let timing = Timing::Metrical(TICKS_PER_BEAT.into());
    let mut smf = Smf::new(Header::new(Format::Parallel, timing));
    smf.tracks.push(conductor(scale));
    for (channel, mut rng) in (0..).zip(seeded(16, Rng::fork)) {
        smf.tracks.push(part(&mut rng, channel, scale));
    }
    for track in &mut smf.tracks {
        track.push(event(0, Meta(EndOfTrack)));
    }
    let mut bytes = Vec::new();
    smf.write_std(&mut bytes)?;
    Ok(bytes)
}

fn conductor(scale: usize) -> Track<'static> {
    let mut track = vec![
        event(0, Meta(TrackName(b"Conductor"))),
        event(0, SysEx(GENERAL_MIDI_ON)),
        event(0, Meta(TimeSignature(4, 2, 24, 8))),
        event(0, Meta(KeySignature(2, false))),
    ];
    for tempo in seeded(50 * scale, |rng| rng.u32(400_000..700_000)) {
        track.push(event(0, Meta(Tempo(tempo.into()))));
        track.push(event(16 * u32::from(TICKS_PER_BEAT), Meta(Marker(b"Verse"))));
    }
    track
}

fn part(rng: &mut Rng, channel: u8, scale: usize) -> Track<'static> {
    let mut track = vec![event(0, Meta(TrackName(b"Instrument")))];
    while track.len() < EVENTS_PER_TRACK * scale {
        let messages = match rng.u8(..40) {
            0 => vec![(0, program_change(rng))],
            1 => sweep(rng, pitch_bend),
            2 | 3 => sweep(rng, expression),
            // Some sequencers end a note with a silent note-on, which keeps the running status.
            _ => chord(rng, channel.is_multiple_of(2)),
        };
        let channel = channel.into();
        let to_event = |(delta, message)| event(delta, Midi { channel, message });
        track.extend(messages.into_iter().map(to_event));
    }
    track
}

fn chord(rng: &mut Rng, silent_note_on: bool) -> Vec<(u32, MidiMessage)> {
    let root = rng.u8(36..84);
    let intervals = &[0, 7, 4, 12][..pick(rng, &[1, 1, 1, 2, 3, 4])];
    let mut messages = Vec::new();
    for release in [false, true] {
        let mut delta = match release {
            false => pick(rng, &[0, 0, 10, 60, 240]),
            true => pick(rng, &[60, 110, 120, 230, 480, 960]),
        };
        for interval in intervals {
            let key = (root + interval).into();
            let vel = if release { 0 } else { rng.u8(40..128) }.into();
            let message = match release && !silent_note_on {
                true => NoteOff { key, vel },
                false => NoteOn { key, vel },
            };
            messages.push((std::mem::take(&mut delta), message));
        }
    }
    messages
}

fn sweep(rng: &mut Rng, step: fn(&mut Rng) -> MidiMessage) -> Vec<(u32, MidiMessage)> {
    let steps = 0..rng.usize(4..20);
    steps.map(|_| (rng.u32(2..20), step(rng))).collect()
}

fn program_change(rng: &mut Rng) -> MidiMessage {
    let program = rng.u8(..128).into();
    ProgramChange { program }
}

fn pitch_bend(rng: &mut Rng) -> MidiMessage {
    let bend = midly::PitchBend(rng.u16(..1 << 14).into());
    PitchBend { bend }
}

fn expression(rng: &mut Rng) -> MidiMessage {
    Controller { controller: 11.into(), value: rng.u8(..128).into() }
}

fn event(delta: u32, kind: TrackEventKind<'static>) -> TrackEvent<'static> {
    let delta = delta.into();
    TrackEvent { delta, kind }
}
