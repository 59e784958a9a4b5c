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
}

impl Window {
    #[inline]
    pub(crate) const fn starting(start: u64) -> Self {
        Self { start, end: u64::MAX, ceiling: u64::MAX }
    }
}

/// What was written in a window.
#[derive(Clone, Copy)]
pub struct Content {
    pub len: u64,
    /// The most padding that would not be read back as content.
    pub(crate) slack: u64,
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
        if size == u64::MAX && self.window.ceiling != u64::MAX {
            result = result.and_then(|()| self.reach_end(self.window));
        }
        self.close_window(outer, result)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_window(&mut self, outer: Window, result: Result<()>) -> Result<Content> {
        let (inner, position) = (self.swap_window(outer), self.position());
        result?;
        let slack = match inner.ceiling {
            u64::MAX => u64::MAX,
            ceiling => self.slack(ceiling)?,
        };
        Ok(Content { len: position.wrapping_sub(inner.start), slack })
    }

    #[inline]
    pub(super) fn swap_window(&mut self, window: Window) -> Window {
        // Field by field, because a wide load would wait for the narrow stores just made.
        Window {
            start: replace(&mut self.window.start, window.start),
            end: replace(&mut self.window.end, window.end),
            ceiling: replace(&mut self.window.ceiling, window.ceiling),
        }
    }

    /// Notes that the value just written will, on reading, take all that is left but `slack` bytes.
    #[inline]
    pub(crate) fn take_the_rest(&mut self, slack: u64) {
        self.window.ceiling = self.window.ceiling.min(self.position().saturating_add(slack));
    }

    /// The ceiling that a part has put on its window, from its `start`, if that is below `outer`.
    pub(super) fn ceiling_since(&self, start: u64, outer: u64) -> u64 {
        match self.window.ceiling {
            own if own < outer => own.saturating_sub(start),
            _ => u64::MAX,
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
