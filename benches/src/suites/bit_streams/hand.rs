//! ADS-B frames by hand, into the gallery's types.

use binform::U24;
use binform_examples::gallery::adsb::{
    Frame, Frames, Message, PARITY, Position, Quality, Signed, Speed,
};
use fastrand::Rng;
use formats::Invalid;

/// Mostly positions and velocities, in no order.
pub fn traffic(rng: &mut Rng, count: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    for _ in 0..count {
        let mut body = [0x8D; 11];
        rng.fill(&mut body[1..]);
        body[4] = match rng.u8(..20) {
            0 => 4 << 3,
            1 => 7 << 3,
            2 => 31 << 3,
            3 => 19 << 3 | 3,
            4..11 => 19 << 3 | 1,
            _ => 11 << 3,
        };
        bytes.extend(body);
        bytes.extend(&PARITY.checksum(&body).to_be_bytes()[1..]);
    }
    bytes
}

pub fn read(bytes: &[u8]) -> Result<Frames, Invalid> {
    let (chunks, []) = bytes.as_chunks::<14>() else { return Err(Invalid) };
    let mut frames = Vec::with_capacity(chunks.len());
    for chunk in chunks {
        let [first, a, b, c, .., x, y, z] = *chunk;
        let parity = u32::from_be_bytes([0, x, y, z]);
        if !matches!(first >> 3, 17 | 18) || PARITY.checksum(&chunk[..11]) != parity {
            return Err(Invalid);
        }
        frames.push(Frame {
            format: first >> 3,
            capability: first & 7,
            address: u32::from_be_bytes([0, a, b, c]),
            message: message(u64::from_be_bytes(chunk[3..11].try_into().map_err(|_| Invalid)?)),
            parity: U24::new(parity).ok_or(Invalid)?,
        });
    }
    Ok(Frames(frames))
}

/// The message is the low 56 bits of `word`.
fn message(word: u64) -> Message {
    let bits = |start: u32, width: u32| word << (8 + start) >> (64 - width);
    let flag = |start| bits(start, 1) == 1;
    let position = || Position {
        is_synchronised: flag(20),
        is_odd: flag(21),
        latitude: bits(22, 17) as u32,
        longitude: bits(39, 17) as u32,
    };
    let quality = || Quality {
        intent_changed: flag(8),
        has_instruments: flag(9),
        accuracy: bits(10, 3) as u8,
    };
    match bits(0, 5) as u8 {
        code @ 1..=4 => Message::Identification {
            code,
            category: bits(5, 3) as u8,
            callsign: std::array::from_fn(|index| bits(8 + 6 * index as u32, 6) as u8),
        },
        code @ 5..=8 => Message::Surface {
            code,
            movement: bits(5, 7) as u8,
            has_track: flag(12),
            track: bits(13, 7) as u8,
            position: position(),
        },
        code @ (9..=18 | 20..=22) => Message::Airborne {
            code,
            status: bits(5, 2) as u8,
            single_antenna: flag(7),
            altitude: bits(8, 12) as u16,
            position: position(),
        },
        19 => Message::Velocity {
            speed: match bits(5, 3) as u8 {
                subtype @ (1 | 2) => Speed::Ground {
                    subtype,
                    quality: quality(),
                    east: Signed { is_negative: flag(13), value: bits(14, 10) as u16 },
                    north: Signed { is_negative: flag(24), value: bits(25, 10) as u16 },
                },
                subtype @ (3 | 4) => Speed::Air {
                    subtype,
                    quality: quality(),
                    has_heading: flag(13),
                    heading: bits(14, 10) as u16,
                    is_true: flag(24),
                    airspeed: bits(25, 10) as u16,
                },
                subtype => Speed::Reserved(subtype, bits(8, 27) as u32),
            },
            is_barometric: flag(35),
            climb: Signed { is_negative: flag(36), value: bits(37, 9) as u16 },
            reserved: bits(46, 2) as u8,
            difference: Signed { is_negative: flag(48), value: bits(49, 7) as u16 },
        },
        code => Message::Other(code, bits(5, 51)),
    }
}
