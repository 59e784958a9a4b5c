//! Values that must be followed by at least one byte, which a `Layout` keeps.

use super::{Window, Writer};

/// A ceiling that no window reaches. It makes the window's `end` the least that it may be.
const LOOSE: u64 = 1 << 62;

impl Writer<'_> {
    /// Has the window go on beyond the cursor, if a `Layout` may keep bytes there, and says whether so.
    pub(crate) fn owe_a_byte(&mut self) -> bool {
        let is_open = self.window.end == u64::MAX || self.has_loose_end();
        let is_origins = self.origin_start().is_none_or(|own| own.1 == self.window.start);
        // An origin around this one is being assembled, as one with a `Layout` is.
        let is_inner =
            self.notes.as_ref().is_some_and(|own| own.origins > 1 && own.memos.is_some());
        if !(is_open && is_origins && (is_inner || self.keeps_places())) {
            return false;
        }
        self.window.end = self.position() + 1;
        self.take_the_rest(LOOSE);
        self.note_reach();
        true
    }

    /// After an origin in a window that had this `end`, says whether the byte that it owed is there,
    /// or is now owed by the origin around it.
    pub(crate) fn settle_debt(&mut self, end: u64) -> bool {
        let Window { end: owed, ceiling, .. } = self.window;
        // Only `rest(leave)` sets an end that is also the ceiling.
        let is_owed = owed != ceiling && owed <= self.position() + 1;
        if self.has_loose_end() && end == u64::MAX {
            self.window.ceiling = u64::MAX;
        }
        if is_owed {
            self.window.end = end;
        }
        !is_owed || self.draft || self.position() >= owed || self.owe_a_byte()
    }

    fn has_loose_end(&self) -> bool {
        (LOOSE / 2..u64::MAX).contains(&self.window.ceiling)
    }
}
