//! Reading, and then going back.

use super::{Reader, Source};
use crate::{Result, base::trace::Event};

/// Reading that may yet be taken back.
pub struct Attempt {
    pub(crate) start: u64,
    /// The reader's state from before it.
    furthest: u64,
    claims: usize,
    had_sum: bool,
    pin: u64,
    attempts: u32,
}

impl Attempt {
    #[inline]
    pub(crate) fn begin<S: Source>(reader: &mut Reader<'_, S>) -> Self {
        let (furthest, attempts) = (reader.origin.furthest, reader.budget.attempts);
        reader.budget.attempts = attempts.saturating_add(1);
        reader.source.record(Event::Try);
        let had_sum = reader.origin.sum.is_some();
        Self {
            start: reader.position(),
            claims: reader.origin.claims,
            furthest,
            had_sum,
            pin: reader.hold(),
            attempts,
        }
    }

    /// Keeps what has been read so far, and returns the position that the attempt now starts at.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn commit<S: Source>(&mut self, reader: &mut Reader<'_, S>) -> u64 {
        reader.source.record(Event::Settle(true));
        reader.source.record(Event::Try);
        if S::STREAMS {
            reader.pin = self.pin;
            reader.hold();
        }
        (self.start, self.furthest) = (reader.position(), reader.origin.furthest);
        self.claims = reader.origin.claims;
        self.had_sum = reader.origin.sum.is_some();
        self.start
    }

    /// Keeps what has been read, or returns the cursor to the start.
    #[inline]
    pub(crate) fn end<S: Source>(self, reader: &mut Reader<'_, S>, keep: bool) -> Result<()> {
        reader.source.record(Event::Settle(keep));
        (reader.pin, reader.budget.attempts) = (self.pin, self.attempts);
        if keep { Ok(()) } else { self.undo(reader) }
    }

    fn undo<S: Source>(self, reader: &mut Reader<'_, S>) -> Result<()> {
        // A retry is free unless it gives bytes back or lies within another, which multiplies it.
        let cost = reader.position().saturating_sub(self.start) / 4 + u64::from(self.attempts > 0);
        let paid = if reader.budget.nesting.is_top() { Ok(()) } else { reader.charge(cost) };
        (reader.origin.furthest, reader.origin.claims) = (self.furthest, self.claims);
        reader.origin.sum.take_if(|_| !self.had_sum);
        reader.budget.uncharged = reader.budget.uncharged.map(|from| from.min(self.start));
        reader.move_to(self.start).and(paid)
    }
}

/// Runs `body`, and returns the cursor to where it was unless `body` succeeds and `keep` is set.
#[inline]
pub(crate) fn tentatively<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    keep: bool,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let attempt = Attempt::begin(reader);
    let result = body(reader);
    attempt.end(reader, keep && result.is_ok())?;
    result
}
