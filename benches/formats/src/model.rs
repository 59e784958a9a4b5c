//! The items that hand-written code and the peers share, with the peers' derives.

use binrw::{BinRead, BinWrite};
use deku::ctx::Endian;
use deku::prelude::*;
use scroll::{Pread, Pwrite};
use speedy::{Readable, Writable};

/// A fixed record, big-endian.
#[derive(Debug, BinRead, BinWrite, DekuRead, DekuWrite, Pread, Pwrite, Readable, Writable)]
#[deku(ctx = "endian: Endian", endian = "endian")]
pub struct Record {
    pub id: u32,
    pub timestamp: u64,
    pub x: f32,
    pub y: f32,
    pub z: f32,
    pub kind: u16,
    pub flags: u8,
    pub level: i8,
}

impl Record {
    /// The encoded length.
    pub const SIZE: usize = 28;
}

/// An IPv4 header without options.
#[derive(Debug, DekuRead, DekuWrite)]
#[deku(ctx = "endian: Endian", endian = "endian")]
pub struct Header {
    #[deku(bits = 4)]
    pub version: u8,
    #[deku(bits = 4)]
    pub ihl: u8,
    #[deku(bits = 6)]
    pub dscp: u8,
    #[deku(bits = 2)]
    pub ecn: u8,
    pub length: u16,
    pub id: u16,
    #[deku(bits = 3)]
    pub flags: u8,
    #[deku(bits = 13)]
    pub fragment: u16,
    pub ttl: u8,
    pub protocol: u8,
    pub checksum: u16,
    pub source: u32,
    pub destination: u32,
}

/// A drawing command: a tag byte and big-endian operands.
#[derive(Debug, BinRead, BinWrite, DekuRead, DekuWrite, Readable, Writable)]
#[br(return_unexpected_error)]
#[deku(id_type = "u8", ctx = "endian: Endian", endian = "endian")]
#[speedy(tag_type = u8)]
pub enum Command {
    #[brw(magic = 0u8)]
    #[deku(id = 0)]
    Close,
    #[brw(magic = 1u8)]
    #[deku(id = 1)]
    Move(i16, i16),
    #[brw(magic = 2u8)]
    #[deku(id = 2)]
    Line(i16, i16),
    #[brw(magic = 3u8)]
    #[deku(id = 3)]
    Curve(i16, i16, i16, i16),
    #[brw(magic = 4u8)]
    #[deku(id = 4)]
    Color(u32),
    #[brw(magic = 5u8)]
    #[deku(id = 5)]
    Width(f32),
    #[brw(magic = 6u8)]
    #[deku(id = 6)]
    Layer(u8),
    #[brw(magic = 7u8)]
    #[deku(id = 7)]
    Link(u64),
}

/// A record with two UTF-8 strings; `S` is `String` or `&str`.
#[derive(Debug)]
pub struct Song<S> {
    pub id: u32,
    /// Follows a `u8` length.
    pub title: S,
    /// Ends at a NUL.
    pub artist: S,
    pub year: u16,
}

/// `GRUP`, a `u32` size and the chunks that fill it.
pub struct Group {
    pub chunks: Vec<Chunk>,
}

/// A `u32` size, the kind, a body of that size, and the CRC-32 of kind and body.
pub struct Chunk {
    pub kind: [u8; 4],
    pub body: Body,
}

/// The contents of a [`Chunk`].
pub struct Body {
    pub id: u32,
    /// Follows a `u16` size.
    pub name: String,
    /// Fill the rest of the body.
    pub samples: Vec<u16>,
}

/// `MS`, the kind, the sequence number, a `u16` size and a reading of that size.
pub struct Message {
    pub kind: u8,
    pub sequence: u32,
    pub reading: Reading,
}

/// The contents of a [`Message`].
pub struct Reading {
    pub sensor: u32,
    /// Follows a `u8` length.
    pub name: String,
    pub value: f32,
}

/// An entry of a table, whose text lies after the whole table.
#[derive(Debug)]
pub struct Name {
    pub id: u32,
    /// Counts from the start of the input. A writer works it out.
    pub text_at: u32,
    /// Follows a `u8` length.
    pub text: String,
}

/// Stored as the channel, the content's kind, the sequence number, the content's size, the content.
pub struct Envelope {
    pub channel: u8,
    pub sequence: u32,
    pub content: Content,
}

pub enum Content {
    Position(i32, i32),
    Text(String),
}
