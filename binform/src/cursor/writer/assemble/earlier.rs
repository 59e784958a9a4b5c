//! Finding a target among the bytes that were written before it.

use alloc::{collections::BTreeMap, vec::Vec};

use super::{
    super::target::Target,
    piece::{Piece, Place},
};
use crate::{
    Error, ErrorKind,
    base::search::{Search, scan},
};

#[derive(Default)]
pub(super) struct Found {
    /// Copies of one pointer must agree, since a target that holds one is found by its bytes.
    known: BTreeMap<(Option<u64>, Vec<u8>), u64>,
    /// How far the last had moved. After an edit, most have moved as far.
    moved: u64,
    search: Search,
}

impl Found {
    /// Where `bytes` lie in `own`, which starts at `origin`.
    pub(super) fn find(
        &mut self,
        own: &[u8],
        origin: u64,
        piece: &Piece,
        bytes: &[u8],
    ) -> Option<u64> {
        let is_at = |start: &u64| {
            let rest =
                usize::try_from(start.wrapping_sub(origin)).ok().and_then(|at| own.get(at..));
            rest.is_some_and(|rest| !rest.is_empty() && rest.starts_with(bytes))
        };
        let rule = match piece.place {
            Place::Free(rule) => rule,
            Place::Stated(start) => return Some(start).filter(is_at),
            Place::FromEnd(_) => return None,
        };
        let suits = |start: &u64| is_at(start) && rule.reaches(*start, piece.has(Target::SIGNED));
        let key = (piece.held, bytes.to_vec());
        let likely = [
            self.known.get(&key).copied(),
            piece.held,
            piece.held.map(|held| held.wrapping_add(self.moved)),
        ];
        let start = likely.into_iter().flatten().find(suits).or_else(|| {
            let suits = &|at: usize| suits(&(origin + at as u64));
            // A hole may have been filled since the search has seen it.
            let found = self.search.find(own, bytes, suits).or_else(|| scan(own, 0, bytes, suits));
            found.map(|at| origin + at as u64)
        })?;
        self.moved = piece.held.map_or(self.moved, |held| start.wrapping_sub(held));
        self.known.insert(key, start);
        Some(start)
    }
}

#[cold]
pub(super) fn missing() -> Error {
    let text = "the target points back, but no earlier bytes are equal to it; store it in place";
    Error::of(ErrorKind::Inconsistent, text)
}
