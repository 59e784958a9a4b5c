//! Windows, and the rule that nothing follows a value that takes the rest of one.

use core::mem::replace;

use crate::{Error, ErrorKind, Result, Writer, base::show::Hex};

/// The innermost window, or the top-level value.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) start: u64,
    /// Known in advance when an expression gives the size, and else `u64::MAX`.
    pub(crate) end: u64,
    /// Bytes beyond this would be taken, on reading, by a value that is already written.
    pub(crate) ceiling: u64,
    /// A value that is already written reads back only if the window reaches this far.
    pub(crate) least: u64,
}

impl Window {
    #[inline]
    pub(crate) const fn starting(start: u64) -> Self {
        Self { start, end: u64::MAX, ceiling: u64::MAX, least: 0 }
    }

    /// Whether what is written leaves it free to end anywhere.
    #[inline]
    pub(crate) fn is_free(&self) -> bool {
        self.ceiling == u64::MAX && self.least == 0
    }
}

/// The ceiling and the least end that a part gives its window, from its own start.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Bounds {
    ceiling: u64,
    least: u64,
}

impl Default for Bounds {
    fn default() -> Self {
        Self { ceiling: u64::MAX, least: 0 }
    }
}

/// What was written in a window.
#[derive(Clone, Copy)]
pub struct Content {
    pub len: u64,
    /// The most padding that would not be read back as content.
    pub(crate) slack: u64,
    /// The size that it must be padded to, at least.
    pub(crate) least: u64,
}

impl Content {
    #[inline]
    pub(crate) fn plain(len: u64) -> Self {
        Self { len, slack: 0, least: 0 }
    }

    /// The size of the smallest padded window that holds it.
    #[inline]
    pub fn padded_len(self) -> u64 {
        self.len.max(self.least)
    }
}

impl Writer<'_> {
    /// Runs `body` in a window of `size` bytes, or with `u64::MAX` of as many as it writes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn in_window(
        &mut self,
        size: u64,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Content> {
        let start = self.position();
        let outer =
            self.swap_window(Window { end: start.saturating_add(size), ..Window::starting(start) });
        let mut result = body(self);
        if size == u64::MAX {
            result = result.and_then(|()| self.reach_least());
        }
        self.close_window(outer, result)
    }

    /// The same for a window of no size yet, which padding may still lengthen.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn in_padded_window(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Content> {
        let outer = self.swap_window(Window::starting(self.position()));
        let result = body(self);
        let least = self.window.least.saturating_sub(self.window.start);
        self.close_window(outer, result).map(|content| Content { least, ..content })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_window(&mut self, outer: Window, result: Result<()>) -> Result<Content> {
        let (inner, position) = (self.swap_window(outer), self.position());
        result?;
        let slack = match inner.ceiling {
            u64::MAX => u64::MAX,
            ceiling => self.slack(ceiling)?,
        };
        Ok(Content { len: position.wrapping_sub(inner.start), slack, least: 0 })
    }

    #[inline]
    pub(super) fn swap_window(&mut self, window: Window) -> Window {
        // Field by field, because a wide load would wait for the narrow stores just made.
        Window {
            start: replace(&mut self.window.start, window.start),
            end: replace(&mut self.window.end, window.end),
            ceiling: replace(&mut self.window.ceiling, window.ceiling),
            least: replace(&mut self.window.least, window.least),
        }
    }

    /// Notes that the value just written will, on reading, take all that is left but `slack` bytes.
    #[inline]
    pub(crate) fn take_the_rest(&mut self, slack: u64) {
        self.window.ceiling = self.window.ceiling.min(self.position().saturating_add(slack));
    }

    /// Those that are not the bounds in `outer`, for positions from `start` on.
    pub(super) fn bounds_since(&self, start: u64, outer: &Window) -> Bounds {
        let Window { ceiling, least, .. } = self.window;
        Bounds {
            ceiling: if ceiling < outer.ceiling { ceiling.saturating_sub(start) } else { u64::MAX },
            least: if least > outer.least { least.saturating_sub(start) } else { 0 },
        }
    }

    /// For a part that starts at the cursor.
    pub(super) fn impose(&mut self, bounds: Bounds) {
        self.take_the_rest(bounds.ceiling);
        if bounds.least > 0 {
            self.window.least = self.window.least.max(self.position().saturating_add(bounds.least));
        }
    }

    /// How far the cursor is below `ceiling`. It is an error to have passed it.
    #[inline]
    pub(super) fn slack(&mut self, ceiling: u64) -> Result<u64> {
        if self.position() > ceiling && !self.draft {
            self.seen.overran = true;
            return Err(swallowed(ceiling));
        }
        Ok(ceiling.saturating_sub(self.position()))
    }

    /// Whether the last top-level value would, on reading, take bytes that follow it.
    #[cfg(feature = "tokio")]
    pub(crate) fn is_greedy(&self) -> bool {
        self.seen.greedy
    }
}

#[cold]
pub(super) fn swallowed(end: u64) -> Error {
    let end = Hex(end);
    let text = format_args!(
        "the bytes from {end} on follow a `#[rest]` or `#[untagged]` value, which would take \
         them on reading; give that a window with `#[size_prefix]` or `#[size]`"
    );
    Error::new(ErrorKind::Inconsistent, text)
}
