//! The quick rows: every library on one input, and binform's targets for each.

use super::Row;
use super::race::Race;
use crate::inputs::Format;
use crate::job::Direction::{self, Read, Write};
use crate::job::Job;
use crate::libraries::{BINRW, HAND, ID3, MEMCPY, MIDLY, SPEEDY};
use crate::outcome::{Target, at_most};

const NEAR_HAND: Target = at_most(1.15, HAND);
const LEVEL_WITH_SPEEDY: Target = at_most(1.0, SPEEDY);

const RECORDS: &[Target] = &[NEAR_HAND, LEVEL_WITH_SPEEDY, at_most(1.0 / 6.0, BINRW)];
const HEADERS: &[Target] = &[NEAR_HAND];
const ENUMS: &[Target] = &[NEAR_HAND, LEVEL_WITH_SPEEDY];
const STRINGS: &[Target] = &[at_most(1.0, HAND)];
const ARRAYS: &[Target] = &[at_most(1.3, MEMCPY)];
const FILES: &[Target] = &[at_most(2.0, HAND)];
const WINDOWS: &[Target] = &[at_most(1.25, HAND)];
const MIDI: &[Target] = &[at_most(1.0, MIDLY)];
const TAGS: &[Target] = &[at_most(0.5, ID3)];

const TABLE: &[(&str, Format, Direction, &[Target])] = &[
    ("records/read", Format::Records, Read, RECORDS),
    ("records/write", Format::Records, Write, RECORDS),
    ("bits/read", Format::Headers, Read, HEADERS),
    ("bits/write", Format::Headers, Write, HEADERS),
    ("enum/read", Format::Commands, Read, ENUMS),
    ("enum/write", Format::Commands, Write, ENUMS),
    ("strings/read-owned", Format::OwnedSongs, Read, STRINGS),
    ("strings/read-borrowed", Format::BorrowedSongs, Read, STRINGS),
    ("strings/write", Format::OwnedSongs, Write, STRINGS),
    ("windows/write", Format::Groups, Write, WINDOWS),
    ("array/read-big", Format::BigArray, Read, ARRAYS),
    ("array/write-big", Format::BigArray, Write, ARRAYS),
    ("array/read-little", Format::LittleArray, Read, ARRAYS),
    ("array/write-little", Format::LittleArray, Write, ARRAYS),
    ("file/read", Format::RecordFile, Read, FILES),
    ("file/write", Format::RecordFile, Write, FILES),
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
            let outcome = Race::new(&job, |_| true)?.time(name, budget)?;
            Ok(vec![outcome.judged(targets)])
        }),
    })
}
