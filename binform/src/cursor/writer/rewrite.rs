//! Writing a field twice in one place: with stale numbers to find its length, and then for good.
//!
//! The first time is a draft, in which other such fields are written only once.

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
    /// It lies in the first writing of another.
    is_inner: bool,
    checking: bool,
    targets: Targets,
}

impl Writer<'_> {
    /// Nothing is verified until `end_provisional`.
    #[inline]
    pub(crate) fn begin_provisional(&mut self, endian: Endian) -> Provisional {
        let first = self.standing(endian);
        (self.holds, self.draft) = (self.holds + 1, true);
        let (counts, notes) = (self.output.counts(), self.notes());
        (notes.drafts, notes.provisional) = (notes.drafts + 1, true);
        // A check can wait for the second writing, if there is one.
        notes.checking &= counts;
        first
    }

    #[inline]
    fn standing(&mut self, endian: Endian) -> Provisional {
        Provisional {
            start: self.position(),
            end: 0,
            heap: [self.heap(), None],
            #[cfg(feature = "alloc")]
            piece: self.loose_count(),
            window: self.window,
            place: self.place(),
            endian,
            draft: self.draft,
            is_inner: self.notes().provisional,
            checking: self.notes().checking,
            targets: self.targets,
        }
    }

    #[inline]
    pub(crate) fn end_provisional(&mut self, first: Provisional) -> Provisional {
        let notes = self.notes();
        (notes.drafts, notes.provisional) = (notes.drafts - 1, first.is_inner);
        notes.checking = first.checking;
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
        if self.only_counts() || first.is_inner {
            self.release();
            return Ok(());
        }
        let back = self.standing(first.endian);
        self.return_to_start(&first);
        let result = write(self, first.endian);
        let is_same =
            self.position() == first.end && (self.heap() == first.heap[1] || self.is_assembling());
        self.return_to_start(&back);
        self.release();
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
