//! Summarises and transposes MIDI files.

mod cli;

use std::{fmt, process::ExitCode};

use binform_examples::{
    common::Plural,
    midi::{Channel, Division, Rmid, Smf, Track},
};
use clap::Parser;
use cli::Printable;
use serde::Serialize;

/// Summarises a MIDI file (.mid, .kar or .rmi), and transposes it.
#[derive(Parser)]
#[command(name = "midi")]
struct Arguments {
    #[command(flatten)]
    options: cli::Options,
    /// Move notes by N semitones, or fail if one would leave 0 to 127. All note-on, note-off and
    /// key-pressure events move, on every channel, so the percussion channel changes drums
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    transpose: Option<i32>,
}

fn main() -> ExitCode {
    let Arguments { options, transpose } = Arguments::parse();
    let (edited, semitones) = (transpose.is_some(), transpose.unwrap_or(0));
    options.run(|bytes| {
        if !bytes.starts_with(b"RIFF") {
            let mut song: Smf = options.read(bytes)?;
            song.transpose(semitones)?;
            return options.finish(&song, edited, &song.warnings(), &Report::of(&song));
        }
        let mut wrapper: Rmid = options.read(bytes)?;
        wrapper.transpose(semitones)?;
        let song = wrapper.song().ok_or("there is no data chunk")?;
        let warnings = [wrapper.riff.layout_warnings(), song.warnings()].concat();
        options.finish(&wrapper, edited, &warnings, &Report::of(song))
    })
}

#[derive(Serialize)]
struct Report {
    format: u16,
    division: i16,
    /// As many as the header declares.
    tracks: Vec<Summary>,
    /// Those beyond, which most players ignore.
    extra_tracks: Vec<Summary>,
    track_names: Vec<Option<String>>,
    #[serde(skip)]
    timing: Division,
}

#[derive(Serialize)]
struct Summary {
    events: usize,
    note_ons: usize,
    ticks: u64,
}

impl Report {
    fn of(song: &Smf<'_>) -> Self {
        let mut summaries = song.tracks().map(Summary::of);
        Self {
            format: song.header.format,
            division: song.header.division.into(),
            tracks: summaries.by_ref().take(song.header.track_count.into()).collect(),
            extra_tracks: summaries.collect(),
            track_names: song.tracks().map(|track| track.name().map(decode)).collect(),
            timing: song.header.division,
        }
    }
}

impl Summary {
    fn of(Track { events, .. }: &Track<'_>) -> Self {
        let messages = events.iter().filter_map(|event| event.message.channel());
        Self {
            events: events.len(),
            note_ons: messages
                .filter(|m| matches!(m, Channel::NoteOn { velocity: 1.., .. }))
                .count(),
            ticks: events.iter().map(|event| u64::from(event.delta.get())).sum(),
        }
    }
}

/// MIDI text has no stated encoding. What is not UTF-8 is shown as Latin-1.
fn decode(text: &[u8]) -> String {
    str::from_utf8(text).map_or_else(|_| text.iter().copied().map(char::from).collect(), Into::into)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "MIDI format {}, {}, ", self.format, Plural(self.track_names.len(), "track"))?;
        match self.timing {
            Division::Metrical { ticks_per_quarter_note } => {
                writeln!(f, "{ticks_per_quarter_note} ticks per quarter note")?;
            }
            Division::Smpte { frame_rate: -29, ticks_per_frame } => {
                let frames = "29.97 frames per second (drop frame)";
                writeln!(f, "{frames}, {ticks_per_frame} ticks per frame")?;
            }
            Division::Smpte { frame_rate, ticks_per_frame } => {
                let frames = frame_rate.unsigned_abs();
                writeln!(f, "{frames} frames per second, {ticks_per_frame} ticks per frame")?;
            }
        }
        writeln!(f, "track  events   notes     ticks  name")?;
        let tracks = self.tracks.iter().chain(&self.extra_tracks).zip(&self.track_names);
        for (index, (Summary { events, note_ons, ticks }, name)) in tracks.enumerate() {
            write!(f, "{index:5} {events:7} {note_ons:7} {ticks:9}")?;
            match name {
                Some(name) => writeln!(f, "  {}", Printable(name))?,
                None => writeln!(f)?,
            }
        }
        Ok(())
    }
}
