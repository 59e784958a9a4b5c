//! The reader's access to bytes, the same over memory and over a stream's buffer.

use core::ops::Range;

use super::{Reader, Source, Window};
use crate::{Error, ErrorKind, Result};

/// The window around an open one, and what was visible of it.
#[derive(Clone, Copy)]
pub struct Outer(Window, usize);

impl<'de, S: Source> Reader<'de, S> {
    /// The offset of the cursor from the start of the input.
    #[inline]
    pub fn position(&self) -> u64 {
        if S::LENDS {
            (self.visible - self.rest.len()) as u64
        } else {
            self.base + self.index as u64
        }
    }

    /// How many bytes are left of the window or the input. For a stream that cannot seek it is
    /// known only inside a window, and is what the window claims.
    #[inline]
    pub fn remaining(&self) -> Option<u64> {
        let end = match self.input_len() {
            Some(len) => len.min(self.window.end),
            None if self.window.is_open() => return None,
            None => self.window.end,
        };
        Some(end.saturating_sub(self.position()))
    }

    /// Whether the window or the input has ended. On a stream, it may wait for the next byte.
    ///
    /// An input that stops short of the window's end has not ended: the next read reports it.
    #[inline]
    pub fn is_at_end(&mut self) -> Result<bool> {
        if !self.available().is_empty() {
            Ok(false)
        } else if self.window.is_open() {
            Ok(!self.fill(1)?)
        } else {
            Ok(self.position() >= self.window.end)
        }
    }

    #[inline]
    pub(crate) fn input_len(&self) -> Option<u64> {
        if S::STREAMS {
            self.source.seekable_len()
        } else {
            Some(self.base() + self.buffer().len() as u64)
        }
    }

    #[inline]
    fn buffer(&self) -> &[u8] {
        if S::LENDS { self.input } else { self.source.buffered() }
    }

    /// The unread bytes of the window that are in memory.
    #[inline]
    pub(crate) fn available(&self) -> &[u8] {
        if S::LENDS {
            return self.rest;
        }
        match self.source.buffered().get(self.index..self.visible) {
            Some(bytes) => bytes,
            None => &[],
        }
    }

    /// Moves over `len` available bytes and returns them.
    #[inline]
    pub(crate) fn consume(&mut self, len: usize) -> &[u8] {
        if S::LENDS {
            return self.consume_input(len);
        }
        let start = self.index;
        self.index += len;
        match self.source.buffered().get(start..self.index) {
            Some(bytes) => bytes,
            None => &[],
        }
    }

    #[inline]
    fn consume_input(&mut self, len: usize) -> &'de [u8] {
        match self.rest.split_at_checked(len) {
            Some((bytes, rest)) => {
                self.rest = rest;
                bytes
            }
            None => &[],
        }
    }

    /// As `consume`, for as long as the input lives.
    #[inline]
    pub(crate) fn lend(&mut self, len: usize) -> Result<&'de [u8]> {
        if S::LENDS {
            return Ok(self.consume_input(len));
        }
        Err(Error::of(
            ErrorKind::Unsupported,
            "cannot borrow from a stream or a transform; use `Cow` or an owned type, or read from \
                a slice",
        ))
    }

    /// Tries to make `len` bytes available, and says whether they are.
    #[inline]
    pub(crate) fn fill(&mut self, len: usize) -> Result<bool> {
        if self.available().len() >= len {
            Ok(true)
        } else if S::STREAMS {
            self.refill(len)
        } else {
            Ok(false)
        }
    }

    #[inline(never)]
    fn refill(&mut self, len: usize) -> Result<bool> {
        if self.is_lost {
            return Err(super::resume::lost());
        }
        let position = self.position();
        let end = position.saturating_add(len as u64).min(self.window.end);
        let keep = self.resume_point().min(self.pin).max(self.base);
        let discard = (keep - self.base) as usize;
        let need = usize::try_from(end - keep).unwrap_or(usize::MAX);
        let outcome = self.source.refill(discard, need, self.owed.saturating_sub(keep));
        self.base = keep;
        self.settle(self.index - discard);
        self.budget.interrupted |= outcome.is_err();
        outcome.map(|()| self.available().len() >= len)
    }

    /// Makes `len` bytes available, or says why not.
    #[inline]
    pub(crate) fn require(&mut self, len: u64) -> Result<usize> {
        if len <= self.available().len() as u64 {
            return Ok(len as usize);
        }
        if S::STREAMS { self.wait_for(len) } else { Err(self.shortage(len)) }
    }

    #[inline(never)]
    fn wait_for(&mut self, len: u64) -> Result<usize> {
        // A stream is not drained for bytes that the window or the file cannot hold.
        if self.remaining().is_none_or(|left| len <= left)
            && self.refill(usize::try_from(len).unwrap_or(usize::MAX))?
        {
            return Ok(len as usize);
        }
        Err(self.shortage(len))
    }

    #[inline]
    pub(crate) fn take(&mut self, len: usize) -> Result<&[u8]> {
        self.require(len as u64)?;
        Ok(self.consume(len))
    }

    #[inline]
    pub(crate) fn take_array<const N: usize>(&mut self) -> Result<&[u8; N]> {
        Ok(self.take(N)?.first_chunk().unwrap_or(const { &[0; N] }))
    }

    /// The error for `wanted` bytes that are not there. It passes no reference to the reader, so
    /// that the cursor can stay in registers.
    #[cfg_attr(all(feature = "alloc", not(debug_assertions)), inline(always))]
    #[cfg_attr(any(not(feature = "alloc"), debug_assertions), inline)]
    pub(crate) fn shortage(&self, wanted: u64) -> Error {
        let found = match self.source.seekable_len() {
            Some(len) => len.saturating_sub(self.position()),
            None => self.available().len() as u64,
        };
        Error::shortage(self.position(), wanted, found, self.window.end)
    }

    /// Hands the next `len` bytes to `each`, a buffer at a time.
    #[inline]
    pub(crate) fn drain(&mut self, len: u64, mut each: impl FnMut(&[u8])) -> Result<()> {
        if self.remaining().is_some_and(|left| len > left) {
            return Err(self.shortage(len));
        }
        self.promise(len);
        let (start, mut left) = (self.position(), len);
        loop {
            let step = left.min(self.available().len() as u64);
            each(self.consume(step as usize));
            left -= step;
            if left == 0 || !S::STREAMS {
                return Ok(());
            }
            if !self.fill(1)? {
                return Err(Error::shortage(start, len, len - left, self.window.end));
            }
        }
    }

    /// Hands bytes that have been read to `each` again. A stream must have held them or can seek.
    #[inline]
    pub(crate) fn reread(&mut self, range: Range<u64>, each: &mut impl FnMut(&[u8])) -> Result<()> {
        let index = |position: u64| usize::try_from(position.checked_sub(self.base())?).ok();
        let indices = index(range.start).zip(index(range.end));
        if let Some(bytes) = indices.and_then(|(start, end)| self.buffer().get(start..end)) {
            each(bytes);
        } else if S::STREAMS && !range.is_empty() {
            let (back, window) =
                (self.position(), core::mem::replace(&mut self.window, Window::OPEN));
            let read =
                self.move_to(range.start).and_then(|()| self.drain(range.end - range.start, each));
            self.window = window;
            self.move_to(back).and(read)?;
        }
        Ok(())
    }

    /// Moves forward without looking at the bytes.
    #[inline]
    pub(crate) fn pass(&mut self, len: u64) -> Result<()> {
        if self.source.seekable_len().is_some() && self.remaining().is_some_and(|left| len <= left)
        {
            return self.move_to(self.position() + len);
        }
        self.drain(len, |_| {})
    }

    /// Tells a stream that the next `len` bytes belong to the value, so it may read them at once.
    #[inline]
    pub(crate) fn promise(&mut self, len: u64) {
        if S::STREAMS && self.budget.attempts == 0 {
            self.owed = self.owed.max(self.position().saturating_add(len).min(self.window.end));
        }
    }

    /// Sets the pin, so that a stream can return to the cursor, and gives the one to restore.
    /// A stream that can seek needs none.
    #[inline]
    pub(crate) fn hold(&mut self) -> u64 {
        let outer = self.pin;
        if S::STREAMS && self.source.seekable_len().is_none() {
            self.pin = outer.min(self.position());
        }
        outer
    }

    /// Changes the window, which must hold the cursor, and returns the one before.
    #[inline]
    pub(crate) fn swap_window(&mut self, window: Window) -> Window {
        let index = (self.position() - self.base()) as usize;
        let outer = core::mem::replace(&mut self.window, window);
        self.settle(index);
        outer
    }

    /// Opens a window of `size` bytes at the cursor.
    #[inline]
    pub(crate) fn narrow(&mut self, size: u64) -> Result<Outer> {
        let (start, outer) = (self.position(), Outer(self.window, self.visible));
        if S::LENDS
            && cfg!(feature = "alloc")
            && let Some(inside) = usize::try_from(size).ok().and_then(|len| self.rest.get(..len))
        {
            (self.rest, self.visible) = (inside, start as usize + inside.len());
            self.window = Window { start, end: start + size };
        } else if size > self.window.end - start && !self.window.is_open() {
            return Err(self.shortage(size));
        } else {
            self.swap_window(Window { start, end: start.saturating_add(size).min(u64::MAX - 1) });
        }
        Ok(outer)
    }

    #[inline]
    pub(crate) fn widen(&mut self, Outer(window, visible): Outer) {
        if S::LENDS
            && cfg!(feature = "alloc")
            && let Some(rest) = self.input.get(self.position() as usize..visible)
        {
            (self.window, self.rest, self.visible) = (window, rest, visible);
        } else {
            self.swap_window(window);
        }
    }

    /// Moves to a position that is in memory or that the source can seek to.
    #[inline]
    pub(crate) fn move_to(&mut self, position: u64) -> Result<()> {
        match position.checked_sub(self.base()) {
            Some(index) if index <= self.buffer().len() as u64 => self.settle(index as usize),
            _ => return self.jump_to(position),
        }
        Ok(())
    }

    #[cfg_attr(feature = "alloc", inline(never))]
    fn jump_to(&mut self, position: u64) -> Result<()> {
        // The cursor moves even if this fails, since it must stay inside its window.
        let jumped = self.source.jump(position);
        let index = *jumped.as_ref().unwrap_or(&0);
        self.base = position - index as u64;
        self.settle(index);
        self.budget.interrupted |= jumped.is_err();
        jumped.map(drop)
    }

    /// Counts positions as if the buffer began at `position`.
    pub(crate) fn starting_at(mut self, position: u64) -> Self {
        self.base = position;
        self
    }

    #[inline]
    fn base(&self) -> u64 {
        if S::LENDS { 0 } else { self.base }
    }

    /// Puts the cursor at `index` in the buffer and works out what is visible from there.
    #[inline]
    fn settle(&mut self, index: usize) {
        let window_end = self.window.end.saturating_sub(self.base());
        self.visible = (window_end.min(self.buffer().len() as u64) as usize).max(index);
        if S::LENDS {
            self.rest = self.input.get(index..self.visible).unwrap_or_default();
        } else {
            self.index = index;
        }
    }
}
