//! One target of an assembly: writing it apart, sharing it, and finding its bytes again.

use alloc::{vec, vec::Vec};
use core::mem::replace;

use super::{
    super::{
        Output, Writer,
        layout::Targets,
        output::Parked,
        target::{Rule, Target},
    },
    Assembly,
};
use crate::{Error, ErrorKind, Result, base::blob::Blob};

pub(super) struct Piece {
    /// Where it was taken to lie.
    pub(super) start: u64,
    /// Empty if it has a twin.
    pub(super) bytes: Blob,
    /// An earlier piece with the same bytes, whose place it may share.
    pub(super) twin: Option<usize>,
    has_twins: bool,
    pub(super) place: Place,
    /// Where its `#[auto]` offset says that it lay.
    pub(super) held: Option<u64>,
    pub(super) fill: u8,
    pub(super) manner: u8,
    /// Once it is written, its offset and the number of the piece after those inside it.
    outcome: Option<(i64, usize)>,
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    Stated(u64),
    Free(Rule),
    /// At least so far before the end.
    FromEnd(u64),
}

/// A piece that is being written, with what it has interrupted.
pub(super) struct Open {
    number: usize,
    pub(super) outer: Parked,
    heap: u64,
    /// Neither an earlier pass nor its offset has told its start.
    is_new: bool,
    provisional: bool,
}

impl Piece {
    pub(super) fn has(&self, manner: u8) -> bool {
        self.manner & manner != 0
    }

    pub(super) fn is_stated(&self) -> bool {
        matches!(self.place, Place::Stated(_))
    }

    pub(super) fn is_from_end(&self) -> bool {
        self.has(Target::FROM_END)
    }

    pub(super) fn content<'p>(&'p self, all: &'p [Piece]) -> &'p Blob {
        &self.twin.map_or(self, |twin| &all[twin]).bytes
    }

    /// Whether it can share a place with its twin.
    pub(super) fn can_lie_at(&self, position: u64) -> bool {
        matches!(self.place, Place::Free(rule)
            if rule.reaches(position, self.has(Target::SIGNED)) && rule.is_aligned(position))
    }
}

impl Writer<'_> {
    /// Sets the output aside for a target, and says where that is taken to start.
    pub(in super::super) fn begin_piece(&mut self, target: &Target) -> Result<u64> {
        let Some(layout) = &mut self.layout else { return Ok(0) };
        let (base, origin, heap) = (self.origin_at, layout.origin, layout.heap);
        let stated = target.stated(base, origin);
        let held = stated
            .as_ref()
            .ok()
            .copied()
            .filter(|_| target.is_auto && target.offset != target.null);
        let place = match target.is_auto {
            true if target.has(Target::FROM_END) => Place::FromEnd(0),
            false if target.has(Target::FROM_END) => {
                Place::FromEnd(target.offset.length(target.line.2)?)
            }
            // It is verified, once what it counts from has its place.
            false if target.has(Target::LAST) => Place::Free(target.rule(0, layout)?),
            true => Place::Free(target.rule(base, layout)?),
            false => Place::Stated(stated?),
        };
        let free = heap.max(layout.floor);
        let Some(assembly) = layout.assembly.as_mut() else { return Ok(0) };
        let number = assembly.count;
        // Equal targets have equal targets of their own, and the same bytes only if those are shared.
        let parent = assembly.open.last().map(|open| &assembly.pieces[open.number]);
        let manner = target.manner | parent.map_or(0, |parent| parent.manner & Target::SHARE);
        let again = assembly.pieces.get(number);
        let held = again.map_or(held, |first| first.held);
        let guessed = assembly.guess.starts.get(number).map(|start| origin.saturating_add(*start));
        let is_likely = |held: &u64| match target.has(Target::BACK) {
            true => *held < free,
            false => assembly.is_kept && !target.has(Target::FROM_END),
        };
        let known = guessed.or(held.filter(is_likely));
        // One that holds no offset most likely lay where the target of its number did.
        let slot = assembly.slots.get(number).filter(|_| held.is_none());
        let slot = slot.map(|start| origin.saturating_add(*start)).filter(is_likely);
        let start = match place {
            Place::Stated(start) => start,
            Place::Free(rule) => known.or(slot).unwrap_or(rule.first(free)),
            Place::FromEnd(_) => {
                let held = || assembly.guess.end?.checked_sub(target.offset.narrow()?);
                known.or_else(|| origin.checked_add(held()?)).unwrap_or(free)
            }
        };
        if let Some((_, error)) = assembly.trap.take_if(|trap| trap.0 == number) {
            return Err(error.at(start));
        }
        if start > i64::MAX as u64 {
            self.charge_fill(start)?;
            return Err(Error::of(ErrorKind::DoesNotFit, "the output is too long"));
        }
        let (bytes, fill) = (Blob::default(), target.fill);
        let piece = Piece {
            start,
            bytes,
            twin: None,
            has_twins: false,
            place,
            held,
            fill,
            manner,
            outcome: None,
        };
        match assembly.pieces.get_mut(number) {
            Some(first) => (first.start, first.place) = (start, place),
            None => assembly.pieces.push(piece),
        }
        assembly.count += 1;
        assembly.is_uncertain |= manner >= Target::SHARE;
        let outer = replace(&mut self.output, Output::growing(Vec::new(), start)).park();
        // Whether it is shared depends on its bytes, and not only on their number.
        let notes = self.notes.get_or_insert_with(Default::default);
        let provisional = notes.rewriting.is_first;
        notes.rewriting.is_first &= manner & Target::SHARE == 0;
        assembly.open.push(Open { number, outer, heap, is_new: known.is_none(), provisional });
        Ok(start)
    }

    /// Takes the bytes of the piece that is open, and gives its offset.
    #[inline(never)]
    pub(in super::super) fn end_piece(&mut self, result: Result<()>) -> Result<i64> {
        let (base, draft) = (self.origin_at, self.draft);
        let Some(layout) = &mut self.layout else { return Ok(0) };
        let Some(assembly) = layout.assembly.as_mut() else { return Ok(0) };
        let Some(Open { number, outer, heap, is_new, provisional }) = assembly.open.pop() else {
            return Ok(0);
        };
        self.notes.get_or_insert_with(Default::default).rewriting.is_first = provisional;
        let mut output = replace(&mut self.output, outer.resume());
        let mut start = assembly.pieces[number].start;
        let bytes = result.and_then(|()| output.take_blob()).map_err(|error| error.at(start))?;
        let (len, guessed) = (bytes.len(), start);
        if assembly.pieces[number].has(Target::BACK) {
            let mut wanted = vec![0; len as usize];
            bytes.read(0, &mut wanted)?;
            let cursor = self.output.position();
            let own = assembly.open.first_mut().map(|open| open.outer.before_cursor());
            let own = own.or_else(|| self.output.before_cursor()).unwrap_or_default();
            let piece = &mut assembly.pieces[number];
            // It may have lain over bytes that are not final yet. The cover compares them later.
            let kept = piece.held.filter(|held| assembly.is_kept && *held < cursor);
            start = match assembly.earlier.find(own, layout.origin, piece, &wanted).or(kept) {
                Some(start) => start,
                None if draft => layout.origin,
                None => return Err(super::earlier::missing()),
            };
            (piece.start, piece.place, piece.bytes, layout.heap) =
                (start, Place::Stated(start), bytes, heap);
        } else if let Some(twin) = assembly.keep(number, bytes)?.filter(|_| is_new) {
            (start, assembly.pieces[number].start, layout.heap) = (twin, twin, heap);
        } else {
            layout.heap = layout.heap.max(start + len);
        }
        assembly.has_moved |= start != guessed;
        let offset = match assembly.pieces[number].place {
            Place::FromEnd(least) => {
                let end = assembly.guess.end.map(|end| layout.origin + end);
                end.map_or(len.max(least), |end| end.saturating_sub(start)) as i64
            }
            _ => start.wrapping_sub(base) as i64,
        };
        assembly.pieces[number].outcome = Some((offset, assembly.count));
        Ok(offset)
    }

    /// Passes over a shared piece that a holder comes to again in a draft, and gives its offset.
    /// Both writings need its true bytes, so holders in such pieces would double at each level.
    #[inline(never)]
    pub(in super::super) fn skip_shared(&mut self) -> Option<i64> {
        let notes = self.notes.as_mut().filter(|notes| notes.drafts > 0 && !notes.checking)?;
        let assembly = self.layout.as_mut()?.assembly.as_mut()?;
        let piece = assembly.pieces.get(assembly.count).filter(|piece| piece.has(Target::SHARE))?;
        let offset;
        (offset, assembly.count) = piece.outcome.filter(|_| self.targets == Targets::Place)?;
        notes.next_key(true);
        Some(offset)
    }

    pub(in super::super) fn is_assembling(&self) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.assembly.is_some())
    }

    /// Whether the origin's targets keep the places that they were read from.
    pub(crate) fn keeps_places(&mut self) -> bool {
        self.assembly().is_some_and(|assembly| assembly.is_kept)
    }

    fn pieces(&self) -> &[Piece] {
        let assembly = self.layout.as_ref().and_then(|layout| layout.assembly.as_ref());
        assembly.map_or(&[], |assembly| &assembly.pieces)
    }

    /// The target that is not in the output yet and has these bytes, with its position.
    pub(crate) fn loose_target(&self, start: u64, end: u64) -> Option<(&Blob, u64)> {
        let all = self.pieces().iter().rev();
        all.map(|piece| (piece.content(self.pieces()), piece.start))
            .find(|(bytes, at)| *at <= start && start <= end && end - at <= bytes.len())
    }

    /// Bytes to change in the target of this number, which is not in the output yet.
    pub(crate) fn loose_bytes(
        &mut self,
        number: usize,
        start: u64,
        len: usize,
    ) -> Option<&mut [u8]> {
        let piece = self.assembly()?.pieces.get_mut(number)?;
        let offset = start.checked_sub(piece.start)?;
        piece.bytes.bytes_mut(offset..offset + len as u64)
    }

    /// The number of the next target that is set aside.
    pub(crate) fn loose_count(&self) -> usize {
        let assembly = self.layout.as_ref().and_then(|layout| layout.assembly.as_ref());
        assembly.map_or(0, |assembly| assembly.count)
    }

    /// Whether the targets from `first` on overlap with bytes that differ, so that this pass cannot
    /// be the last.
    pub(crate) fn has_loose_clash(&self, first: usize) -> bool {
        let (all, mut cover) = (self.pieces(), super::cover::Cover::new(0, Blob::EMPTY));
        all.get(first..self.loose_count()).unwrap_or_default().iter().any(|piece| {
            let differs = cover.differs(piece.start, piece.content(all)).is_some();
            cover.add(piece.start, piece.content(all), None);
            differs
        })
    }

    /// The origin's bytes, with only `own`, which lies at `start`, and the targets from `first` on.
    pub(crate) fn with_loose(
        &self,
        own: &[u8],
        start: u64,
        first: usize,
    ) -> Option<(Vec<u8>, u64)> {
        let origin = self.layout.as_ref()?.origin;
        let new = self.pieces().get(first..self.loose_count()).filter(|new| !new.is_empty())?;
        let own = Blob::from(own.to_vec());
        let parts = new.iter().map(|piece| (piece.start, piece.content(self.pieces())));
        let parts = parts.chain([(start, &own)]).map(|(start, bytes)| (start - origin, bytes));
        let len = parts.clone().map(|(start, bytes)| start + bytes.len()).max()?;
        // A guess can be wild. The pass then fails, and is done again with a better one.
        let most = self.pieces().last()?.start.min(self.heap()?).saturating_add(self.limits.fill);
        let mut all = vec![0; usize::try_from(len).ok().filter(|_| len <= most)?];
        for (start, bytes) in parts {
            // Bytes that cannot be read fail when they are put out.
            let _ = bytes.read(0, &mut all[start as usize..][..bytes.len() as usize]);
        }
        Some((all, origin))
    }
}

impl Assembly {
    /// Gives a piece its bytes. If it can lie where an earlier one with the same does, says where.
    fn keep(&mut self, number: usize, bytes: Blob) -> Result<Option<u64>> {
        let piece = &self.pieces[number];
        if piece.has_twins && !piece.bytes.has_bytes_of(&bytes) {
            let text = "a target cannot be shared while `#[auto]` fills it in from outside";
            return Err(Error::of(ErrorKind::Unsupported, text));
        }
        let shares = piece.has(Target::SHARE)
            && !piece.has(Target::LAST | Target::FROM_END | Target::LINKED)
            && !piece.is_stated();
        let hash = shares.then(|| hash(&bytes)).transpose()?;
        let first = hash.map(|hash| *self.shared.entry(hash).or_insert(number));
        let twin =
            first.filter(|&first| first != number && self.pieces[first].bytes.has_bytes_of(&bytes));
        (self.pieces[number].twin, self.pieces[number].bytes) =
            (twin, if twin.is_some() { Blob::default() } else { bytes });
        Ok(twin.and_then(|twin| {
            self.pieces[twin].has_twins = true;
            Some(self.pieces[twin].start).filter(|start| self.pieces[number].can_lie_at(*start))
        }))
    }
}

/// Two targets that collide are merely not shared.
fn hash(bytes: &Blob) -> Result<u64> {
    let mix = |hash: u64, word: u64| {
        let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
        (product >> 64) as u64 ^ product as u64
    };
    let mut hash = mix(1, !bytes.len());
    bytes.each_block(0..bytes.len(), &mut |block| {
        let (words, rest) = block.as_chunks();
        let words = words.iter().map(|word| u64::from_le_bytes(*word));
        hash = words.chain(rest.iter().map(|byte| u64::from(*byte))).fold(hash, mix);
    })?;
    Ok(hash)
}
