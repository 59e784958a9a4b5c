//! The pieces that stay where a `Layout` says that they lay.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    vec,
    vec::Vec,
};
use core::cell::LazyCell;

use super::{
    super::target::Target,
    cover::Cover,
    piece::{Piece, Place},
};
use crate::base::{
    blob::Blob,
    layout::{Layout, Slot, fingerprint},
};

pub(super) struct Staying<'k> {
    pub(super) starts: Vec<Option<u64>>,
    pub(super) gaps: Vec<(u64, &'k Blob)>,
    /// For each piece, the gap that followed it, if it comes last and has to move.
    pub(super) tails: Vec<&'k Blob>,
    /// The end of all that stays.
    pub(super) end: u64,
}

/// The slot that a piece got in the pass before.
///
/// Alignment or an offset can make it unfit for a slot while it lies there, and fit while it lies
/// elsewhere. So one that keeps changing places gets none.
#[derive(Clone, Copy, Default)]
pub(super) struct Fit {
    slot: Option<u64>,
    changes: u8,
}

impl Fit {
    fn decide(&mut self, slot: Option<u64>) -> Option<u64> {
        if slot != self.slot && self.changes < 5 {
            self.changes += 1;
            self.slot = slot.filter(|_| self.changes < 5);
        }
        self.slot
    }
}

pub(super) fn stay<'k>(
    pieces: &[Piece],
    origin: u64,
    own: &Blob,
    kept: &'k Layout,
    fits: &mut Vec<Fit>,
) -> Staying<'k> {
    fits.resize(pieces.len(), Fit::default());
    let slots = recognise(pieces, origin, kept);
    let content = |number: usize| pieces[number].content(pieces);
    let is_last = |number: &usize| pieces[*number].has(Target::LAST | Target::FROM_END);
    let is_changed = |number: usize| {
        let (slot, len) = (slots[number], content(number).len());
        slot.is_none_or(|slot| {
            slot.len() != len
                || slot.print.is_some_and(|print| print != fingerprint(len, content(number)))
        })
    };
    // Where two would overlap and differ, the first in this order stays.
    let mut order: Vec<usize> = (0..pieces.len()).collect();
    order.sort_by_cached_key(|&number| {
        (is_last(&number), !pieces[number].is_stated(), is_changed(number))
    });
    let (mut cover, mut starts) = (Cover::new(origin, own), vec![None; pieces.len()]);
    for number in order {
        let (bytes, len) = (content(number), content(number).len());
        starts[number] = match pieces[number].place {
            Place::Stated(start) => Some(start),
            _ => fits[number]
                .decide(
                    slots[number]
                        .filter(|slot| len == slot.len() || len < slot.len() && !is_last(&number))
                        .map(|slot| slot.start)
                        .filter(|start| cover.differs(origin + start, bytes).is_none()),
                )
                .map(|start| origin + start),
        };
        if let Some(start) = starts[number] {
            cover.add(start, bytes, Some(number));
        }
    }

    let mut gaps: BTreeMap<u64, &Blob> =
        kept.gaps.iter().map(|gap| (origin + gap.start, &gap.bytes)).collect();
    let mut tails = vec![Blob::EMPTY; pieces.len()];
    let end_of = |starts: &[Option<u64>], gaps: &BTreeMap<u64, &Blob>| {
        let pieces = starts
            .iter()
            .enumerate()
            .filter_map(|(number, start)| Some((*start.as_ref()?, content(number))));
        let gaps = gaps.iter().map(|(start, bytes)| (*start, *bytes));
        pieces.chain(gaps).map(|(start, bytes)| start + bytes.len()).max().unwrap_or(0)
    };
    // What comes last stays only if nothing would come after it that did not before.
    if starts.contains(&None) || Some(end_of(&starts, &gaps).saturating_sub(origin)) != kept.end() {
        for number in (0..pieces.len()).filter(is_last) {
            starts[number] = None;
            let tail = slots[number].and_then(|slot| gaps.remove(&(origin + slot.end)));
            tails[number] = tail.unwrap_or(Blob::EMPTY);
        }
    }
    let end = end_of(&starts, &gaps);
    Staying { starts, gaps: gaps.into_iter().collect(), tails, end }
}

/// The slot that each piece was read from: by its offset, else by its bytes, else by its order.
fn recognise(pieces: &[Piece], origin: u64, kept: &Layout) -> Vec<Option<Slot>> {
    let slots = &kept.slots;
    // Of several with one start, a piece takes the least that it fits.
    let by_start: BTreeMap<(u64, u64), usize> =
        slots.iter().enumerate().map(|(number, slot)| ((slot.start, slot.len()), number)).collect();
    let mut by_print: BTreeSet<(u64, usize)> =
        slots.iter().enumerate().filter_map(|(number, slot)| Some((slot.print?, number))).collect();
    let mut found: Vec<Option<usize>> = vec![None; pieces.len()];
    let mut is_taken = vec![false; slots.len()];
    let suits = |piece: &Piece, slot: usize| match piece.place {
        Place::Free(rule) => rule.reaches(origin + slots[slot].start, piece.has(Target::SIGNED)),
        Place::FromEnd(_) => true,
        Place::Stated(_) => false,
    };
    for (number, piece) in pieces.iter().enumerate() {
        let bytes = piece.content(pieces);
        // Its bytes may have to be fetched.
        let (len, print) = (bytes.len(), LazyCell::new(|| fingerprint(bytes.len(), bytes)));
        let start = match piece.place {
            Place::Stated(start) => Some(start),
            _ => piece.held.filter(|_| !piece.is_from_end()),
        };
        let by_offset = start.and_then(|start| {
            let start = start.checked_sub(origin)?;
            let fitting = by_start.range((start, len)..=(start, u64::MAX)).next();
            Some(*fitting.or(by_start.range((start, 0)..(start, len)).next_back())?.1)
        });
        let in_order = (slots.len() == pieces.len()).then_some(number);
        let is_same = |slot: &usize| slots[*slot].print.is_none_or(|own| own == *print);
        let by_bytes =
            || by_print.range((*print, 0)..=(*print, usize::MAX)).next().map(|own| own.1);
        found[number] = by_offset
            .filter(is_same)
            .or(in_order.filter(|slot| start.is_none() && is_same(slot) && suits(piece, *slot)))
            .or_else(|| by_bytes().filter(|slot| suits(piece, *slot)))
            .or(by_offset);
        if let Some(slot) = found[number] {
            by_print.remove(&(slots[slot].print.unwrap_or(0), slot));
            is_taken[slot] = true;
        }
    }
    for (number, piece) in pieces.iter().enumerate() {
        let after = number.checked_sub(1).map_or(Some(0), |before| Some(found[before]? + 1));
        let drifts = |slot: usize| slots[slot].print.is_some() && suits(piece, slot);
        if found[number].is_none()
            && let Some(slot) =
                after.filter(|slot| is_taken.get(*slot) == Some(&false) && drifts(*slot))
        {
            (found[number], is_taken[slot]) = (Some(slot), true);
        }
    }
    found.into_iter().map(|slot| Some(slots[slot?])).collect()
}
