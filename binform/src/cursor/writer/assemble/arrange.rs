//! Deciding where the pieces of an origin go.

use alloc::{vec, vec::Vec};

use super::{
    super::{layout::Plan, target::Target},
    piece::{Piece, Place},
    stay::{Fit, Staying, stay},
};
use crate::base::blob::Blob;

pub(super) struct Arrangement<'k> {
    pub(super) starts: Vec<u64>,
    /// The bytes that a `Layout` keeps, each with its position.
    pub(super) gaps: Vec<(u64, &'k Blob)>,
    pub(super) end: u64,
}

pub(super) fn arrange<'k>(
    pieces: &[Piece],
    origin: u64,
    own: &Blob,
    plan: &Plan<'k>,
    takes_rest: bool,
    fits: &mut Vec<Fit>,
) -> Arrangement<'k> {
    let Staying { starts, mut gaps, tails, end } = match plan.kept {
        Some(kept) => stay(pieces, origin, own, kept, fits),
        None => Staying {
            starts: vec![None; pieces.len()],
            gaps: Vec::new(),
            tails: Vec::new(),
            end: 0,
        },
    };
    let len = |piece: &Piece| piece.content(pieces).len();
    let floor = origin.saturating_add(plan.floor.unwrap_or(0));
    let (mut end, mut last) = (end.max(origin + own.len()), Vec::new());
    let mut placed: Vec<u64> = Vec::with_capacity(pieces.len());
    for (number, (piece, kept)) in pieces.iter().zip(starts).enumerate() {
        let twin = piece.twin.and_then(|twin| placed.get(twin).copied());
        let start = match (kept.or(twin.filter(|start| piece.can_lie_at(*start))), piece.place) {
            (Some(start), _) | (_, Place::Stated(start)) => start,
            (_, Place::Free(rule)) if !piece.has(Target::LAST) => rule.first(end.max(floor)),
            _ => {
                last.push(number);
                placed.push(0);
                continue;
            }
        };
        end = end.max(start.saturating_add(len(piece)));
        placed.push(start);
    }

    // A gap that followed one of these goes along with it.
    let tail = |number: usize| tails.get(number).copied().unwrap_or(Blob::EMPTY);
    let (mut distance, mut distances) = (0_u64, Vec::new());
    for &number in &last {
        distance = distance.saturating_add(len(&pieces[number]) + tail(number).len());
        if let Place::FromEnd(least) = pieces[number].place {
            distance = distance.max(least);
        }
        distances.push(distance);
    }
    for (index, &number) in last.iter().enumerate().rev() {
        if let Place::Free(rule) = pieces[number].place {
            end = rule.first(end);
        }
        placed[number] = end;
        gaps.push((end.saturating_add(len(&pieces[number])), tail(number)));
        let next = index.checked_sub(1).map_or(0, |next| distances[next]);
        end = end.saturating_add(distances[index] - next);
    }
    // Reading would stop before gaps that nothing follows.
    if !takes_rest {
        let ends =
            pieces.iter().zip(&placed).map(|(piece, start)| start.saturating_add(len(piece)));
        end = ends.fold(origin + own.len(), u64::max);
    }
    Arrangement { starts: placed, gaps, end }
}
