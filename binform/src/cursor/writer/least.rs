//! Values that must be followed by more bytes: exactly so many, or at least one.
//!
//! Either gives its window a least end. The first also tells the end, and puts a ceiling there.

use super::Writer;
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
        (self.window.end, self.window.least) = (end, self.window.least.max(end));
        self.take_the_rest(leave);
        Ok(())
    }

    /// Has the window go on beyond the cursor, where a `#[rest] Option` holds a value of no bytes.
    #[inline]
    pub(crate) fn owe_a_byte(&mut self) -> Result<()> {
        let position = self.position();
        let furthest = self.window.end.min(self.window.ceiling);
        if (position >= furthest || position == self.blamed) && !self.draft {
            return Err(read_as_none());
        }
        self.window.least = self.window.least.max(position.saturating_add(1));
        Ok(())
    }

    /// Gives the window of an origin that ends here the `least` end that its targets need.
    pub(super) fn extend_to(&mut self, least: u64) -> Result<()> {
        self.window.least = self.window.least.max(least);
        if least > self.window.end.max(self.position()) && !self.draft {
            return Err(self.fall_short(self.window.end));
        }
        Ok(())
    }

    /// Fails if a window that ends at the cursor stops short of its least end.
    #[inline]
    pub(super) fn reach_least(&mut self) -> Result<()> {
        if self.position() < self.window.least && !self.draft {
            return Err(self.fall_short(self.position()));
        }
        Ok(())
    }

    #[inline]
    fn fall_short(&mut self, end: u64) -> Error {
        let is_exact = self.window.least == self.window.ceiling;
        self.seen.fell_short |= !is_exact;
        too_short(self.window.least, end, is_exact)
    }
}

#[cold]
pub(crate) fn read_as_none() -> Error {
    let text = "the value takes no bytes, so it would be read back as `None`";
    Error::of(ErrorKind::Inconsistent, text)
}

#[cold]
fn misplaced(leave: u64, end: u64) -> Error {
    let (leave, end) = (Plural(leave, "byte"), Hex(end));
    let text = format_args!("the value must stop {leave} before its window ends, at {end}");
    Error::new(ErrorKind::Inconsistent, text)
}

#[cold]
fn too_short(least: u64, end: u64, is_exact: bool) -> Error {
    if !is_exact {
        return read_as_none().at(least.saturating_sub(1));
    }
    let missing = Plural(least.saturating_sub(end), "byte");
    let text = format_args!("what follows a `#[rest(leave = ...)]` value is {missing} too short");
    Error::new(ErrorKind::Inconsistent, text)
}
