//! The values of the list formats.

use fastrand::Rng;
use formats::model::{
    Body, Chunk, Command, Content, Envelope, Group, Header, Message, Name, Reading, Record, Song,
};

use super::text::phrase;
use super::{pick, seeded};

const COUNT: usize = 10_000;
const CHUNKS_PER_GROUP: usize = 20;

pub fn records(scale: usize) -> Vec<Record> {
    seeded(COUNT * scale, |rng| Record {
        id: rng.u32(..),
        timestamp: rng.u64(..),
        x: rng.f32(),
        y: rng.f32(),
        z: rng.f32(),
        kind: rng.u16(..),
        flags: rng.u8(..),
        level: rng.i8(..),
    })
}

pub fn headers(scale: usize) -> Vec<Header> {
    seeded(COUNT * scale, |rng| Header {
        version: 4,
        ihl: 5,
        dscp: rng.u8(..1 << 6),
        ecn: rng.u8(..1 << 2),
        length: rng.u16(20..=1500),
        id: rng.u16(..),
        flags: rng.u8(..1 << 3),
        fragment: rng.u16(..1 << 13),
        ttl: rng.u8(1..),
        protocol: pick(rng, &[1, 6, 17]),
        checksum: rng.u16(..),
        source: rng.u32(..),
        destination: rng.u32(..),
    })
}

pub fn commands(scale: usize) -> Vec<Command> {
    seeded(COUNT * scale, |rng| match rng.u8(..8) {
        0 => Command::Close,
        1 => Command::Move(rng.i16(..), rng.i16(..)),
        2 => Command::Line(rng.i16(..), rng.i16(..)),
        3 => Command::Curve(rng.i16(..), rng.i16(..), rng.i16(..), rng.i16(..)),
        4 => Command::Color(rng.u32(..)),
        5 => Command::Width(rng.f32()),
        6 => Command::Layer(rng.u8(..)),
        _ => Command::Link(rng.u64(..)),
    })
}

pub fn songs(scale: usize) -> Vec<Song<String>> {
    seeded(COUNT * scale, |rng| Song {
        id: rng.u32(..),
        title: phrase(rng, 1..=7),
        artist: phrase(rng, 1..=4),
        year: rng.u16(1950..2030),
    })
}

pub fn numbers(scale: usize) -> Vec<u32> {
    seeded(8 * COUNT * scale, |rng| rng.u32(..))
}

/// Each takes 26 bytes. They are few, so that they stay in the cache as a fresh message would.
pub fn messages(scale: usize) -> Vec<Message> {
    seeded(COUNT * scale / 20, |rng| Message {
        kind: rng.u8(..),
        sequence: rng.u32(..),
        reading: Reading {
            sensor: rng.u32(..),
            name: pick(rng, &["pressure", "humidity", "altitude"]).into(),
            value: rng.f32(),
        },
    })
}

pub fn names(scale: usize) -> Vec<Name> {
    seeded(2 * COUNT * scale, |rng| Name { id: rng.u32(..), text_at: 0, text: phrase(rng, 1..=4) })
}

pub fn envelopes(scale: usize) -> Vec<Envelope> {
    seeded(COUNT * scale, |rng| Envelope {
        channel: rng.u8(..),
        sequence: rng.u32(..),
        content: match rng.bool() {
            true => Content::Position(rng.i32(..), rng.i32(..)),
            false => Content::Text(phrase(rng, 1..=7)),
        },
    })
}

pub fn packs(scale: usize) -> Vec<Vec<String>> {
    seeded(COUNT * scale / 20, |rng| (0..rng.u8(1..40)).map(|_| phrase(rng, 1..=4)).collect())
}

pub fn groups(scale: usize) -> Vec<Group> {
    seeded(COUNT * scale / CHUNKS_PER_GROUP, |rng| Group {
        chunks: (0..CHUNKS_PER_GROUP).map(|_| chunk(rng)).collect(),
    })
}

fn chunk(rng: &mut Rng) -> Chunk {
    Chunk {
        kind: *pick(rng, &[b"WAVE", b"LOOP", b"ENVL"]),
        body: Body {
            id: rng.u32(..),
            name: phrase(rng, 1..=3),
            samples: (0..rng.usize(4..64)).map(|_| rng.u16(..)).collect(),
        },
    }
}
