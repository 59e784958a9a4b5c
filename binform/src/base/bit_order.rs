//! The order of bits in a byte.

use crate::{Error, ErrorKind};

/// Which end of a byte a bit stream starts at. An expression in `#[bit_order]` gives one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum BitOrder {
    /// From the top bit of each byte, and a number's top bit first.
    #[default]
    Msb,
    /// From the bottom bit of each byte, and a number's bottom bit first.
    Lsb,
}

impl BitOrder {
    /// The word whose first eight bits are this byte.
    #[inline]
    pub(crate) fn first(self, byte: u8) -> u64 {
        u64::from(byte) << if self == Self::Msb { 56 } else { 0 }
    }

    /// The byte that starts `offset` bits, 1 to 7, into `first` and ends in `second`.
    #[inline]
    pub(crate) fn straddle(self, first: u8, second: u8, offset: u8) -> u8 {
        match self {
            Self::Msb => (u16::from_be_bytes([first, second]) << offset >> 8) as u8,
            Self::Lsb => (u16::from_le_bytes([first, second]) >> offset) as u8,
        }
    }
}

/// A number whose lowest `width` bits, of at most 63, are set.
#[inline]
pub(crate) const fn ones(width: u32) -> u64 {
    !(u64::MAX << (width & 63))
}

#[cold]
pub(crate) fn needs_an_origin() -> Error {
    let text = "a value that starts in the middle of a byte can have `#[at]` targets only inside an \
        `#[origin]` of its own";
    Error::of(ErrorKind::Unsupported, text)
}
