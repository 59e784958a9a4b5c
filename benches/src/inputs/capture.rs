//! A capture of UDP and TCP over IPv4 and IPv6, made by etherparse.

use anyhow::Result;
use etherparse::PacketBuilder;
use fastrand::Rng;

use super::{pick, seeded};

/// Little-endian, version 2.4, a snapshot length of 65,535, Ethernet.
pub const HEADER: &[u8; 24] = b"\xD4\xC3\xB2\xA1\x02\0\x04\0\0\0\0\0\0\0\0\0\xFF\xFF\0\0\x01\0\0\0";

pub fn file(scale: usize) -> Result<Vec<u8>> {
    let mut bytes = HEADER.to_vec();
    for (second, frame) in (0..).zip(seeded(5_000 * scale, frame)) {
        let frame = frame?;
        let len = u32::try_from(frame.len())?;
        bytes.extend([second, 0, len, len].map(u32::to_le_bytes).as_flattened());
        bytes.extend(frame);
    }
    Ok(bytes)
}

fn frame(rng: &mut Rng) -> Result<Vec<u8>> {
    let link = PacketBuilder::ethernet2([2, 0, 0, 0, 0, 1], [2, 0, 0, 0, 0, 2]);
    let network = match rng.u8(..4) {
        0 => link.ipv6(rng.u128(..).to_be_bytes(), rng.u128(..).to_be_bytes(), 64),
        _ => link.ipv4([192, 0, 2, rng.u8(..)], [198, 51, 100, rng.u8(..)], 64),
    };
    let payload = vec![rng.u8(..); pick(rng, &[0, 0, 40, 120, 500, 1400])];
    let mut frame = Vec::new();
    match rng.u8(..4) {
        0 => network.udp(rng.u16(..), 53).write(&mut frame, &payload)?,
        _ => network.tcp(rng.u16(..), 443, rng.u32(..), 512).write(&mut frame, &payload)?,
    }
    Ok(frame)
}
