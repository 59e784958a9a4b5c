//! The formats declared with binform.

use binform::checksum::Crc32;
use binform::{BinRead, BinWrite};

#[derive(BinRead, BinWrite)]
#[endian(big)]
pub struct List<T> {
    #[len_prefix(u32)]
    pub items: Vec<T>,
}

#[derive(BinRead, BinWrite)]
#[endian(little)]
pub struct LittleArray {
    #[len_prefix(u32)]
    pub items: Vec<u32>,
}

#[derive(BinRead, BinWrite, Debug)]
#[endian(big)]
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

#[derive(BinRead, BinWrite, Debug)]
#[endian(big)]
pub struct Header {
    #[bits(4)]
    pub version: u8,
    #[bits(4)]
    pub ihl: u8,
    #[bits(6)]
    pub dscp: u8,
    #[bits(2)]
    pub ecn: u8,
    pub length: u16,
    pub id: u16,
    #[bits(3)]
    pub flags: u8,
    #[bits(13)]
    pub fragment: u16,
    pub ttl: u8,
    pub protocol: u8,
    pub checksum: u16,
    pub source: u32,
    pub destination: u32,
}

#[derive(BinRead, BinWrite, Debug)]
#[endian(big)]
#[tag_type(u8)]
pub enum Command {
    #[tag(0)]
    Close,
    #[tag(1)]
    Move(i16, i16),
    #[tag(2)]
    Line(i16, i16),
    #[tag(3)]
    Curve(i16, i16, i16, i16),
    #[tag(4)]
    Color(u32),
    #[tag(5)]
    Width(f32),
    #[tag(6)]
    Layer(u8),
    #[tag(7)]
    Link(u64),
}

#[derive(BinRead, BinWrite, Debug)]
#[endian(big)]
pub struct Song {
    pub id: u32,
    #[len_prefix(u8)]
    pub title: String,
    #[nul_terminated]
    pub artist: String,
    pub year: u16,
}

pub mod borrowed {
    use binform::BinRead;

    #[derive(BinRead, Debug)]
    #[endian(big)]
    pub struct Song<'a> {
        pub id: u32,
        #[len_prefix(u8)]
        pub title: &'a str,
        #[nul_terminated]
        pub artist: &'a str,
        pub year: u16,
    }
}

#[derive(BinRead, BinWrite, Debug)]
#[endian(big)]
#[magic(b"GRUP")]
pub struct Group {
    #[auto]
    pub len: u32,
    #[size(len)]
    pub chunks: Vec<Chunk>,
}

#[derive(BinRead, BinWrite, Debug)]
#[endian(big)]
pub struct Chunk {
    #[auto]
    pub len: u32,
    pub kind: [u8; 4],
    #[size(len)]
    pub body: Body,
    #[checksum(Crc32, kind..=body)]
    pub crc: u32,
}

#[derive(BinRead, BinWrite, Debug)]
#[endian(big)]
pub struct Body {
    pub id: u32,
    #[size_prefix(u16)]
    pub name: String,
    #[rest]
    pub samples: Vec<u16>,
}

#[derive(BinRead, BinWrite)]
#[endian(big)]
#[magic(b"MS")]
pub struct Message {
    pub kind: u8,
    pub sequence: u32,
    #[auto]
    pub size: u16,
    #[size(size)]
    pub reading: Reading,
}

#[derive(BinRead, BinWrite)]
#[endian(big)]
pub struct Reading {
    pub sensor: u32,
    #[len_prefix(u8)]
    pub name: String,
    pub value: f32,
}

#[derive(BinRead, BinWrite, Debug)]
#[endian(big)]
pub struct Name {
    pub id: u32,
    #[auto]
    pub text_at: u32,
    #[at(text_at)]
    #[len_prefix(u8)]
    pub text: String,
}

#[derive(BinRead, BinWrite)]
#[endian(big)]
pub struct Envelope {
    #[auto(head.kind, head.size)]
    pub head: Head,
    #[size(head.size)]
    #[tag_from(head.kind)]
    pub content: Content,
}

#[derive(BinRead, BinWrite, Clone)]
pub struct Head {
    pub channel: u8,
    pub kind: u8,
    pub sequence: u32,
    pub size: u16,
}

#[derive(BinRead, BinWrite)]
#[tag_type(u8)]
pub enum Content {
    #[tag(1)]
    Position(i32, i32),
    #[tag(2)]
    Text(#[rest] String),
}

#[derive(BinRead, BinWrite)]
#[endian(big)]
pub struct Pack {
    #[auto]
    pub count: u8,
    #[auto]
    #[count(count)]
    pub sizes: Vec<u16>,
    #[count(count)]
    #[each(index = i, size(sizes[i]))]
    pub names: Vec<String>,
}
