//! What surrounds the writing of one value: limits, layout and the error's place.

use core::mem::take;

use super::{Body, Window, Writer, draft::Restart, layout::Targets};
use crate::{ErrorKind, Result};

impl Writer<'_> {
    /// Writes a value on behalf of the user's code. Outside any other, it is a top-level value.
    #[inline]
    pub(crate) fn value(
        &mut self,
        type_name: &'static str,
        mut body: impl FnMut(&mut Writer<'_>) -> Result<()> + Copy,
    ) -> Result<()> {
        let start = self.position();
        let result = if self.nesting.is_top() {
            self.top_level(&mut { body })
        } else {
            self.nested(|writer| body(writer))
        };
        result.map_err(|error| error.in_value(type_name, start))
    }

    pub(crate) fn top_level(&mut self, body: Body<'_>) -> Result<()> {
        self.let_go()?;
        let (start, end) = (self.position(), self.output.end());
        let (holds, unpatched) = (self.holds, self.unpatched);
        let outer = self.swap_window(Window::starting(start));
        (self.filled, self.origin_at) = (0, start);
        (self.seen.positional, self.seen.is_pinned, self.seen.undrafted) = (false, false, false);
        let again = Restart::here(self);
        self.nesting.leave_top(&self.limits);
        let first = body(self);
        let result = self.conclude(&again, first, body);
        (self.window, self.filled) = (outer, 0);
        if result.is_err() {
            (self.holds, self.unpatched) = (holds, unpatched);
            #[cfg(feature = "std")]
            self.abandon(start);
            self.output.take_back(start, end);
        }
        result
    }

    /// Writes a value to a slice, and gives its length and whether that one pass has done it.
    ///
    /// It is `top_level` without all that a short message has no need of. No call gets this
    /// writer's address, so that it can dissolve into registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_slice(
        buffer: &mut [u8],
        is_simple: bool,
        body: impl FnOnce(&mut Writer<'_>) -> Result<()>,
    ) -> (Result<usize>, bool) {
        // It owns nothing but its notes.
        let mut writer = core::mem::ManuallyDrop::new(Writer::from_slice(buffer));
        let writer = &mut *writer;
        writer.nesting.leave_top(&writer.limits);
        let result = body(writer).map(|()| writer.output.len());
        if is_simple {
            return (result, true);
        }
        #[cfg(feature = "alloc")]
        writer.notes.clear();
        let (Window { least, ceiling, .. }, seen) = (writer.window, writer.seen);
        let fits =
            (least..=ceiling).contains(&writer.position()) && !seen.overran && !seen.fell_short;
        (result, fits && writer.resume.is_none() && writer.unpatched == 0)
    }

    /// Ends a top-level value after its `first` pass, which is the only one unless it has targets.
    fn conclude(&mut self, again: &Restart, first: Result<()>, body: Body<'_>) -> Result<()> {
        let result = match self.resume.take() {
            Some(resume) => resume(self, again, first, body),
            None => first,
        };
        self.nesting.ascend();
        (self.targets, self.resume) = (Targets::Unseen, None);
        self.notes.clear();
        self.seen.greedy = self.window.ceiling != u64::MAX;
        let result = result.and_then(|()| self.reach_least());
        let result = result.and_then(|()| self.slack(self.window.ceiling)).map(drop);
        let (overran, fell_short) = (take(&mut self.seen.overran), take(&mut self.seen.fell_short));
        match &result {
            Err(error) if fell_short || overran && !self.output.counts() => {
                let blamed = if fell_short { error.offset() } else { u64::MAX };
                self.find_culprit(again.position, blamed, body).and(result)
            }
            _ => result,
        }
    }

    /// Fails in the field that passed a window's ceiling, or that is owed a byte at `blamed`, if
    /// counting can find it.
    ///
    /// Only counting checks the ceiling at every step, which would slow down a real write.
    #[cold]
    fn find_culprit(&self, start: u64, blamed: u64, body: Body<'_>) -> Result<()> {
        if self.blamed != u64::MAX {
            return Ok(());
        }
        let mut counter = Writer::counting(start).with_endian(self.endian).with_limits(self.limits);
        counter.blamed = blamed;
        match counter.top_level(body) {
            Err(error) if error.kind() == ErrorKind::Inconsistent => Err(error),
            _ => Ok(()),
        }
    }

    /// Runs `body` one level deeper.
    #[inline]
    pub(crate) fn nested(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.nesting.descend(&self.limits)?;
        let result = body(self);
        self.nesting.ascend();
        result
    }
}
