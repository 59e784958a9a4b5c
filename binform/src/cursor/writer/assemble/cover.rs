//! The bytes of an origin, as parts that do not overlap.

use alloc::{collections::BTreeMap, vec::Vec};

use super::piece::Piece;

/// Each part by its position, with the number of the piece that it is from.
#[derive(Clone)]
pub(super) struct Cover<'p>(BTreeMap<u64, (&'p [u8], Option<usize>)>);

/// Two pieces, or a piece and the origin's own fields, differ at `position`.
pub(super) struct Clash {
    pub(super) position: u64,
    pub(super) later: usize,
    pub(super) earlier: Option<usize>,
}

impl<'p> Cover<'p> {
    pub(super) fn new(origin: u64, own: &'p [u8]) -> Self {
        let mut cover = Self(BTreeMap::new());
        cover.add(origin, own, None);
        cover
    }

    /// With all the pieces, and the first clash among them.
    pub(super) fn of(origin: u64, own: &'p [u8], pieces: &'p [Piece]) -> (Self, Option<Clash>) {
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

    pub(super) fn parts(&self) -> impl Iterator<Item = (u64, &'p [u8], Option<usize>)> {
        self.0.iter().map(|(start, (bytes, number))| (*start, *bytes, *number))
    }

    /// For each part that `bytes` at `start` would overlap: where, its bytes there, and theirs.
    fn overlaps<'b>(
        &self,
        start: u64,
        bytes: &'b [u8],
    ) -> impl Iterator<Item = (u64, &'p [u8], &'b [u8], Option<usize>)> {
        let end = start + bytes.len() as u64;
        let parts = self.0.range(..start).next_back().into_iter().chain(self.0.range(start..end));
        parts.filter_map(move |(&at, &(old, number))| {
            let (from, to) = (at.max(start), end.min(at + old.len() as u64));
            let range = |base: u64| (from - base) as usize..(to - base) as usize;
            (from < to).then(|| (from, &old[range(at)], &bytes[range(start)], number))
        })
    }

    /// The first position at which other bytes lie than these, and whose they are.
    pub(super) fn differs(&self, start: u64, bytes: &[u8]) -> Option<(u64, Option<usize>)> {
        let mut others = self
            .overlaps(start, bytes)
            .filter(|(_, old, new, _)| !core::ptr::eq(*old, *new) && old != new);
        let (from, old, new, number) = others.next()?;
        Some((
            from + old.iter().zip(new).take_while(|(old, new)| old == new).count() as u64,
            number,
        ))
    }

    /// Whether other bytes lie over any of these that is not zero.
    pub(super) fn hides(&self, start: u64, bytes: &[u8]) -> bool {
        let is_lost = |(old, new): (&u8, &u8)| *new != 0 && old != new;
        self.overlaps(start, bytes).any(|(_, old, new, _)| old.iter().zip(new).any(is_lost))
    }

    /// Adds those of the bytes that lie where none do yet.
    pub(super) fn add(&mut self, start: u64, bytes: &'p [u8], number: Option<usize>) {
        let taken =
            self.overlaps(start, bytes).map(|(from, old, ..)| ((from - start) as usize, old.len()));
        let mut free = 0;
        for (from, len) in taken.collect::<Vec<_>>().into_iter().chain([(bytes.len(), 0)]) {
            if free < from {
                self.0.insert(start + free as u64, (&bytes[free..from], number));
            }
            free = from + len;
        }
    }
}
