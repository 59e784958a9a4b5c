//! Targets whose stated offsets overlap or run backwards.
//!
//! The origin is written once more, with each target set aside, and they are merged in order of
//! position. They may overlap each other and the origin's own fields, but only with equal bytes.

use alloc::{boxed::Box, format, vec, vec::Vec};

use super::{
    Body, Output, Writer,
    draft::Restart,
    layout::{Layout, Plan, Targets},
    target::Target,
};
use crate::{Error, ErrorKind, Result};

#[derive(Default)]
pub(super) struct Tangle {
    pieces: Vec<Piece>,
    /// How many targets have come up.
    count: usize,
    /// The target with this number fails with this error, whose path then names it.
    trap: Option<(usize, Error)>,
}

struct Piece {
    start: u64,
    bytes: Vec<u8>,
    number: usize,
    is_auto: bool,
    /// Where the target itself starts, after any fill.
    target: u64,
}

/// Two pieces, or a piece and the own fields, differ at `position`.
struct Clash<'p> {
    position: u64,
    later: &'p Piece,
    earlier: Option<&'p Piece>,
}

impl Piece {
    fn end(&self) -> u64 {
        self.start + self.bytes.len() as u64
    }
}

impl Writer<'_> {
    fn tangle(&mut self) -> Option<&mut Tangle> {
        self.layout.as_mut()?.tangle.as_deref_mut()
    }

    pub(super) fn is_untangling(&self) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.tangle.is_some())
    }

    /// The bytes of a target that are not in the output yet.
    pub(crate) fn loose_target(&self, start: u64, end: u64) -> Option<&[u8]> {
        self.layout.as_ref()?.tangle.as_ref()?.pieces.iter().rev().find_map(|piece| {
            let index = |at: u64| usize::try_from(at.checked_sub(piece.start)?).ok();
            piece.bytes.get(index(start)?..index(end)?)
        })
    }

    /// How many targets have been set aside.
    pub(crate) fn loose_count(&self) -> usize {
        let tangle = self.layout.as_ref().and_then(|layout| layout.tangle.as_ref());
        tangle.map_or(0, |tangle| tangle.pieces.len())
    }

    /// The origin's bytes, with only `own`, which lies at `start`, and the targets from `first` on.
    pub(crate) fn with_loose(
        &self,
        own: &[u8],
        start: u64,
        first: usize,
    ) -> Option<(Vec<u8>, u64)> {
        let layout = self.layout.as_ref()?;
        let pieces = layout.tangle.as_ref()?.pieces.get(first..).filter(|new| !new.is_empty())?;
        let parts =
            pieces.iter().map(|piece| (piece.start, &piece.bytes[..])).chain([(start, own)]);
        let parts = parts.map(|(start, bytes)| ((start - layout.origin) as usize, bytes));
        let mut all = vec![0; parts.clone().map(|(start, bytes)| start + bytes.len()).max()?];
        parts.for_each(|(start, bytes)| all[start..][..bytes.len()].copy_from_slice(bytes));
        Some((all, layout.origin))
    }

    pub(super) fn set_aside(&mut self, start: u64, target: &Target, body: Body<'_>) -> Result<()> {
        let heap = self.layout.as_ref().map_or(0, |layout| layout.heap.max(layout.floor));
        let Some(tangle) = self.tangle() else { return Ok(()) };
        let number = tangle.count;
        tangle.count += 1;
        if let Some((_, error)) = tangle.trap.take_if(|trap| trap.0 == number) {
            return Err(error);
        }
        // Zeros before a target are left to the merge, since another target may lie in them.
        let (from, fill) = match *target {
            Target::Next { fill: fill @ 1.., .. } => (heap, fill),
            _ => (start, 0),
        };
        let bytes = self.apart(from, &mut |writer| {
            writer.repeat(fill, start - from)?;
            body(writer)
        })?;
        let is_auto = matches!(target, Target::Next { .. });
        let piece = Piece { start: from, bytes, number, is_auto, target: start };
        self.claim(piece.end());
        if let Some(tangle) = self.tangle() {
            tangle.pieces.push(piece);
        }
        Ok(())
    }

    /// Writes an origin from its start, and leaves the cursor at its end.
    pub(super) fn untangle(
        &mut self,
        again: &Restart,
        plan: &mut Plan,
        body: Body<'_>,
    ) -> Result<()> {
        loop {
            let (mut bytes, mut pieces) = self.gather(again, plan, None, body)?;
            pieces.sort_by_key(|piece| piece.start);
            let clash = match merge(again.position, &mut bytes, &pieces) {
                Some(clash) => clash,
                None => return self.put(&bytes),
            };
            let stated = pieces.iter().filter(|piece| !piece.is_auto);
            let floor = stated.map(|piece| piece.end() - again.position).max();
            let can_move = clash.later.is_auto || clash.earlier.is_some_and(|piece| piece.is_auto);
            if !can_move || floor <= plan.floor {
                if self.draft {
                    return self.put(&bytes);
                }
                return Err(self.explain(again, plan, &clash, body));
            }
            plan.floor = floor;
            again.apply(self)?;
        }
    }

    /// The origin's own fields, and its targets.
    fn gather(
        &mut self,
        start: &Restart,
        plan: &mut Plan,
        trap: Option<(usize, Error)>,
        body: Body<'_>,
    ) -> Result<(Vec<u8>, Vec<Piece>)> {
        let tangle = Some(Box::new(Tangle { trap, ..Tangle::default() }));
        self.layout = Some(Layout { tangled: true, tangle, ..Layout::new(start, plan) });
        let end = start.position + plan.own;
        let own =
            self.apart(start.position, &mut |writer| writer.place_targets(end, body).map(drop))?;
        plan.own = own.len() as u64;
        Ok((
            own,
            self.tangle().map(|tangle| core::mem::take(&mut tangle.pieces)).unwrap_or_default(),
        ))
    }

    /// Runs into each side of the clash again, which is how an error gets a path.
    #[cold]
    fn explain(
        &mut self,
        start: &Restart,
        plan: &mut Plan,
        clash: &Clash<'_>,
        body: Body<'_>,
    ) -> Error {
        let earlier = clash.earlier.map(|piece| {
            let trap = Some((piece.number, Error::of(ErrorKind::Inconsistent, "")));
            start.apply(self).and_then(|()| self.gather(start, plan, trap, body)).err()
        });
        let earlier = earlier.unwrap_or_else(|| {
            let mut room = vec![0; (clash.position - start.position) as usize];
            let mut short = Writer::over(Output::fixed(&mut room, start.position));
            (short.window, short.limits, short.nesting) = (start.window, self.limits, self.nesting);
            short.origin_at = self.origin_at;
            (short.endian, short.draft, short.targets) = (self.endian, true, Targets::Skip);
            body(&mut short).err()
        });
        let other = earlier.map(|error| format!("{}", error.path())).unwrap_or_default();
        let other = other.trim_start_matches('.');
        let offset = clash.later.target - start.position;
        let text = format!(
            "the `#[at]` target at offset {offset:#x} overlaps `{other}`, whose bytes differ; \
             move it, or mark its offset `#[auto]`"
        );
        let trap = Some((clash.later.number, Error::of(ErrorKind::Inconsistent, &text)));
        let later = start.apply(self).and_then(|()| self.gather(start, plan, trap, body));
        later.err().unwrap_or_else(|| Error::of(ErrorKind::Inconsistent, &text))
    }
}

/// Adds sorted `pieces` to the `bytes` that start at `origin`, and returns the first clash.
fn merge<'p>(origin: u64, bytes: &mut Vec<u8>, pieces: &'p [Piece]) -> Option<Clash<'p>> {
    let (own_end, mut clash) = (origin + bytes.len() as u64, None);
    for later in pieces {
        let start = (later.start - origin) as usize;
        bytes.resize(bytes.len().max(start), 0);
        let (old, new) = later.bytes.split_at(later.bytes.len().min(bytes.len() - start));
        if clash.is_none()
            && let Some(index) = old.iter().zip(&bytes[start..]).position(|(a, b)| a != b)
        {
            let position = later.start + index as u64;
            let earlier =
                pieces.iter().find(|piece| (piece.start..piece.end()).contains(&position));
            clash =
                Some(Clash { position, later, earlier: earlier.filter(|_| position >= own_end) });
        }
        bytes.extend_from_slice(new);
    }
    clash
}
