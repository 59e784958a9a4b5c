//! The reader's access to bits. A byte stays unread until its last bit is.

use super::{Reader, Source};
use crate::{
    BitOrder, Error, ErrorKind, Result,
    base::{
        bit_order::ones,
        show::{Decimal, Plural, Text},
    },
};

/// The most bits that eight bytes hold from any offset, in whole bytes.
pub(crate) const STEP: u32 = 56;

/// Where the cursor is in its byte. Outside a bit stream, it is at the start.
#[derive(Clone, Copy)]
pub(crate) struct BitCursor {
    pub(crate) offset: u8,
    pub(crate) order: BitOrder,
}

impl BitCursor {
    pub(crate) const START: Self = Self { offset: 0, order: BitOrder::Msb };
}

/// The bits from the cursor on, of which only those at hand mean anything.
#[derive(Clone, Copy)]
pub(crate) struct Ahead {
    word: u64,
    order: BitOrder,
}

impl Ahead {
    #[inline]
    pub(crate) fn new(bytes: u64, BitCursor { offset, order }: BitCursor) -> Self {
        let word = match order {
            BitOrder::Msb => bytes.swap_bytes() << (offset & 7),
            BitOrder::Lsb => bytes >> (offset & 7),
        };
        Self { word, order }
    }

    /// What follows `count` bits, which are fewer than 64.
    #[inline]
    pub(crate) fn after(self, count: u32) -> Self {
        let word = match self.order {
            BitOrder::Msb => self.word.wrapping_shl(count),
            BitOrder::Lsb => self.word.wrapping_shr(count),
        };
        Self { word, ..self }
    }

    /// A word whose top bits are the number in the next `width`, which are at least one.
    #[inline]
    pub(crate) fn on_top(self, width: u32) -> u64 {
        match self.order {
            BitOrder::Msb => self.word,
            BitOrder::Lsb => self.word.wrapping_shl(64 - width),
        }
    }

    /// How many zeros come first, or 63 if more.
    #[inline]
    pub(crate) fn zeros(self) -> u32 {
        match self.order {
            BitOrder::Msb => (self.word | 1).leading_zeros(),
            BitOrder::Lsb => (self.word | 1 << 63).trailing_zeros(),
        }
    }

    /// The number in `width` bits, after `skip` others. Together they are fewer than 64.
    #[inline]
    pub(crate) fn number(self, skip: u32, width: u32) -> u64 {
        match self.order {
            BitOrder::Msb => self.word.rotate_left(skip + width) & ones(width),
            BitOrder::Lsb => self.word.wrapping_shr(skip) & ones(width),
        }
    }
}

/// Fewer than eight bytes as a little-endian number, from loads that may overlap.
#[inline]
fn short_word(bytes: &[u8]) -> u64 {
    if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [low, high] = [*low, *high].map(|half| u64::from(u32::from_le_bytes(half)));
        return low | high.wrapping_shl((bytes.len() as u32 - 4) * 8);
    }
    let byte = |index: usize| bytes.get(index).map_or(0, |&byte| u64::from(byte) << (index * 8));
    byte(0) | byte(1) | byte(2)
}

impl<S: Source> Reader<'_, S> {
    /// The next bits, if at least [`STEP`] are at hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn far_ahead(&self) -> Option<Ahead> {
        let bytes = self.available().first_chunk()?;
        Some(Ahead::new(u64::from_le_bytes(*bytes), self.bits))
    }

    /// The next bits, and how many of them are at hand.
    #[inline]
    fn near_ahead(&self) -> (Ahead, u32) {
        self.far_ahead().map(|ahead| (ahead, STEP)).unwrap_or_else(|| {
            let bytes = self.available();
            let count = (bytes.len() as u32 * 8).saturating_sub(self.bits.offset.into());
            (Ahead::new(short_word(bytes), self.bits), count)
        })
    }

    /// Moves over bits that are at hand.
    #[inline]
    pub(crate) fn consume_bits(&mut self, count: u32) {
        let end = u32::from(self.bits.offset & 7) + count;
        self.consume(end as usize / 8);
        self.bits.offset = end as u8 % 8;
    }

    /// Makes `count` bits available, or says why not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn require_bits(&mut self, count: u32) -> Result<()> {
        match self.fill((u32::from(self.bits.offset) + count).div_ceil(8) as usize)? {
            true => Ok(()),
            false => Err(self.bit_shortage(count.into())),
        }
    }

    /// Reads a number of at most [`STEP`] bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn take_bits(&mut self, width: u32) -> Result<u64> {
        if let Some(ahead) = self.far_ahead() {
            self.consume_bits(width);
            return Ok(ahead.number(0, width));
        }
        self.require_bits(width)?;
        let ahead = match self.far_ahead() {
            Some(ahead) if S::STREAMS => ahead,
            _ => Ahead::new(short_word(self.available()), self.bits),
        };
        self.consume_bits(width);
        Ok(ahead.number(0, width))
    }

    /// Reads a number of at most 128 bits.
    pub(crate) fn take_wide(&mut self, width: u32) -> Result<u128> {
        self.require_bits(width)?;
        let (mut number, mut done) = (0, 0);
        while done < width {
            let step = STEP.min(width - done);
            let part = u128::from(self.near_ahead().0.number(0, step));
            self.consume_bits(step);
            number = match self.bits.order {
                BitOrder::Msb => number << step | part,
                BitOrder::Lsb => number | part << done,
            };
            done += step;
        }
        Ok(number)
    }

    /// Reads zeros and the one that ends them, and gives their number, which is at most `limit`.
    pub(crate) fn take_zeros(&mut self, limit: u32) -> Result<u32> {
        let mut total = 0_u64;
        loop {
            self.require_bits(1)?;
            let (ahead, at_hand) = self.near_ahead();
            let zeros = ahead.zeros().min(at_hand);
            total += u64::from(zeros);
            if total > limit.into() {
                return Err(overlong(limit));
            }
            self.consume_bits(at_hand.min(zeros + 1));
            if zeros < at_hand {
                return Ok(total as u32);
            }
        }
    }

    /// Moves to the start of the next byte, unless it is at one.
    #[inline]
    pub(crate) fn finish_byte(&mut self) {
        self.consume(usize::from(self.bits.offset != 0));
        self.bits.offset = 0;
    }

    /// Whether all that is left is padding: zeros in the last byte, and fewer than `item`.
    pub(crate) fn only_padding_is_left(&mut self, item: u32) -> Result<bool> {
        let left = 8 - u32::from(self.bits.offset);
        if left == 8 {
            return self.is_at_end();
        } else if left >= item || self.near_ahead().0.number(0, left) != 0 {
            return Ok(false);
        }
        Ok(match self.window.is_open() {
            true => !self.fill(2)?,
            false => self.position() + 1 >= self.window.end,
        })
    }

    /// The error for `wanted` bits that are not there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn bit_shortage(&self, wanted: u64) -> Error {
        let room = self.window.end.saturating_sub(self.position());
        shortage(wanted, self.bits.offset, self.available().len() as u64, room)
    }
}

/// `found` bytes are there, and the window has `room` for so many.
#[cfg_attr(any(feature = "alloc", not(feature = "small-errors")), cold, inline(never))]
#[cfg_attr(all(feature = "small-errors", not(feature = "alloc")), inline(always))]
fn shortage(wanted: u64, offset: u8, found: u64, room: u64) -> Error {
    let bits = |bytes: u64| bytes.saturating_mul(8).saturating_sub(offset.into());
    let (kind, what, left) = match wanted > bits(room) {
        true => (ErrorKind::WindowEnd, "window", bits(room)),
        false => (ErrorKind::UnexpectedEnd, "input", bits(found)),
    };
    let (wanted, what, left) = (Plural(wanted, "bit"), Text(what), Decimal(left));
    Error::new(kind, format_args!("needs {wanted}, but the {what} has {left} left"))
}

#[cold]
pub(crate) fn overlong(limit: u32) -> Error {
    let limit = Plural(limit.into(), "zero");
    let text = format_args!("the code starts with more than {limit}, so its value is out of range");
    Error::new(ErrorKind::InvalidValue, text)
}
