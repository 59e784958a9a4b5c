//! The bytes of a part, kept so that a later pass need not write its fields.

use super::{Seen, Window, Writer, window::Bounds};
use crate::{Result, base::blob::Blob};

pub(super) struct Written {
    len: u64,
    /// None if they were only counted.
    bytes: Blob,
    bounds: Bounds,
    /// The end that it tells for its window, from its own start.
    end: Option<u64>,
    seen: Seen,
}

impl Writer<'_> {
    /// The part that ends at the cursor, and began at `start` in the window `before`.
    pub(super) fn written_since(&mut self, start: u64, before: Window) -> Result<Written> {
        Ok(Written {
            len: self.position().saturating_sub(start),
            bytes: match self.output.counts() {
                true => Blob::default(),
                false => self.output.copy(start..self.position())?,
            },
            bounds: self.bounds_since(start, &before),
            end: (self.window.end != before.end).then(|| self.window.end.saturating_sub(start)),
            seen: self.seen,
        })
    }

    pub(super) fn put_written(&mut self, written: &Written) -> Result<()> {
        self.impose(written.bounds);
        if let Some(end) = written.end {
            self.window.end = self.position().saturating_add(end);
        }
        let Seen { stale, trial, positional, .. } = written.seen;
        self.seen = Seen { stale, trial, positional, ..self.seen };
        match self.output.counts() {
            true => self.count(written.len),
            false => self.put_blob(&written.bytes),
        }
    }
}
