//! Leaving room for a value, and filling it in later.

use core::mem::ManuallyDrop;

use super::{Output, Seen, Stale, Writer, buffer::copy_in_sight};
use crate::{Endian, Error, ErrorKind, Limits, Result, base::limits::Nesting};

/// Room that has been left. A stream gets no bytes while one is open.
#[derive(Clone, Copy, Debug)]
pub struct Hole {
    pub(crate) position: u64,
    pub(crate) len: usize,
    /// `len` is a guess. What follows is moved if the value turns out otherwise.
    pub(crate) flexes: bool,
    pub(crate) endian: Endian,
    /// It lies in a slice. Asked this early, the optimiser knows, and can dissolve the writer.
    is_in_slice: bool,
}

impl Writer<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn open_hole(&mut self, len: usize, flexes: bool, endian: Endian) -> Result<Hole> {
        let (position, is_in_slice) = (self.position(), self.output.is_bounded());
        self.put_with(len, |room| room.fill(0))?;
        self.hold();
        Ok(Hole { position, len, flexes, endian, is_in_slice })
    }

    /// The first `len` bytes from a hole on, if they are still here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn room_of(&mut self, hole: Hole, len: usize) -> Option<&mut [u8]> {
        let (start, end) = (hole.position, hole.position + len as u64);
        if hole.is_in_slice {
            self.output.stored(start, end)
        } else {
            self.output.written(start, end)
        }
    }

    /// Has `write` fill a hole of fixed width, with the cursor moved there.
    pub(crate) fn fill_hole(
        &mut self,
        hole: Hole,
        write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
    ) -> Result<()> {
        self.release();
        if self.only_counts() {
            return Ok(());
        }
        let back = self.position();
        if !self.output.revisit(hole.position) {
            return Err(Error::of(ErrorKind::Inconsistent, "the slot is not in this writer"));
        }
        let (place, ceiling) = (self.place(), core::mem::replace(&mut self.window.ceiling, !0));
        self.hold();
        let written = write(self, hole.endian);
        self.release();
        let exact = self.position() == hole.position + hole.len as u64;
        self.output.revisit(back);
        self.window.ceiling = ceiling;
        self.return_to(place);
        match written {
            _ if self.draft => Ok(()),
            Ok(()) if !exact => Err(wrong_length()),
            written => written,
        }
    }

    /// Fills a hole with a value of its length that depends on nothing around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn fill_aside(
        &mut self,
        hole: Hole,
        mut write: impl FnMut(&mut Writer<'_>, Endian) -> Result<()>,
    ) -> Result<()> {
        self.release();
        if self.only_counts() {
            return Ok(());
        }
        let outer = (self.nesting, self.limits, self.draft, self.seen.stale);
        // Each arm knows what its writer is, so that the first can dissolve into registers.
        let (result, seen) = match self.room_of(hole, hole.len) {
            Some(room) => {
                let aside = Writer::over(Output::fixed(room, hole.position));
                aside.write_once(outer, hole.endian, &mut write)
            }
            None => Writer::counting(hole.position).write_once(outer, hole.endian, &mut write),
        };
        self.seen.stale = seen.stale;
        self.seen.unchecked |= seen.unchecked;
        if self.draft { Ok(()) } else { result }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_once(
        self,
        outer: (Nesting, Limits, bool, Stale),
        endian: Endian,
        write: &mut impl FnMut(&mut Writer<'_>, Endian) -> Result<()>,
    ) -> (Result<()>, Seen) {
        // It owns nothing but its notes.
        let mut aside = ManuallyDrop::new(self);
        (aside.nesting, aside.limits, aside.draft, aside.seen.stale) = outer;
        let result = write(&mut aside, endian);
        #[cfg(feature = "alloc")]
        aside.notes.clear();
        (result, aside.seen)
    }

    /// Fills a hole with a few bytes that depend on nothing in the writer, and gives their number.
    #[inline]
    pub(crate) fn fill_with_number(
        &mut self,
        hole: Hole,
        write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
    ) -> Result<usize> {
        let mut encoded = [0; 32];
        // It owns nothing, and leaving out its drop lets it dissolve into registers.
        let mut scratch = ManuallyDrop::new(Writer::from_slice(&mut encoded));
        let len = match write(&mut scratch, hole.endian) {
            Ok(()) => scratch.output.index,
            Err(_) if self.draft && !hole.flexes => hole.len,
            Err(error) => return Err(error),
        };
        if len != hole.len {
            if !hole.flexes || len == 0 {
                return Err(wrong_length());
            }
            self.shift(hole.position + hole.len as u64, hole.position + len as u64)?;
        }
        let (start, end, encoded) = (hole.position, hole.position + len as u64, encoded.get(..len));
        if !hole.is_in_slice && self.output.has_parts() {
            self.fill_part(start..end, encoded.unwrap_or_default());
        } else if let (Some(room), Some(encoded)) = (self.output.stored(start, end), encoded) {
            copy_in_sight(room, encoded);
        }
        self.release();
        Ok(len)
    }

    /// Fills a hole in an output that is not all in its storage.
    #[cold]
    #[inline]
    fn fill_part(&mut self, hole: core::ops::Range<u64>, encoded: &[u8]) {
        self.aside(|writer| {
            let room = writer.output.written(hole.start, hole.end).into_iter().flatten();
            room.zip(encoded).for_each(|(byte, new)| *byte = *new);
        });
    }

    /// Moves the bytes between `from` and the cursor to `to`.
    fn shift(&mut self, from: u64, to: u64) -> Result<()> {
        if self.seen.positional && !self.draft {
            self.seen.is_pinned = true;
            return Err(pinned());
        }
        let (end, was_last) = (self.position(), self.position() == self.output.end());
        let (first, extra) = (from.min(to), to.saturating_sub(from));
        if self.window.ceiling != u64::MAX && self.window.ceiling >= end {
            self.window.ceiling = self.window.ceiling - from + to;
        }
        if self.window.least > from {
            self.window.least = (self.window.least - from).saturating_add(to);
        }
        #[cfg(feature = "std")]
        if self.output.scattered().is_some() {
            self.shift_sum(from..end, to);
            return self.output.act(super::scatter::Act::Shift(from, to));
        }
        self.put_with(extra as usize, |_| {})?;
        if let Some(bytes) = self.output.written(first, end + extra) {
            bytes.copy_within((from - first) as usize..(end - first) as usize, extra as usize);
        }
        self.shift_sum(from..end, to);
        self.output.revisit(end - from + to);
        if was_last && !self.output.counts() {
            self.output.high = self.output.index;
        }
        Ok(())
    }

    /// Keeps the buffered bytes from a stream until `release`.
    #[inline]
    pub(crate) fn hold(&mut self) {
        self.holds += 1;
    }

    /// Ends one hold on the buffered bytes.
    #[inline]
    pub(crate) fn release(&mut self) {
        self.holds = self.holds.saturating_sub(1);
    }
}

#[cold]
fn wrong_length() -> Error {
    Error::of(ErrorKind::Inconsistent, "the value's length differs from the room reserved for it")
}

#[cold]
fn pinned() -> Error {
    let text = "the width of this size moves a `stored_offset` that the size depends on; give it a \
                type of fixed size";
    Error::of(ErrorKind::Inconsistent, text)
}
