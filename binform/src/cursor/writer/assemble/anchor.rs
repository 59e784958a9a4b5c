//! Offsets that follow the bytes that they point into.

use alloc::collections::BTreeMap;
use core::ops::RangeInclusive;

use super::super::Writer;

/// For each start that an anchor had: its end then, and its start now.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Anchors(BTreeMap<u64, (u64, u64)>);

impl Anchors {
    /// Whether offsets that went by `guess` are right.
    pub(super) fn agrees(&self, guess: &Self) -> bool {
        self == guess || guess.0.is_empty() && self.0.iter().all(|(was, (_, now))| was == now)
    }
}

impl Writer<'_> {
    /// Notes that the bytes which lay at the offsets `was` now start at the cursor.
    pub(crate) fn anchor(&mut self, was: RangeInclusive<u64>) {
        self.seen.positional = true;
        let (position, counts) = (self.position(), self.output.counts());
        if let Some(layout) = self.layout.as_mut().filter(|_| !counts)
            && let Some(assembly) = layout.assembly.as_mut()
        {
            assembly.anchors.0.insert(*was.start(), (*was.end(), position - layout.origin));
        }
    }

    /// Where the byte that lay at `offset` lies now, as far as this pass knows.
    pub(crate) fn follow(&mut self, offset: u64) -> u64 {
        self.require_assembly();
        let Some(assembly) = self.assembly() else { return offset };
        assembly.is_uncertain = true;
        match assembly.guess.anchors.0.range(..=offset).next_back() {
            Some((start, (end, now))) if offset <= *end => now.saturating_add(offset - start),
            _ => offset,
        }
    }
}
