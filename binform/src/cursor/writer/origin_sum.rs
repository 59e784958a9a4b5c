//! A checksum that waits for its origin to be laid out.

use core::ops::Range;

use super::{Hole, Stale, Writer, layout::Targets};
use crate::Result;

/// Fills the hole with the checksum of these bytes.
pub type Fill = fn(&mut Writer<'_>, Range<u64>, Option<Hole>) -> Result<()>;

impl Writer<'_> {
    /// Says whether the origin had no other.
    pub(crate) fn defer_sum(&mut self, hole: Hole, fill: Fill) -> bool {
        self.release();
        self.seen.stale |= Stale::FILLED;
        // It counts as a target, for an origin that has those is held in memory whole.
        if self.targets == Targets::Unseen {
            self.expect_targets();
        }
        self.skip_target()
            || self.layout.as_mut().is_none_or(|layout| layout.sum.replace((hole, fill)).is_none())
    }

    /// Ends an origin that reaches from `start` to the cursor.
    pub(super) fn fill_sum(&mut self, start: u64) -> Result<()> {
        let sum = self.layout.as_mut().and_then(|layout| layout.sum.take());
        let Some((hole, fill)) = sum else { return Ok(()) };
        self.hold();
        fill(self, start..self.position(), Some(hole))
    }

    /// Follows the bytes in `moved` to `to`.
    #[inline]
    pub(super) fn shift_sum(&mut self, moved: Range<u64>, to: u64) {
        if let Some((hole, _)) = self.layout.as_mut().and_then(|layout| layout.sum.as_mut())
            && moved.contains(&hole.position)
        {
            hole.position = hole.position - moved.start + to;
        }
    }
}
