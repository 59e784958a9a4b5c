//! Writing a field twice in one place: with stale numbers to find its length, and then for good.
//!
//! The first time is a draft, in which other such fields are written only once.

use super::{Window, Writer, layout::Targets, notes::Place};
use crate::{Endian, Error, ErrorKind, Result, base::trace::Site};

/// The notes on fields that are written twice. They hold for one output only.
#[derive(Clone, Copy, Default)]
pub(super) struct Rewriting {
    /// The bytes at hand will be written again, and only their number matters.
    pub(super) is_first: bool,
    /// How many parts had been entered when the outermost of those fields began.
    pub(super) since: Option<u64>,
}

/// Where a field and its targets were written.
#[derive(Clone, Copy)]
pub struct Provisional {
    start: u64,
    end: u64,
    /// The heap before and after it.
    heap: [Option<u64>; 2],
    /// The number of its first target, in an assembly.
    piece: usize,
    window: Window,
    place: Place,
    endian: Endian,
    draft: bool,
    around: Rewriting,
    /// The `since` in it.
    since: Option<u64>,
    checking: bool,
    targets: Targets,
}

impl Writer<'_> {
    /// Nothing is verified until `end_provisional`.
    #[inline]
    pub(crate) fn begin_provisional(&mut self, endian: Endian) -> Provisional {
        let first = self.standing(endian);
        self.hold();
        self.draft = true;
        let (counts, notes) = (self.output.counts(), self.notes());
        (notes.drafts, notes.first_writings) = (notes.drafts + 1, notes.first_writings + 1);
        notes.rewriting = Rewriting { is_first: true, since: first.since };
        // A check can wait for the second writing, if there is one.
        notes.checking &= counts;
        first
    }

    #[inline]
    fn standing(&mut self, endian: Endian) -> Provisional {
        let (around, entered) = (self.notes().rewriting, self.notes().entered);
        Provisional {
            start: self.position(),
            end: 0,
            heap: [self.heap(), None],
            piece: self.loose_count(),
            window: self.window,
            place: self.place(),
            endian,
            draft: self.draft,
            around,
            since: around.since.or(Some(entered)),
            checking: self.notes().checking,
            targets: self.targets,
        }
    }

    #[inline]
    pub(crate) fn end_provisional(&mut self, first: Provisional) -> Provisional {
        let notes = self.notes();
        (notes.drafts, notes.first_writings) = (notes.drafts - 1, notes.first_writings - 1);
        (notes.rewriting, notes.checking) = (first.around, first.checking);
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
        if self.only_counts() || first.around.is_first {
            self.release();
            return Ok(());
        }
        let back = self.standing(first.endian);
        self.return_to_start(&first);
        self.notes().rewriting.since = first.since;
        let result = write(self, first.endian);
        self.notes().rewriting.since = back.around.since;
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
        self.return_to_targets(of.heap[0], of.piece);
    }

    /// Sets where the next target goes, and its number in an assembly.
    pub(super) fn return_to_targets(&mut self, heap: Option<u64>, piece: usize) {
        #[cfg(feature = "alloc")]
        if let Some(assembly) = self.assembly() {
            assembly.count = piece;
        }
        let _ = piece;
        if let (Some(layout), Some(heap)) = (&mut self.layout, heap) {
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
