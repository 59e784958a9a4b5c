//! ADS-B frames for deku, with the fields of the gallery's. The parity is checked beside it.

use anyhow::{Result, ensure};
use binform_examples::gallery::adsb::PARITY;
use deku::ctx::Endian;
use deku::prelude::*;

pub fn read(bytes: &[u8]) -> Result<Vec<Frame>> {
    let mut frames = Vec::with_capacity(bytes.len() / 14);
    for chunk in bytes.chunks(14) {
        let (_, frame) = Frame::from_bytes((chunk, 0))?;
        ensure!(PARITY.checksum(&chunk[..11]) == frame.parity, "wrong parity");
        frames.push(frame);
    }
    Ok(frames)
}

pub fn write(frames: &[Frame]) -> Result<Vec<u8>> {
    Ok(frames.iter().map(Frame::to_bytes).collect::<Result<Vec<_>, _>>()?.concat())
}

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "big")]
pub struct Frame {
    #[deku(bits = 5, assert = "matches!(*format, 17 | 18)")]
    format: u8,
    #[deku(bits = 3)]
    capability: u8,
    #[deku(bits = 24)]
    address: u32,
    message: Message,
    #[deku(bits = 24)]
    parity: u32,
}

#[derive(DekuRead, DekuWrite)]
#[deku(id_type = "u8", bits = 5, ctx = "endian: Endian", endian = "endian")]
enum Message {
    #[deku(id_pat = "1..=4")]
    Identification(u8, #[deku(bits = 3)] u8, #[deku(bits = 6)] [u8; 8]),
    #[deku(id_pat = "5..=8")]
    Surface(u8, #[deku(bits = 7)] u8, #[deku(bits = 1)] bool, #[deku(bits = 7)] u8, Position),
    #[deku(id_pat = "9..=18 | 20..=22")]
    Airborne(u8, #[deku(bits = 2)] u8, #[deku(bits = 1)] bool, #[deku(bits = 12)] u16, Position),
    #[deku(id = 19)]
    Velocity(Speed, #[deku(bits = 1)] bool, Flagged<9>, #[deku(bits = 2)] u8, Flagged<7>),
    #[deku(id_pat = "_")]
    Other(u8, #[deku(bits = 51)] u64),
}

#[derive(DekuRead, DekuWrite)]
#[deku(ctx = "endian: Endian", endian = "endian")]
struct Position(#[deku(bits = 1)] [bool; 2], #[deku(bits = 17)] [u32; 2]);

#[derive(DekuRead, DekuWrite)]
#[deku(id_type = "u8", bits = 3, ctx = "endian: Endian", endian = "endian")]
enum Speed {
    #[deku(id_pat = "1 | 2")]
    Ground(u8, Quality, Flagged<10>, Flagged<10>),
    #[deku(id_pat = "3 | 4")]
    Air(u8, Quality, Flagged<10>, Flagged<10>),
    #[deku(id_pat = "_")]
    Reserved(u8, #[deku(bits = 27)] u32),
}

#[derive(DekuRead, DekuWrite)]
#[deku(ctx = "endian: Endian", endian = "endian")]
struct Quality(#[deku(bits = 1)] [bool; 2], #[deku(bits = 3)] u8);

#[derive(DekuRead, DekuWrite)]
#[deku(ctx = "endian: Endian", endian = "endian")]
struct Flagged<const BITS: usize>(#[deku(bits = 1)] bool, #[deku(bits = "BITS")] u16);
