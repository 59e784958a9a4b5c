//! ADS-B: Mode S extended squitters of 112 bits, one after another.

use binform::{
    BinRead, BinWrite, U24,
    crc::{Algorithm, Crc},
};

pub static PARITY: Crc<u32> = Crc::<u32>::new(&Algorithm {
    width: 24,
    poly: 0xFF_F409,
    init: 0,
    refin: false,
    refout: false,
    xorout: 0,
    check: 0x05_4268,
    residue: 0,
});

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Frames(#[rest] pub Vec<Frame>);

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[endian(big)]
pub struct Frame {
    #[bits(5)]
    #[check(matches!(format, 17 | 18), "this is no extended squitter")]
    pub format: u8,
    #[bits(3)]
    pub capability: u8,
    #[bits(24)]
    pub address: u32,
    pub message: Message,
    #[checksum(PARITY, format..=message)]
    pub parity: U24,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[tag_type(u8, bits = 5)]
pub enum Message {
    #[tag(1..=4)]
    Identification {
        code: u8,
        #[bits(3)]
        category: u8,
        /// The low six bits of each character's ASCII code.
        #[each(bits(6))]
        callsign: [u8; 8],
    },
    #[tag(5..=8)]
    Surface {
        code: u8,
        #[bits(7)]
        movement: u8,
        #[bits(1)]
        has_track: bool,
        #[bits(7)]
        track: u8,
        position: Position,
    },
    /// The altitude is barometric up to the code 18, and then from a satellite.
    #[tag(9..=18 | 20..=22)]
    Airborne {
        code: u8,
        #[bits(2)]
        status: u8,
        #[bits(1)]
        single_antenna: bool,
        #[bits(12)]
        altitude: u16,
        position: Position,
    },
    #[tag(19)]
    Velocity {
        speed: Speed,
        #[bits(1)]
        is_barometric: bool,
        /// In steps of 64 feet a minute. Negative is down.
        climb: Signed<9>,
        #[bits(2)]
        reserved: u8,
        /// How far the satellites' altitude lies above the barometer's, in steps of 25 feet.
        difference: Signed<7>,
    },
    #[other]
    Other(u8, #[bits(51)] u64),
}

/// A position in the compact form, of which an even and an odd one give the place.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Position {
    #[bits(1)]
    pub is_synchronised: bool,
    #[bits(1)]
    pub is_odd: bool,
    #[bits(17)]
    pub latitude: u32,
    #[bits(17)]
    pub longitude: u32,
}

/// In knots, or with an even subtype in steps of four.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[tag_type(u8, bits = 3)]
pub enum Speed {
    #[tag(1 | 2)]
    Ground { subtype: u8, quality: Quality, east: Signed<10>, north: Signed<10> },
    #[tag(3 | 4)]
    Air {
        subtype: u8,
        quality: Quality,
        #[bits(1)]
        has_heading: bool,
        #[bits(10)]
        heading: u16,
        #[bits(1)]
        is_true: bool,
        #[bits(10)]
        airspeed: u16,
    },
    #[other]
    Reserved(u8, #[bits(27)] u32),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Quality {
    #[bits(1)]
    pub intent_changed: bool,
    #[bits(1)]
    pub has_instruments: bool,
    #[bits(3)]
    pub accuracy: u8,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Signed<const BITS: u32> {
    #[bits(1)]
    pub is_negative: bool,
    /// The magnitude plus one, or zero if it is not known.
    #[bits(BITS)]
    pub value: u16,
}

pub fn edit(_: &mut Frames, _: &str) -> Result<(), &'static str> {
    Err("ADS-B frames have no place for a text")
}
