//! Reading whole bytes that start in the middle of one.
//!
//! They are a stream of their own, whose byte `n` starts in byte `n` of the bit stream.

use core::marker::PhantomData;

use super::{Chunk, Reader, Source, Supply, Window, bits::BitCursor, source::plain_inner};
use crate::{
    Result,
    base::{bit_order::needs_an_origin, trace::Event},
};

/// Whether a source reports to an inspection, as a type.
pub trait Audience {
    const LISTENS: bool;
}

pub struct Listening<const LISTENS: bool>;

impl<const LISTENS: bool> Audience for Listening<LISTENS> {
    const LISTENS: bool = LISTENS;
}

/// The bit stream's reader. Its type is hidden, or that of a recursive format would have no end.
trait Parent {
    /// Moves over `discard` bytes, and gives at least `need` if there are so many.
    fn ahead(&mut self, discard: usize, need: usize, owed: u64) -> Result<&[u8]>;
    fn jump(&mut self, position: u64) -> Result<()>;
    fn recorded(&self) -> u64;
    fn record(&mut self, event: Event<'_>);
}

impl<S: Source> Parent for Reader<'_, S> {
    fn ahead(&mut self, discard: usize, need: usize, owed: u64) -> Result<&[u8]> {
        self.consume(discard);
        self.promise(owed);
        self.fill(need)?;
        Ok(self.available())
    }

    fn jump(&mut self, position: u64) -> Result<()> {
        self.move_to(position)
    }

    fn recorded(&self) -> u64 {
        self.source.recorded()
    }

    fn record(&mut self, event: Event<'_>) {
        self.source.record(event);
    }
}

/// The parent's cursor stays at the start of the buffer.
pub struct Shifted<'a, A> {
    parent: &'a mut dyn Parent,
    bits: BitCursor,
    len: Option<u64>,
    #[cfg(feature = "alloc")]
    buffer: alloc::vec::Vec<u8>,
    #[cfg(not(feature = "alloc"))]
    buffer: [u8; 256],
    filled: usize,
    /// How far it works ahead, which grows with the value.
    block: usize,
    audience: PhantomData<A>,
}

impl<A: Audience> Supply for Shifted<'_, A> {
    const STREAMS: bool = true;
    const TRACES: bool = A::LISTENS;
    type Audience = A;
    plain_inner!(alone);

    #[inline]
    fn buffered(&self) -> &[u8] {
        self.buffer.get(..self.filled).unwrap_or_default()
    }

    fn refill(&mut self, discard: usize, need: usize, owed: u64) -> Result<()> {
        if discard > 0 {
            self.buffer.copy_within(discard..self.filled, 0);
            self.filled -= discard;
        }
        let owed = if owed == 0 { 0 } else { owed.saturating_add(1) };
        let bytes = self.parent.ahead(discard, need.saturating_add(1), owed)?;
        let at_hand = bytes.len().saturating_sub(1);
        let end = at_hand.min(need.max(self.filled + self.block)).max(self.filled);
        self.block = (self.block * 2).min(4 << 10);
        #[cfg(feature = "alloc")]
        self.buffer.resize(end.max(self.buffer.len()), 0);
        #[cfg(not(feature = "alloc"))]
        if need.min(at_hand) > self.buffer.len() {
            let text = "text of over 256 bytes that starts in the middle of a byte needs the \
                `alloc` feature";
            return Err(crate::Error::of(crate::ErrorKind::Unsupported, text));
        }
        let end = end.min(self.buffer.len());
        let bytes = bytes.get(self.filled..).unwrap_or_default();
        shift(bytes, &mut self.buffer[self.filled..end], self.bits);
        self.filled = end;
        Ok(())
    }

    #[inline]
    fn seekable_len(&self) -> Option<u64> {
        self.len
    }

    fn jump(&mut self, position: u64) -> Result<usize> {
        (self.filled, self.block) = (0, FIRST_BLOCK);
        self.parent.jump(position).map(|()| 0)
    }

    fn recorded(&self) -> u64 {
        if A::LISTENS { self.parent.recorded() } else { 0 }
    }

    #[inline]
    fn record(&mut self, event: Event<'_>) {
        if A::LISTENS {
            self.parent.record(event);
        }
    }
}

const FIRST_BLOCK: usize = 32;

/// Runs code that reads whole bytes. It is a macro as the cursor it gets is of one of two types.
macro_rules! any_bit {
    ($reader:ident, $read:expr) => {
        if $reader.bits.offset == 0 { $read } else { $reader.shifted(|$reader| $read) }
    };
}
pub(crate) use any_bit;

/// The longest value of fixed size that is shifted on the stack.
pub(crate) const SHORT: usize = 32;

#[inline]
fn shift(from: &[u8], to: &mut [u8], BitCursor { offset, order }: BitCursor) {
    for (to, (first, second)) in to.iter_mut().zip(from.iter().zip(from.iter().skip(1))) {
        *to = order.straddle(*first, *second, offset & 7);
    }
}

impl<'de, S: Source> Reader<'de, S> {
    /// Runs `body` on the bytes that start at the cursor, which is in the middle of one.
    pub(crate) fn shifted<T>(
        &mut self,
        body: impl FnOnce(&mut Reader<'de, Shifted<'_, S::Audience>>) -> Result<T>,
    ) -> Result<T> {
        let (start, bits, drawn) = (self.position(), self.bits, self.budget.drawn);
        let (result, end, budget) = {
            let mut inner = self.open_shifted();
            let result = body(&mut inner).and_then(|value| match inner.origin.sum {
                Some(_) => Err(needs_an_origin()),
                None => Ok(value),
            });
            (result, inner.position(), inner.budget)
        };
        self.budget = budget;
        if S::DECODED && drawn == 0 {
            self.budget.drawn -= 1;
        }
        self.source.record(Event::Shift(-(bits.offset as i8)));
        // The byte that the cursor is in must be at hand.
        let moved = self.move_to(end.max(start)).and_then(|()| self.require(1));
        match result {
            Ok(value) => moved.map(|_| value),
            Err(error) => Err(error.shifted(0, bits.offset)),
        }
    }

    #[inline(never)]
    fn open_shifted(&mut self) -> Reader<'de, Shifted<'_, S::Audience>> {
        let Self { bits, mut budget, limits, endian, .. } = *self;
        let (start, window, origin) = (self.position(), self.shifted_window(0), self.origin.start);
        let len = match S::STREAMS {
            true => self.source.seekable_len(),
            false => Some(start + self.available().len() as u64),
        };
        // What is built from a transform's content is metered here too.
        budget.drawn = budget.drawn.max(S::DECODED.into());
        self.source.record(Event::Shift(bits.offset as i8));
        let source = Shifted {
            parent: self,
            bits,
            len: len.map(|len| len.saturating_sub(1)),
            #[cfg(feature = "alloc")]
            buffer: alloc::vec::Vec::new(),
            #[cfg(not(feature = "alloc"))]
            buffer: [0; 256],
            filled: 0,
            block: FIRST_BLOCK,
            audience: PhantomData,
        };
        let mut inner = Reader::over(source, &[]).starting_at(start);
        (inner.budget, inner.limits, inner.endian) = (budget, limits, endian);
        // Positions count from the same origin, but none of its targets is in reach.
        (inner.origin.start, inner.origin.window) = (origin, Window { start: 0, end: 0 });
        inner.bits.order = bits.order;
        inner.swap_window(window);
        inner
    }

    /// The same for a value of `len` bytes, at most [`SHORT`], that depends on nothing else.
    #[inline]
    pub(crate) fn shifted_chunk<T>(
        &mut self,
        len: usize,
        body: impl FnOnce(&mut Reader<'de, Chunk<'_>>) -> Result<T>,
    ) -> Result<T> {
        self.fill(len + 1)?;
        let (start, mut bytes) = (self.position(), [0; SHORT]);
        let bytes = &mut bytes[..len.min(self.available().len().saturating_sub(1))];
        shift(self.available(), bytes, self.bits);
        let mut inner = Reader::over(Chunk(bytes), &[]);
        inner.window = self.shifted_window(start);
        let result = body(&mut inner);
        self.consume(inner.position() as usize);
        result.map_err(|error| error.shifted(start, self.bits.offset))
    }

    /// The window, counted from `base`, less the byte that the last whole one ends in.
    #[inline]
    fn shifted_window(&self, base: u64) -> Window {
        let Window { start, end } = self.window;
        let end = if self.window.is_open() { end } else { end.saturating_sub(base + 1) };
        Window { start: start.wrapping_sub(base), end }
    }
}
