use binform::{BinRead, BinWrite, U24};
use binform_examples::midi::{
    Channel, Chunk, Division, Event, Message, MetaData, Rmid, Setting, Smf, System, TransposeError,
};

use crate::support::{join, refusal, round_trip};

const END: &[u8] = b"\0\xFF\x2F\0";
const NOTE: &[u8] = b"\0\x90\x3C\x40";

fn header(tracks: u8) -> Vec<u8> {
    join![b"MThd\0\0\0\x06\0\x01\0", [tracks], b"\0\x60"]
}

fn sized_track(size: usize, events: &[u8]) -> Vec<u8> {
    join![b"MTrk", (size as u32).to_be_bytes(), events]
}

fn track(events: &[u8]) -> Vec<u8> {
    sized_track(events.len(), events)
}

pub fn song(events: &[u8]) -> Vec<u8> {
    join![header(1), track(events)]
}

pub fn wrapped(song: &[u8]) -> Vec<u8> {
    let size = (song.len() as u32).to_le_bytes();
    let form = join![b"RMIDDISP\x01\0\0\0x\0data", size, song, vec![0; song.len() % 2]];
    join![b"RIFF", (form.len() as u32).to_le_bytes(), form]
}

fn messages(bytes: &[u8]) -> Vec<Message<'_>> {
    let song: Smf = round_trip(bytes);
    song.tracks().flat_map(|track| &track.events).map(|event| event.message).collect()
}

/// How many events each track has, and the warnings.
fn outline(bytes: &[u8]) -> (Vec<usize>, Vec<String>) {
    let song: Smf = round_trip(bytes);
    (song.tracks().map(|track| track.events.len()).collect(), song.warnings())
}

#[test]
fn an_event_is_small() {
    assert!(size_of::<Event>() <= 32, "{}", size_of::<Event>());
}

#[test]
fn every_channel_message() {
    let bytes = song(
        b"\0\x81\x01\x02\0\x92\x03\x04\0\xA3\x05\x06\0\xB4\x07\x08\
        \0\xC5\x09\0\xD6\x0A\0\xE7\x0B\x0C",
    );
    assert_eq!(
        messages(&bytes),
        [
            Message::Channel(Channel::NoteOff { status: 0x81, key: 1, velocity: 2 }),
            Message::Channel(Channel::NoteOn { status: 0x92, key: 3, velocity: 4 }),
            Message::Channel(Channel::KeyPressure { status: 0xA3, key: 5, pressure: 6 }),
            Message::Channel(Channel::ControlChange { status: 0xB4, controller: 7, value: 8 }),
            Message::Channel(Channel::ProgramChange { status: 0xC5, program: 9 }),
            Message::Channel(Channel::ChannelPressure { status: 0xD6, pressure: 10 }),
            Message::Channel(Channel::PitchBend { status: 0xE7, low: 11, high: 12 }),
        ]
    );
}

#[test]
fn system_exclusive_in_packets() {
    let bytes = song(b"\0\xF0\x02\x43\x12\x10\xF7\x02\x00\xF7");
    assert!(matches!(
        messages(&bytes)[..],
        [
            Message::System(System::SysEx { data: b"\x43\x12", .. }),
            Message::System(System::Escape { data: b"\x00\xF7", .. })
        ]
    ));
}

#[test]
fn meta_events() {
    let tempo = U24::new(500_000).unwrap();
    let cases: [(&[u8], _); 8] = [
        (b"\x00\x02\x01\x02", Setting::SequenceNumber(Some(0x102))),
        (b"\x00\x00", Setting::SequenceNumber(None)),
        (b"\x20\x01\x05", Setting::ChannelPrefix(5)),
        (b"\x21\x01\x02", Setting::Port(2)),
        (b"\x51\x03\x07\xA1\x20", Setting::Tempo { microseconds_per_quarter_note: tempo }),
        (
            b"\x54\x05\x01\x02\x03\x04\x05",
            Setting::SmpteOffset { hours: 1, minutes: 2, seconds: 3, frames: 4, hundredths: 5 },
        ),
        (
            b"\x58\x04\x06\x03\x24\x08",
            Setting::TimeSignature {
                numerator: 6,
                log2_denominator: 3,
                clocks_per_click: 36,
                thirty_seconds_per_quarter_note: 8,
            },
        ),
        (b"\x59\x02\xFD\x01", Setting::KeySignature { sharps: -3, minor: 1 }),
    ];
    for (event, expected) in cases {
        let bytes = song(&join![b"\0\xFF", event]);
        let [Message::System(System::Meta { data: MetaData::Setting(found), .. })] =
            messages(&bytes)[..]
        else {
            panic!("{event:x?} is not a setting");
        };
        assert_eq!(found, expected);
    }
}

#[test]
fn meta_events_of_the_wrong_length_stay_bytes() {
    for data in [&b"\x07\xA1"[..], b"\x07\xA1\x20\x00", b""] {
        let bytes = song(&join![b"\0\xFF\x51", [data.len() as u8], data, END]);
        let Message::System(System::Meta { data: found, .. }) = messages(&bytes)[0] else {
            panic!("not meta")
        };
        assert_eq!(found, MetaData::Bytes(data));
        assert_eq!(outline(&bytes).1, ["chunks[0].events[0] is a meta event of the wrong length"]);
    }
}

#[test]
fn smpte_division_and_a_longer_header() {
    let bytes = join![b"MThd\0\0\0\x08\0\0\0\x01\xE7\x28ab", track(END)];
    let header = round_trip::<Smf>(&bytes).header;
    assert_eq!(header.division, Division::Smpte { frame_rate: -25, ticks_per_frame: 40 });
    assert_eq!((i16::from(header.division), header.extension), (-6360, &b"ab"[..]));
}

#[test]
fn running_status_lasts_across_meta_and_system_exclusive_events() {
    for between in [&b"\0\xFF\x01\x01a"[..], b"\0\xF0\x01\xF7"] {
        let bytes = song(&join![NOTE, between, b"\x10\x3C\0", END]);
        assert_eq!(
            messages(&bytes)[2],
            Message::Channel(Channel::NoteOn { status: 0x90, key: 60, velocity: 0 })
        );
        assert!(outline(&bytes).1[0].contains("events[2] keeps running status"));
    }
}

#[test]
fn a_status_byte_comes_back_when_the_event_that_had_it_is_removed() {
    let bytes = song(&join![NOTE, b"\x10\x3C\0"]);
    let mut edited = Smf::from_bytes(&bytes).unwrap();
    let Chunk::Track { track, .. } = &mut edited.chunks[0] else { panic!("not a track") };
    track.events.remove(0);
    assert_eq!(edited.to_bytes().unwrap(), song(b"\x10\x90\x3C\0"));
}

#[test]
fn data_with_no_status_is_an_error() {
    assert_eq!(
        refusal::<Smf>(&song(b"\0\xFF\x01\0\0\x3C\x40")),
        "Smf.chunks[0].Track.track.events[1].message at byte 0x1b: \
         no status byte, and no running status to repeat"
    );
}

#[test]
fn system_messages_that_are_not_escaped() {
    let bytes = song(&join![b"\0\xF1\x01\0\xF2\x02\x03\0\xF3\x04\0\xF4\0\xF8", NOTE, END]);
    let (events, warnings) = outline(&bytes);
    assert_eq!(events, [7]);
    assert_eq!(warnings, ["chunks[0].events[0] is a system message that is not escaped"]);
}

#[test]
fn unknown_chunks_are_no_fault() {
    let bytes = join![header(1), b"XFIH\0\0\0\x01a", track(END), b"XFKM\0\0\0\0"];
    assert_eq!(outline(&bytes), (vec![1], vec![]));
}

#[test]
fn damaged_files_are_read_with_a_warning() {
    let events = join![NOTE, END];
    let whole = track(&events);
    let cases: [(_, &[usize], _); 12] = [
        (join![header(3), whole], &[2], "the header declares 3 tracks, but the file has 1"),
        (
            join![header(1), whole, whole],
            &[2, 2],
            "the header declares 1 track, but the file has 2",
        ),
        (song(NOTE), &[1], "chunks[0] has no End of Track"),
        (join![header(1), whole, [0x1A; 20]], &[2], "20 stray bytes after the last chunk"),
        (join![header(1), whole, b"trailing text"], &[2], "13 stray bytes after the last chunk"),
        (join![header(1), whole[..14]], &[1], "chunks[0] has a size of 8, but a length of 6"),
        (song(&join![NOTE, b"\0\xFF\x2F"]), &[1], "chunks[0] ends with 3 bytes of no whole event"),
        (song(&join![END, [0; 5]]), &[1], "chunks[0] ends with 5 bytes after End of Track"),
        (song(b"\0\x90\x3C\xFF"), &[1], "chunks[0].events[0] has a data byte above 127"),
        (
            join![header(2), sized_track(4, &events), whole],
            &[2, 2],
            "chunks[0] has a size of 4, but a length of 8",
        ),
        (
            join![header(2), sized_track(999, &events), whole],
            &[2, 2],
            "chunks[0] has a size of 999, but a length of 8",
        ),
        (
            join![header(2), whole, [0], whole],
            &[2, 2],
            "chunks[0] has a size of 8, but a length of 9",
        ),
    ];
    for (bytes, expected, warning) in cases {
        let (events, warnings) = outline(&bytes);
        assert_eq!((&events[..], &warnings[0][..]), (expected, warning));
    }
}

#[test]
fn rmid_wrapper() {
    let inner = song(&join![b"\0\xC0\x01", END]);
    let bytes = wrapped(&inner);
    let wrapper: Rmid = round_trip(&bytes);
    assert_eq!(wrapper.song().unwrap().to_bytes().unwrap(), inner);
    assert_eq!((wrapper.song_offset(), wrapper.riff.layout_warnings()), (30, vec![]));
    assert!(refusal::<Rmid>(b"RIFF\x04\0\0\0RMID").ends_with("there is no data chunk"));
}

#[test]
fn transposing_changes_keys_and_keeps_over_long_numbers() {
    let with_key = |key| {
        song(&join![
            b"\x80\x80\0\x99",
            [key, 64, 0x80, 0x60, key, 0, 0, 0xA0, key, 1, 0, 0x80, key, 0],
            b"\0\xB0\x3C\x3C\0\xF0\x80\x01\xF7\0\xFF\x2F\x80\0",
        ])
    };
    let bytes = with_key(60);
    let mut song = Smf::from_bytes(&bytes).unwrap();
    song.transpose(-7).unwrap();
    assert_eq!(song.to_bytes().unwrap(), with_key(53));
    song.transpose(7).unwrap();
    assert_eq!(song.to_bytes().unwrap(), bytes);
}

#[test]
fn transposing_out_of_range_changes_nothing() {
    let bytes = song(&join![NOTE, b"\0\x7F\x40\0\0\x40"]);
    let mut song = Smf::from_bytes(&bytes).unwrap();
    for (semitones, place) in [(1, (1, 26)), (-1, (2, 29)), (i32::MAX, (0, 22))] {
        let Err(TransposeError::OutOfRange(error)) = song.transpose(semitones) else {
            panic!("{semitones} is in range");
        };
        assert_eq!((error.event, error.offset), place);
        assert_eq!(song.to_bytes().unwrap(), bytes);
    }
}

fn transposed(bytes: &[u8]) -> Result<Vec<u8>, TransposeError> {
    let mut song = Smf::from_bytes(bytes).unwrap();
    song.transpose(2).map(|()| song.to_bytes().unwrap())
}

#[test]
fn what_follows_end_of_track_is_no_event() {
    for after in [&[0; 3][..], b"\x85\0\xFF\x51\x03abc", END] {
        let with_key = |key| song(&join![[0, 0x90, key, 64], END, after]);
        assert_eq!(outline(&with_key(60)).0, [2]);
        assert_eq!(transposed(&with_key(60)), Ok(with_key(62)));
    }
}

#[test]
fn a_last_track_whose_length_is_too_small_is_transposed_whole() {
    let with_key =
        |key| join![header(1), sized_track(4, &join![[0, 0x90, key, 64, 9, key, 0], END])];
    assert_eq!(transposed(&with_key(60)), Ok(with_key(62)));
}

#[test]
fn a_file_that_may_have_unread_notes_is_not_transposed() {
    let (events, leftover) = (join![NOTE, END], "chunks[0] ends with bytes that may hold notes");
    let trailing = "the bytes after the last chunk may hold notes";
    let cases = [
        (song(&join![events, track(&events)]), leftover),
        (song(&join![events, b"\x10\x3C\0"]), leftover),
        (song(&join![NOTE, b"\0\xFF\x01\x7F", events]), leftover),
        (join![song(NOTE), b"\x10\x3C\0"], trailing),
        (join![song(&events), b"MTr\0", events], trailing),
        (
            join![header(2), track(&events), b"Mtrk", track(&events)[4..]],
            "chunks[1] is no track, but may hold one that is missing",
        ),
        (
            song(&join![b"\0\xC0\x90", events]),
            "chunks[0].events[0] has a data byte above 127, which may begin an event",
        ),
    ];
    for (bytes, doubt) in cases {
        assert_eq!(transposed(&bytes), Err(TransposeError::InDoubt(doubt.into())));
    }
    let bytes = join![wrapped(&song(&events)[..26]), END];
    assert!(matches!(round_trip::<Rmid>(&bytes).transpose(2), Err(TransposeError::InDoubt(_))));
}

/// Files with quirks, for mutating.
pub fn oddities() -> Vec<Vec<u8>> {
    let events =
        join![b"\x80\0\xF0\x80\x01\xF7", NOTE, b"\0\xFF\x51\x01\x07\0\x3C\0\0\xF2\0\0", END];
    vec![join![header(2), sized_track(4, &events), track(&events), b"XFIH\0\0\0\x01ab"]]
}
