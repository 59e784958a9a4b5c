//! Going back to the start of a call in which the stream failed, so that it can be made again.

use super::{Reader, Source};
use crate::{Error, ErrorKind, Result};

/// How far back a stream that cannot seek keeps the start of a call.
const REACH: u64 = 64 << 10;

impl<S: Source> Reader<'_, S> {
    /// Runs a call of the user's that is not one value.
    #[inline]
    pub(crate) fn resumable<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.resumable_from(self.position(), body)
    }

    #[inline]
    pub(super) fn resumable_from<T>(
        &mut self,
        start: u64,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if !S::STREAMS {
            return body(self);
        }
        let (outer, is_top) = (self.anchor, self.budget.nesting.is_top());
        if is_top {
            self.anchor = if start.wrapping_sub(outer) < REACH { outer.min(start) } else { start };
            self.budget.interrupted = false;
        }
        let result = body(self);
        self.anchor = outer;
        if is_top && result.is_err() {
            self.resume_at(start);
        }
        result
    }

    /// The position from which on the stream should keep its bytes.
    pub(super) fn resume_point(&self) -> u64 {
        let position = self.position();
        if self.source.seekable_len().is_some() {
            return position;
        }
        let value = if self.budget.nesting.is_top() { position } else { self.budget.start };
        let is_near = |start: &u64| position.checked_sub(*start).is_some_and(|far| far <= REACH);
        [self.anchor, value].into_iter().filter(is_near).min().unwrap_or(position)
    }

    /// Ends a call that began at `start` and has failed.
    #[cold]
    pub(super) fn resume_at(&mut self, start: u64) {
        if S::ARRIVES || !self.budget.interrupted || self.is_lost {
            return;
        }
        if start >= self.base || self.source.seekable_len().is_some() {
            self.is_lost = self.move_to(start).is_err();
        } else {
            // With nothing at hand, every read comes to `refill`, which refuses it.
            self.is_lost = true;
            let _ = self.move_to(self.base + self.source.buffered().len() as u64);
        }
    }
}

#[cold]
pub(super) fn lost() -> Error {
    let text = "the stream failed earlier, too far into a value to go back to its start; read \
        such a value inside `Reader::attempt` to be able to try again";
    Error::of(ErrorKind::Unsupported, text)
}
