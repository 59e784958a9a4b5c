//! Output that a stream cannot have yet, without the spans in it taking memory.
//!
//! The storage is then one part of a rope: the one that the cursor is in. Where the two overlap, the
//! storage is newer. All of this is behind a trait object, so only a value with spans links it.

mod rope;

use core::{mem::take, ops::Range};
use std::boxed::Box;

use rope::Rope;

use super::{
    Writer,
    output::{Output, Storage},
};
use crate::{
    Error, Result,
    base::{
        blob::{Blob, Part},
        span::Span,
    },
};

/// A shorter span is cheaper to copy than to keep track of.
const SHORTEST: u64 = 256;

/// Is given bytes and their position.
pub(crate) type Each<'e> = &'e mut dyn FnMut(&[u8], u64) -> Result<()>;

pub(super) struct Scattered {
    rope: Rope,
    /// All that the storage has been parked over.
    reach: Option<Range<u64>>,
    /// A span could not be read for a caller that cannot fail. Nothing is given out after that.
    failure: Option<Error>,
}

/// What is done to an output, with its storage parked in the rope.
pub(super) enum Act<'a> {
    Move(u64),
    Place(&'a Span),
    Gather(Range<u64>),
    Scan(Range<u64>, Each<'a>),
    /// Moves the bytes between the first position and the cursor to the second.
    Shift(u64, u64),
    /// Drops all from this position on.
    Truncate(u64),
    Take(&'a mut Blob),
    Copy(Range<u64>, &'a mut Blob),
    Clear,
}

pub(super) trait Scatter {
    fn state(&self) -> &Scattered;
    fn act(&mut self, output: &mut Output<'_>, act: Act<'_>) -> Result<()>;
    fn bytes(&mut self, range: Range<u64>) -> Option<&mut [u8]>;
}

impl Scatter for Scattered {
    fn state(&self) -> &Scattered {
        self
    }

    fn act(&mut self, output: &mut Output<'_>, act: Act<'_>) -> Result<()> {
        let (mut position, mut result) = (output.position(), Ok(()));
        let (base, len) = (output.base, output.len());
        let Storage::Growing(storage) = &mut output.storage else { return Ok(()) };
        storage.truncate(len);
        self.rope.insert(base, Part::Bytes(take(storage)));
        let mut reach = self.reach.take().unwrap_or(base..base);
        reach.end = reach.end.max(base + len as u64);
        match act {
            Act::Move(to) => position = to,
            Act::Place(span) => {
                self.rope.insert(position, Part::Span(span.clone()));
                position += span.len();
            }
            Act::Gather(range) => {
                let failure = self.rope.gather(range).err();
                self.failure = self.failure.take().or(failure);
            }
            Act::Scan(range, each) => {
                result = self.failure.take().map_or_else(|| self.rope.each_block(range, each), Err);
            }
            Act::Shift(from, to) => {
                for (start, part) in self.rope.remove(from..position) {
                    self.rope.insert(start - from + to, part);
                }
                let was_last = position == reach.end;
                position = position - from + to;
                reach.end = if was_last { position } else { reach.end };
            }
            Act::Truncate(end) => {
                self.rope.remove(end..u64::MAX);
                (position, reach.end, self.failure) = (position.min(end), end, None);
            }
            Act::Take(blob) => {
                *blob = take(&mut self.rope).into_blob(reach);
                return self.failure.take().map_or(Ok(()), Err);
            }
            Act::Copy(range, blob) => {
                let mut copy = Rope::default();
                for (start, part) in self.rope.remove(range.clone()) {
                    copy.insert(start, part.clone());
                    self.rope.insert(start, part);
                }
                *blob = copy.into_blob(range);
            }
            Act::Clear => {
                self.rope = Rope::default();
                return Ok(());
            }
        }
        self.reach = Some(reach.start..reach.end.max(position));
        (output.base, *storage) = self.rope.take_bytes_at(position);
        (output.index, output.high) = ((position - output.base) as usize, storage.len());
        result
    }

    fn bytes(&mut self, range: Range<u64>) -> Option<&mut [u8]> {
        self.rope.bytes(range)
    }
}

impl Output<'_> {
    /// All that is here, if the storage is only a part of that.
    #[inline]
    pub(crate) fn scattered(&self) -> Option<Range<u64>> {
        let reach = self.scatter.as_ref()?.state().reach.clone().filter(|_| !self.counts())?;
        Some(reach.start..reach.end.max(self.base + self.len() as u64))
    }

    #[cold]
    pub(super) fn act(&mut self, act: Act<'_>) -> Result<()> {
        let Some(mut scatter) = self.scatter.take() else { return Ok(()) };
        let result = scatter.act(self, act);
        self.scatter = Some(scatter);
        result
    }

    /// `revisit` for a position that the storage does not have.
    #[cold]
    pub(super) fn revisit_part(&mut self, position: u64) -> bool {
        self.scattered().is_some_and(|all| all.start <= position && position <= all.end)
            && self.act(Act::Move(position)).is_ok()
    }

    /// `written` for a scattered output. Spans in the range are read into memory.
    #[cold]
    pub(super) fn written_parts(&mut self, range: Range<u64>) -> Option<&mut [u8]> {
        let all = self.scattered()?;
        if range.start < all.start || range.end < range.start || all.end < range.end {
            return None;
        }
        let inside = |output: &Self| {
            let end = range.end.checked_sub(output.base).filter(|&end| end <= output.len() as u64);
            Some(range.start.checked_sub(output.base)? as usize..end? as usize)
        };
        let is_aside = range.end <= self.base || self.base + self.len() as u64 <= range.start;
        if inside(self).is_none()
            && !(is_aside && self.scatter.as_mut()?.bytes(range.clone()).is_some())
        {
            self.act(Act::Gather(range.clone())).ok()?;
        }
        match inside(self) {
            Some(indices) => self.bytes().get_mut(indices),
            None => self.scatter.as_mut()?.bytes(range),
        }
    }

    /// Hands `each` bytes of a scattered output, a block at a time.
    pub(crate) fn scan(&mut self, range: Range<u64>, each: Each<'_>) -> Result<()> {
        self.act(Act::Scan(range, each))
    }

    /// Makes the storage hold all between `start` and `end`, where the cursor must be.
    #[inline]
    pub(crate) fn gather(&mut self, start: u64, end: u64) {
        if let Some(all) = self.scattered() {
            // A failure is kept for whoever is given the bytes.
            let _ = self.act(Act::Gather(start.max(all.start)..end.min(all.end)));
        }
    }

    /// Makes the storage hold everything.
    #[inline]
    pub(super) fn unscatter(&mut self) -> Result<()> {
        if self.scattered().is_none() {
            return Ok(());
        }
        self.gather(0, u64::MAX);
        self.scan(0..0, &mut |_, _| Ok(()))
    }
}

impl Writer<'_> {
    /// Writes bytes of an input. On their way to a stream they are never in memory at once.
    pub(crate) fn put_span(&mut self, span: &Span) -> Result<()> {
        self.put_or_place(span, self.stream.is_some() || self.is_assembling())
    }

    /// Unless it `may_wait`, its bytes are copied now.
    pub(super) fn put_or_place(&mut self, span: &Span, may_wait: bool) -> Result<()> {
        let can_wait = may_wait && span.len() >= SHORTEST;
        // A draft makes ready too, as the pass after it may leap over the span's place.
        if can_wait && self.output.scatter.is_none() {
            let fresh = Scattered { rope: Rope::default(), reach: None, failure: None };
            self.output.scatter = Some(Box::new(fresh));
        }
        if self.output.counts() {
            return self.count(span.len());
        }
        if can_wait && self.holds > 0 {
            // Here the error still gets the field's path.
            span.check()?;
            return self.output.act(Act::Place(span));
        }
        self.prepare(usize::try_from(span.len()).unwrap_or(usize::MAX), 0)?;
        span.each_block(&mut |block| self.put(block))
    }
}
