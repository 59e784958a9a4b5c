//! Values that must be followed by exactly so many bytes.
//!
//! Such a value tells where its window has to end. A ceiling keeps the window from being longer,
//! and the window's `end` from being shorter.

use super::{Writer, window::Window};
use crate::{
    Error, ErrorKind, Result,
    base::show::{Hex, Plural},
};

impl Writer<'_> {
    pub(crate) fn leaving(
        &mut self,
        leave: u64,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (outer, start) = (self.window, self.position());
        let size = match outer.end {
            u64::MAX => u64::MAX,
            end => end.saturating_sub(start).saturating_sub(leave),
        };
        self.in_window(size, |writer| {
            writer.window.start = outer.start;
            body(writer)
        })?;
        let end = self.position().saturating_add(leave).min(u64::MAX - 1);
        if outer.end != u64::MAX && outer.end != end && !self.draft {
            return Err(misplaced(leave, outer.end));
        }
        self.window.end = end;
        self.take_the_rest(leave);
        self.note_reach();
        Ok(())
    }

    /// Tells the origin how far its window reaches at least, since a target's own is forgotten.
    pub(super) fn note_reach(&mut self) {
        if let Some(layout) = &mut self.layout
            && self.window.end != u64::MAX
            && !self.draft
        {
            layout.reach = layout.reach.max(self.window.end);
        }
    }

    /// Holds the window of an origin that ends here to the end that one of its targets has told.
    pub(super) fn extend_to(&mut self, reach: u64) -> Result<()> {
        match self.window.end {
            _ if reach <= self.position() => {}
            u64::MAX => self.window.end = reach,
            end if end < reach => return Err(too_few(reach - end)),
            _ => {}
        }
        Ok(())
    }

    /// Fails if a window that had no size stops short of the end that a value in it has told.
    #[inline]
    pub(super) fn reach_end(&self, window: Window) -> Result<()> {
        if window.end != u64::MAX && self.position() < window.end && !self.draft {
            return Err(too_few(window.end - self.position()));
        }
        Ok(())
    }
}

#[cold]
fn misplaced(leave: u64, end: u64) -> Error {
    let (leave, end) = (Plural(leave, "byte"), Hex(end));
    let text = format_args!("the value must stop {leave} before its window ends, at {end}");
    Error::new(ErrorKind::Inconsistent, text)
}

#[cold]
fn too_few(missing: u64) -> Error {
    let missing = Plural(missing, "byte");
    let text = format_args!("what follows a `#[rest(leave = ...)]` value is {missing} too short");
    Error::new(ErrorKind::Inconsistent, text)
}
