//! The quick rows: every library on one input, and binform's targets for each.

use anyhow::Result;

use super::Row;
use super::race::Race;
use crate::inputs::Format;
use crate::job::Direction::{self, Read, Write};
use crate::job::Job;
use crate::libraries::{BINRW, ETHERPARSE, HAND, ID3, MEMCPY, MIDLY, RMPV, SPEEDY};
use crate::outcome::{Outcome, Target, Verdict, at_most};

const NEAR_HAND: Target = at_most(1.15, HAND);
const LEVEL_WITH_SPEEDY: Target = at_most(1.0, SPEEDY);

const READ_RECORDS: &[Target] = &[NEAR_HAND, LEVEL_WITH_SPEEDY, at_most(1.0 / 6.0, BINRW)];
const WRITE_RECORDS: &[Target] = &[NEAR_HAND, LEVEL_WITH_SPEEDY];
const HEADERS: &[Target] = &[NEAR_HAND];
const ENUMS: &[Target] = &[NEAR_HAND, LEVEL_WITH_SPEEDY];
const STRINGS: &[Target] = &[at_most(1.0, HAND)];
const ARRAYS: &[Target] = &[at_most(1.3, MEMCPY)];
const FILES: &[Target] = &[at_most(2.0, HAND)];
const WINDOWS: &[Target] = &[at_most(1.25, HAND)];
const MESSAGES: &[Target] = &[at_most(1.5, HAND)];
const READ_OFFSETS: &[Target] = &[at_most(1.2, HAND)];
const WRITE_OFFSETS: &[Target] = &[at_most(1.5, HAND)];
const NUMBERS_ELSEWHERE: &[Target] = &[at_most(1.25, HAND)];
const MESSAGE_PACK: &[Target] = &[at_most(1.0, RMPV)];
const CAPTURES: &[Target] = &[at_most(1.5, ETHERPARSE)];
const MIDI: &[Target] = &[at_most(1.0, MIDLY)];
const TAGS: &[Target] = &[at_most(0.5, ID3)];

const TABLE: &[(&str, Format, Direction, &[Target])] = &[
    ("records/read", Format::Records, Read, READ_RECORDS),
    ("records/write", Format::Records, Write, WRITE_RECORDS),
    ("bits/read", Format::Headers, Read, HEADERS),
    ("bits/write", Format::Headers, Write, HEADERS),
    ("enum/read", Format::Commands, Read, ENUMS),
    ("enum/write", Format::Commands, Write, ENUMS),
    ("strings/read-owned", Format::OwnedSongs, Read, STRINGS),
    ("strings/read-borrowed", Format::BorrowedSongs, Read, STRINGS),
    ("strings/write", Format::OwnedSongs, Write, STRINGS),
    ("windows/write", Format::Groups, Write, WINDOWS),
    ("message/write", Format::Messages, Write, MESSAGES),
    ("offsets/read", Format::Names, Read, READ_OFFSETS),
    ("offsets/read-file", Format::NameFile, Read, FILES),
    ("offsets/write", Format::Names, Write, WRITE_OFFSETS),
    ("header/write", Format::Envelopes, Write, NUMBERS_ELSEWHERE),
    ("table/write", Format::Packs, Write, NUMBERS_ELSEWHERE),
    ("array/read-big", Format::BigArray, Read, ARRAYS),
    ("array/write-big", Format::BigArray, Write, ARRAYS),
    ("array/read-little", Format::LittleArray, Read, ARRAYS),
    ("array/write-little", Format::LittleArray, Write, ARRAYS),
    ("file/read", Format::RecordFile, Read, FILES),
    ("file/write", Format::RecordFile, Write, FILES),
    ("msgpack/read", Format::MessagePack, Read, MESSAGE_PACK),
    ("pcap/read", Format::Capture, Read, CAPTURES),
    ("midi/read", Format::Midi, Read, MIDI),
    ("midi/write", Format::Midi, Write, MIDI),
    ("id3/read-text", Format::Id3, Read, TAGS),
    ("id3/read-cover", Format::Id3Cover, Read, TAGS),
];

pub fn rows() -> impl Iterator<Item = Row> {
    TABLE.iter().map(|&(name, format, direction, targets)| Row {
        name: name.into(),
        slow: false,
        run: Box::new(move |name, budget| {
            let job = Job::new(format, direction, 1)?;
            let race = Race::new(&job, |_| true)?;
            let mut outcomes = vec![race.time(name, budget)?.judged(targets)];
            if format == Format::NameFile {
                outcomes.push(bytes_read(&race, name)?);
            }
            Ok(outcomes)
        }),
    })
}

/// A reader that seeks may take each byte of a file twice.
fn bytes_read(race: &Race<'_>, name: &str) -> Result<Outcome> {
    let mut outcome = race.bytes_read(&format!("{name}, bytes read"))?;
    let actual = outcome.per_input_byte();
    outcome.verdicts.push(Verdict { measure: "× the file's size".into(), limit: 2.0, actual });
    Ok(outcome)
}
