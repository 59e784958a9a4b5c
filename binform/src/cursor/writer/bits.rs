//! The writer's access to bits, which gather in a word before they reach the output.
//!
//! So inside a bit stream, the output's position lags until the writer is settled.

use core::mem::replace;

use super::{Writer, draft::Restart, layout::Targets};
use crate::{BitOrder, Result, base::bit_order::needs_an_origin};

/// Fewer than 64 bits, from the end of the word that their order starts at.
#[derive(Clone, Copy)]
pub(crate) struct Pending {
    pub(crate) word: u64,
    pub(crate) len: u32,
    pub(crate) order: BitOrder,
}

impl Pending {
    #[inline]
    pub(crate) const fn none(order: BitOrder) -> Self {
        Self { word: 0, len: 0, order }
    }

    /// Adds a number that fits in `width` bits, of at most 64, and gives the word if that is full.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn push(&mut self, number: u64, width: u32) -> Option<[u8; 8]> {
        let Pending { word, len, order } = *self;
        let end = len + width;
        if end < 64 {
            self.len = end;
            self.word |= match order {
                BitOrder::Msb => number.rotate_right(end),
                BitOrder::Lsb => number.wrapping_shl(len),
            };
            return None;
        }
        let over = end - 64;
        let (full, left) = match order {
            BitOrder::Msb => {
                (word | number.wrapping_shr(over), (number << 1).wrapping_shl(63 - over))
            }
            BitOrder::Lsb => {
                (word | number.wrapping_shl(len), (number >> 1).wrapping_shr(63 - len))
            }
        };
        *self = Pending { word: left, len: over, order };
        Some(Pending { word: full, len, order }.bytes())
    }

    #[inline]
    fn bytes(self) -> [u8; 8] {
        match self.order {
            BitOrder::Msb => self.word.to_be_bytes(),
            BitOrder::Lsb => self.word.to_le_bytes(),
        }
    }
}

impl Writer<'_> {
    /// The byte that the next bit goes in, and its place there.
    #[inline]
    pub(crate) fn bit_position(&self) -> (u64, u8) {
        (self.position().wrapping_add(u64::from(self.bits.len / 8)), self.bits.len as u8 % 8)
    }

    /// Whether the last byte that has any bits has only zeros from `offset` on.
    pub(crate) fn ends_in_zeros(&mut self, offset: u8) -> bool {
        let end = self.position();
        let last = match self.bits.len.checked_sub(1) {
            Some(bit) => self.bits.bytes().get(bit as usize / 8).copied(),
            None => {
                self.output.written(end.wrapping_sub(1), end).and_then(|last| last.first().copied())
            }
        };
        self.seen.unchecked |= last.is_none();
        last.is_some_and(|last| self.bits.order.straddle(last, 0, offset) == 0)
    }

    /// Drops what a writer to a slice may have come to own.
    #[inline]
    pub(crate) fn forget_notes(&mut self) {
        self.notes.clear();
    }

    /// Writes a number that fits in `width` bits, of at most 64.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_bits(&mut self, number: u64, width: u32) -> Result<()> {
        let mut pending = self.bits;
        if let Some(word) = pending.push(number, width) {
            self.put_array(word)?;
        }
        self.bits = pending;
        Ok(())
    }

    /// The same for at most 128.
    pub(crate) fn put_wide(&mut self, number: u128, width: u32) -> Result<()> {
        let low = (number as u64, width.min(64));
        let high = ((number >> 64) as u64, width.saturating_sub(64));
        let [first, second] = match self.bits.order {
            BitOrder::Msb => [high, low],
            BitOrder::Lsb => [low, high],
        };
        self.put_bits(first.0, first.1)?;
        self.put_bits(second.0, second.1)
    }

    /// Writes `count` bits of the byte `fill` repeated, within the limit on padding.
    pub(crate) fn pad_bits(&mut self, count: u64, fill: u8) -> Result<()> {
        self.put_bits(u64::from(fill) & ((1 << (count % 8)) - 1), count as u32 % 8)?;
        let Some(more) = (count / 8).checked_sub(1) else { return Ok(()) };
        if more >= 16 {
            self.charge_fill(more + 1)?;
        }
        // After the first byte, what is pending is the same after each.
        self.put_bits(fill.into(), 8)?;
        self.settle()?;
        match self.bits.len as u8 {
            0 => self.repeat(fill, more),
            len => self.repeat(self.bits.order.straddle(fill, fill, 8 - len), more),
        }
    }

    /// Hands the whole bytes that are pending to the output.
    #[inline]
    pub(crate) fn settle(&mut self) -> Result<()> {
        let whole = self.bits.len & 56;
        if whole > 0 {
            self.put(&self.bits.bytes()[..whole as usize / 8])?;
            self.bits.len -= whole;
            match self.bits.order {
                BitOrder::Msb => self.bits.word <<= whole,
                BitOrder::Lsb => self.bits.word >>= whole,
            }
        }
        Ok(())
    }

    /// Hands over all that is pending, padded with zeros to a byte.
    #[inline]
    pub(crate) fn finish_byte(&mut self) -> Result<()> {
        let len = self.bits.len.div_ceil(8).min(8) as usize;
        self.put(&self.bits.bytes()[..len])?;
        self.bits = Pending::none(self.bits.order);
        Ok(())
    }

    /// Sets, in a settled writer, the bits that are set in `bytes`, which lie at `start`.
    pub(crate) fn merge(&mut self, start: u64, bytes: &[u8]) {
        let end = self.position();
        for (position, &byte) in (start..).zip(bytes) {
            if position == end {
                self.bits.word |= self.bits.order.first(byte);
            } else if let Some([written]) = self.output.written(position, position + 1) {
                *written |= byte;
            }
        }
    }

    /// Lets the bytes that are here show the last bits too, for reading them back.
    pub(crate) fn show_pending(&mut self) -> Result<()> {
        self.settle()?;
        let position = self.position();
        if self.bits.len > 0 && !self.output.counts() {
            self.put_array([self.bits.bytes()[0]])?;
            self.output.revisit(position);
        }
        Ok(())
    }

    /// Has `body` write whole bytes from the next bit on.
    #[inline]
    pub(crate) fn whole_bytes(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.settle()?;
        let shift = (self.bits.len > 0).then(|| self.begin_shift());
        let result = body(self);
        match shift {
            Some(shift) => self.end_shift(&shift, result),
            None => result,
        }
    }

    /// The bytes are written as if they began with the byte, and then moved along.
    fn begin_shift(&mut self) -> Shift {
        let shift = Shift {
            start: Restart::here(self),
            draft: self.draft,
            bits: self.bits,
            targets: self.targets,
            resume: self.resume,
        };
        (self.bits, self.holds) = (Pending::none(shift.bits.order), self.holds + 1);
        if self.window.end != u64::MAX {
            self.window.end = self.window.end.saturating_sub(1);
        }
        if !self.draft {
            self.targets = Targets::Unseen;
        }
        shift
    }

    fn end_shift(&mut self, shift: &Shift, result: Result<()>) -> Result<()> {
        let Shift { start, draft, bits, targets, resume } = *shift;
        self.release();
        if !draft && replace(&mut self.targets, targets) != Targets::Unseen {
            self.resume = resume;
            return start.apply(self).and(Err(needs_an_origin()));
        }
        self.window.end = self.window.end.saturating_add(1);
        // What takes the rest leaves the byte that it ends in.
        self.window.ceiling += u64::from(self.window.ceiling < start.window.ceiling);
        self.window.least =
            self.window.least.saturating_add(u64::from(self.window.least > start.window.least));
        result.map_err(|error| error.shifted(0, bits.len as u8))?;

        let (Pending { len, order, .. }, end) = (bits, self.position());
        let mut last = order.straddle(0, bits.bytes()[0], len as u8);
        for byte in self.output.written(start.position, end).unwrap_or_default() {
            *byte = order.straddle(replace(&mut last, *byte), *byte, 8 - len as u8);
        }
        self.bits = Pending { word: order.first(order.straddle(last, 0, 8 - len as u8)), ..bits };
        Ok(())
    }
}

/// The writer's state from before some bytes that start in the middle of one.
struct Shift {
    start: Restart,
    draft: bool,
    bits: Pending,
    targets: Targets,
    resume: Option<super::Resume>,
}
