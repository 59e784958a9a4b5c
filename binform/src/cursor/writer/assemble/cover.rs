//! The bytes of an origin, as parts that do not overlap.

use alloc::{collections::BTreeMap, vec::Vec};

use super::piece::Piece;
use crate::base::blob::{Blob, Run};

/// Each part by its position, with the number of the piece that it is from.
pub(super) struct Cover<'p>(BTreeMap<u64, (Run<'p>, Option<usize>)>);

/// Two pieces, or a piece and the origin's own fields, differ at `position`.
pub(super) struct Clash {
    pub(super) position: u64,
    pub(super) later: usize,
    pub(super) earlier: Option<usize>,
}

impl<'p> Cover<'p> {
    pub(super) fn new(origin: u64, own: &'p Blob) -> Self {
        let mut cover = Self(BTreeMap::new());
        cover.add(origin, own, None);
        cover
    }

    /// With all the pieces, and the first clash among them.
    pub(super) fn of(origin: u64, own: &'p Blob, pieces: &'p [Piece]) -> (Self, Option<Clash>) {
        let mut order: Vec<usize> = (0..pieces.len()).collect();
        order.sort_by_key(|&number| pieces[number].start);
        let (mut cover, mut clash) = (Self::new(origin, own), None);
        for later in order {
            let (start, bytes) = (pieces[later].start, pieces[later].content(pieces));
            let found = || cover.differs(start, bytes);
            clash = clash
                .or_else(|| found().map(|(position, earlier)| Clash { position, later, earlier }));
            cover.add(start, bytes, Some(later));
        }
        (cover, clash)
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = (u64, Run<'p>, Option<usize>)> {
        self.0.iter().map(|(start, (run, number))| (*start, *run, *number))
    }

    /// For each part that `new` at `start` would overlap: where, its bytes there, and the new ones.
    fn overlaps<'b>(
        &self,
        start: u64,
        new: Run<'b>,
    ) -> impl Iterator<Item = (u64, Run<'p>, Run<'b>, Option<usize>)> {
        let end = start + new.len();
        let parts = self.0.range(..start).next_back().into_iter().chain(self.0.range(start..end));
        parts.filter_map(move |(&at, &(old, number))| {
            let (from, to) = (at.max(start), end.min(at + old.len()));
            let range = |base: u64| from - base..to - base;
            (from < to).then(|| (from, old.slice(range(at)), new.slice(range(start)), number))
        })
    }

    /// The first position at which other bytes lie than these, and whose they are.
    pub(super) fn differs(&self, start: u64, bytes: &Blob) -> Option<(u64, Option<usize>)> {
        self.mismatch(start, bytes, |_| true)
    }

    /// Whether other bytes lie over any of these that is not zero.
    pub(super) fn hides(&self, start: u64, bytes: &Blob) -> bool {
        self.mismatch(start, bytes, |byte| byte != 0).is_some()
    }

    fn mismatch(
        &self,
        start: u64,
        bytes: &Blob,
        counts: fn(u8) -> bool,
    ) -> Option<(u64, Option<usize>)> {
        let mut overlaps = bytes.runs().flat_map(|(at, run)| self.overlaps(start + at, run));
        overlaps
            .find_map(|(from, old, new, number)| Some((from + new.mismatch(old, counts)?, number)))
    }

    /// Adds those of the bytes that lie where none do yet.
    pub(super) fn add(&mut self, start: u64, bytes: &'p Blob, number: Option<usize>) {
        for (start, run) in bytes.runs().map(|(at, run)| (start + at, run)) {
            let taken = self.overlaps(start, run).map(|(from, old, ..)| (from - start, old.len()));
            let mut free = 0;
            for (from, len) in taken.collect::<Vec<_>>().into_iter().chain([(run.len(), 0)]) {
                if free < from {
                    self.0.insert(start + free, (run.slice(free..from), number));
                }
                free = from + len;
            }
        }
    }
}
