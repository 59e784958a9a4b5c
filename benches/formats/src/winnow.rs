//! winnow's parsers, with its cheapest error type.

use winnow::binary::bits::{self, bits};
use winnow::binary::{
    be_f32, be_i16, be_u16, be_u32, be_u64, i8, le_u32, length_repeat, length_take, u8,
};
use winnow::combinator::{dispatch, empty, fail, seq, terminated};
use winnow::error::EmptyError;
use winnow::token::take_until;
use winnow::{Parser, Result};

use crate::Invalid;
use crate::model::{Command, Header, Record, Song};

pub fn records(bytes: &[u8]) -> Result<Vec<Record>, Invalid> {
    let record = seq!(Record {
        id: be_u32,
        timestamp: be_u64,
        x: be_f32,
        y: be_f32,
        z: be_f32,
        kind: be_u16,
        flags: u8,
        level: i8,
    });
    list(bytes, be_u32, record)
}

pub fn headers(bytes: &[u8]) -> Result<Vec<Header>, Invalid> {
    list(bytes, be_u32, header)
}

fn header(input: &mut &[u8]) -> Result<Header, EmptyError> {
    let field = |width: usize| bits::take::<_, u8, _, EmptyError>(width);
    let (version, ihl, dscp, ecn) =
        bits((field(4), field(4), field(6), field(2))).parse_next(input)?;
    let (length, id) = (be_u16, be_u16).parse_next(input)?;
    let (flags, fragment) = bits((field(3), bits::take(13usize))).parse_next(input)?;
    let (ttl, protocol, checksum, source, destination) =
        (u8, u8, be_u16, be_u32, be_u32).parse_next(input)?;
    Ok(Header {
        version,
        ihl,
        dscp,
        ecn,
        length,
        id,
        flags,
        fragment,
        ttl,
        protocol,
        checksum,
        source,
        destination,
    })
}

pub fn commands(bytes: &[u8]) -> Result<Vec<Command>, Invalid> {
    let command = dispatch! {u8;
        0 => empty.map(|()| Command::Close),
        1 => seq!(Command::Move(be_i16, be_i16)),
        2 => seq!(Command::Line(be_i16, be_i16)),
        3 => seq!(Command::Curve(be_i16, be_i16, be_i16, be_i16)),
        4 => be_u32.map(Command::Color),
        5 => be_f32.map(Command::Width),
        6 => u8.map(Command::Layer),
        7 => be_u64.map(Command::Link),
        _ => fail,
    };
    list(bytes, be_u32, command)
}

pub fn songs<'a, S: From<&'a str>>(bytes: &'a [u8]) -> Result<Vec<Song<S>>, Invalid> {
    let text = |bytes: &'a [u8]| str::from_utf8(bytes).map(S::from);
    let song = seq!(Song {
        id: be_u32,
        title: length_take(u8).try_map(text),
        artist: terminated(take_until(0.., 0u8), 0u8).try_map(text),
        year: be_u16,
    });
    list(bytes, be_u32, song)
}

pub fn big_array(bytes: &[u8]) -> Result<Vec<u32>, Invalid> {
    list(bytes, be_u32, be_u32)
}

pub fn little_array(bytes: &[u8]) -> Result<Vec<u32>, Invalid> {
    list(bytes, le_u32, le_u32)
}

fn list<'a, T>(
    bytes: &'a [u8],
    count: impl Parser<&'a [u8], u32, EmptyError>,
    item: impl Parser<&'a [u8], T, EmptyError>,
) -> Result<Vec<T>, Invalid> {
    length_repeat(count, item).parse(bytes).map_err(|_| Invalid)
}
