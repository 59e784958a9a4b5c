//! The bit that an error in a bit stream lies at.

use core::{fmt, num::NonZeroU8};

use super::Error;
use crate::base::{
    show::{Decimal, Hex},
    trace::Site,
};

impl Error {
    /// In a [bit stream](crate::guide::bits), how many bits into the byte at
    /// [`offset`](Self::offset) the failing field begins, counted in the stream's order.
    pub fn bit(&self) -> Option<u8> {
        self.0.bit.map(|bit| bit.get() - 1)
    }

    /// Sets the offset and the bit, unless an inner field has set an offset.
    #[cfg_attr(feature = "alloc", cold, inline(never))]
    #[cfg_attr(not(any(feature = "alloc", debug_assertions)), inline(always))]
    pub(crate) fn at_bit(mut self, byte: u64, bit: u8) -> Self {
        if !self.0.placed {
            self.0.bit = NonZeroU8::new(bit + 1);
        }
        self.at(byte)
    }

    #[cfg_attr(feature = "alloc", cold, inline(never))]
    #[cfg_attr(not(any(feature = "alloc", debug_assertions)), inline(always))]
    pub(crate) fn in_bit_field(self, site: Site, byte: u64, bit: u8) -> Self {
        self.at_bit(byte, bit).under(site)
    }

    /// Moves an offset that counts in bytes which start so much later than it says.
    #[cold]
    pub(crate) fn shifted(mut self, bytes: u64, bits: u8) -> Self {
        if self.0.placed {
            let bit = self.bit().unwrap_or(0) + bits;
            self.0.offset = self.0.offset.saturating_add(bytes).saturating_add((bit / 8).into());
            self.0.bit = NonZeroU8::new(bit % 8 + 1);
        }
        self
    }
}

/// Displays as `0x1f`, or as `0x1f, bit 3`.
pub(super) struct Place(pub(super) u64, pub(super) Option<NonZeroU8>);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Hex(self.0).fmt(f)?;
        self.1.map_or(Ok(()), |bit| write!(f, ", bit {}", Decimal(u64::from(bit.get()) - 1)))
    }
}
