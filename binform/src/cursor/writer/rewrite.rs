//! Writing a field twice in one place: with stale numbers to find its length, and then for good.

use core::mem::replace;

use super::{Window, Writer, layout::Targets, notes::Place};
use crate::{Endian, Error, ErrorKind, Result, base::trace::Site};

/// Where a field and its targets were written.
#[derive(Clone, Copy)]
pub struct Provisional {
    start: u64,
    end: u64,
    /// The heap before and after it.
    heap: [Option<u64>; 2],
    /// The number of its first target, in an assembly.
    #[cfg(feature = "alloc")]
    piece: usize,
    window: Window,
    place: Place,
    endian: Endian,
    draft: bool,
    targets: Targets,
}

impl Writer<'_> {
    /// Nothing is verified until `end_provisional`.
    #[inline]
    pub(crate) fn begin_provisional(&mut self, endian: Endian) -> Provisional {
        self.holds += 1;
        Provisional {
            start: self.position(),
            end: 0,
            heap: [self.heap(), None],
            #[cfg(feature = "alloc")]
            piece: self.loose_count(),
            window: self.window,
            place: self.place(),
            endian,
            draft: replace(&mut self.draft, true),
            targets: self.targets,
        }
    }

    #[inline]
    pub(crate) fn end_provisional(&mut self, first: Provisional) -> Provisional {
        // A target in it may have turned the whole pass into a draft.
        let is_tangled = self.layout.as_ref().is_some_and(|layout| layout.tangled);
        self.draft =
            first.draft || self.targets != first.targets || is_tangled && !self.is_assembling();
        Provisional { end: self.position(), heap: [first.heap[0], self.heap()], ..first }
    }

    #[inline]
    pub(crate) fn rewrite(
        &mut self,
        first: Provisional,
        site: Site,
        write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
    ) -> Result<()> {
        if self.draft && self.output.counts() {
            self.release();
            return Ok(());
        }
        let back = self.begin_provisional(first.endian);
        self.draft = back.draft;
        self.return_to_start(&first);
        let result = write(self, first.endian);
        let is_same =
            self.position() == first.end && (self.heap() == first.heap[1] || self.is_assembling());
        self.return_to_start(&back);
        self.holds = self.holds.saturating_sub(2);
        match result {
            _ if self.draft => Ok(()),
            Ok(()) if !is_same => Err(resized().in_field(site, first.start)),
            result => result,
        }
    }

    fn return_to_start(&mut self, of: &Provisional) {
        self.output.revisit(of.start);
        self.window = of.window;
        self.return_to(of.place);
        #[cfg(feature = "alloc")]
        if let Some(assembly) = self.assembly() {
            assembly.count = of.piece;
        }
        if let (Some(layout), Some(heap)) = (&mut self.layout, of.heap[0]) {
            layout.heap = heap;
        }
    }
}

#[cold]
fn resized() -> Error {
    let text = "its length changes when its `#[auto]` members are filled in, which would move what \
                they describe; give them types of fixed size";
    Error::of(ErrorKind::Inconsistent, text)
}
