//! Bytes of which some may still be in an input.

use alloc::vec::Vec;
use core::ops::Range;

#[cfg(feature = "std")]
use super::span::Span;
use crate::Result;

/// How much is looked at at a time.
const BLOCK: u64 = 128 << 10;

#[derive(Clone)]
#[cfg_attr(not(feature = "std"), allow(dead_code, reason = "only a span parts a blob"))]
pub(crate) enum Part {
    Bytes(Vec<u8>),
    #[cfg(feature = "std")]
    Span(Span),
}

impl Part {
    pub(crate) fn run(&self) -> Run<'_> {
        match self {
            Self::Bytes(bytes) => Run::Bytes(bytes),
            #[cfg(feature = "std")]
            Self::Span(span) => Run::Span(span, span.start, span.end),
        }
    }
}

/// A stretch of one part.
#[derive(Clone, Copy)]
pub(crate) enum Run<'a> {
    Bytes(&'a [u8]),
    /// From one position in its input to another.
    #[cfg(feature = "std")]
    Span(&'a Span, u64, u64),
}

impl Run<'_> {
    pub(crate) fn len(self) -> u64 {
        match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            #[cfg(feature = "std")]
            Self::Span(_, start, end) => end - start,
        }
    }

    pub(crate) fn slice(self, range: Range<u64>) -> Self {
        match self {
            Self::Bytes(bytes) => Self::Bytes(&bytes[range.start as usize..range.end as usize]),
            #[cfg(feature = "std")]
            Self::Span(span, start, _) => Self::Span(span, start + range.start, start + range.end),
        }
    }

    /// Fills `room`, which has its length.
    pub(crate) fn read(self, room: &mut [u8]) -> Result<()> {
        match self {
            Self::Bytes(bytes) => room.copy_from_slice(bytes),
            #[cfg(feature = "std")]
            Self::Span(span, start, _) => span.read(start - span.start, room)?,
        }
        Ok(())
    }

    /// The first index at which this and a run of the same length have unequal bytes that `counts`.
    /// Bytes that cannot be read are unequal to any.
    pub(crate) fn mismatch(self, other: Run<'_>, counts: fn(u8) -> bool) -> Option<u64> {
        let find = |ours: &[u8], theirs: &[u8]| {
            let is_unequal = |(ours, theirs): (&u8, &u8)| ours != theirs && counts(*ours);
            let may_be = !core::ptr::eq(ours, theirs) && ours != theirs;
            may_be.then(|| ours.iter().zip(theirs).position(is_unequal)).flatten()
        };
        match (self, other) {
            (Run::Bytes(ours), Run::Bytes(theirs)) => find(ours, theirs).map(|index| index as u64),
            #[cfg(feature = "std")]
            (Run::Span(ours, here, _), Run::Span(theirs, there, _))
                if ours.is_beside(theirs) && here == there =>
            {
                None
            }
            #[cfg(feature = "std")]
            _ => (0..self.len()).step_by(BLOCK as usize).find_map(|start| {
                let range = start..self.len().min(start + BLOCK);
                let block = |run: Run<'_>| {
                    let mut block = alloc::vec![0; (range.end - start) as usize];
                    run.slice(range.clone()).read(&mut block).ok().map(|()| block)
                };
                let both = block(self).zip(block(other));
                Some(start + both.map_or(Some(0), |(ours, theirs)| find(&ours, &theirs))? as u64)
            }),
        }
    }
}

/// Parts, one after the other. Most often there is only `first`.
#[derive(Clone, Default)]
pub(crate) struct Blob {
    first: Vec<u8>,
    /// Each with its offset.
    later: Vec<(u64, Part)>,
}

impl From<Vec<u8>> for Blob {
    fn from(first: Vec<u8>) -> Self {
        Self { first, later: Vec::new() }
    }
}

impl Blob {
    pub(crate) const EMPTY: &Self = &Self { first: Vec::new(), later: Vec::new() };

    #[cfg(feature = "std")]
    pub(crate) fn of(parts: Vec<Part>) -> Self {
        let (mut later, mut len) = (Vec::with_capacity(parts.len()), 0);
        for part in parts {
            let start = len;
            len += part.run().len();
            later.push((start, part));
        }
        Self { first: Vec::new(), later }
    }

    pub(crate) fn len(&self) -> u64 {
        let last = self.later.last().map(|(start, part)| start + part.run().len());
        last.unwrap_or(self.first.len() as u64)
    }

    /// Its bytes, if it was made of a `Vec`.
    pub(crate) fn as_slice(&self) -> Option<&[u8]> {
        self.later.is_empty().then_some(&self.first)
    }

    /// The `Vec` that it was made of.
    pub(crate) fn into_vec(self) -> Vec<u8> {
        self.first
    }

    /// Its runs in `range`, each with its offset.
    pub(crate) fn runs_in(&self, range: Range<u64>) -> impl Iterator<Item = (u64, Run<'_>)> {
        let skipped = self.later.partition_point(|(start, _)| *start <= range.start);
        let later = self.later[skipped.saturating_sub(1)..].iter();
        let all = [(0, Run::Bytes(&self.first))].into_iter();
        all.chain(later.map(|(start, part)| (*start, part.run())))
            .take_while(move |(start, _)| *start < range.end)
            .filter_map(move |(start, run)| {
                let (from, to) = (start.max(range.start), range.end.min(start + run.len()));
                (from < to).then(|| (from, run.slice(from - start..to - start)))
            })
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = (u64, Run<'_>)> {
        self.runs_in(0..u64::MAX)
    }

    /// Fills `room` with the bytes at `offset`.
    pub(crate) fn read(&self, offset: u64, room: &mut [u8]) -> Result<()> {
        self.runs_in(offset..offset + room.len() as u64).try_for_each(|(start, run)| {
            run.read(&mut room[(start - offset) as usize..][..run.len() as usize])
        })
    }

    /// Hands `each` the bytes in `range`. It cuts them only at multiples of 8 from the start.
    pub(crate) fn each_block(&self, range: Range<u64>, each: &mut dyn FnMut(&[u8])) -> Result<()> {
        if self.later.is_empty() {
            each(&self.first[range.start as usize..range.end as usize]);
            return Ok(());
        }
        in_blocks(range, &mut |offset, block| self.read(offset, block).map(|()| each(block)))
    }

    /// The bytes in `range`, if one part has them in memory.
    pub(crate) fn bytes_mut(&mut self, range: Range<u64>) -> Option<&mut [u8]> {
        let (start, bytes) = match self.later.iter_mut().rfind(|part| part.0 <= range.start) {
            None => (0, &mut self.first),
            Some((start, Part::Bytes(bytes))) => (*start, bytes),
            #[cfg(feature = "std")]
            Some(_) => return None,
        };
        let [from, to] = [range.start, range.end].map(|at| usize::try_from(at - start).ok());
        bytes.get_mut(from?..to?)
    }

    pub(crate) fn has_bytes_of(&self, other: &Self) -> bool {
        let is_there = |(start, ours): (u64, Run<'_>)| {
            other.runs_in(start..start + ours.len()).all(|(from, theirs)| {
                let ours = ours.slice(from - start..from - start + theirs.len());
                ours.mismatch(theirs, |_| true).is_none()
            })
        };
        self.len() == other.len() && self.runs().all(is_there)
    }
}

/// Is given a position, and room for the bytes there.
pub(crate) type Step<'s> = &'s mut dyn FnMut(u64, &mut [u8]) -> Result<()>;

/// Goes over `range` a block at a time.
pub(crate) fn in_blocks(range: Range<u64>, step: Step<'_>) -> Result<()> {
    let mut block = alloc::vec![0; range.end.saturating_sub(range.start).min(BLOCK) as usize];
    range.clone().step_by(BLOCK as usize).try_for_each(|position| {
        step(position, &mut block[..(range.end - position).min(BLOCK) as usize])
    })
}
