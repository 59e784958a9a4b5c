//! Output in parts, of which some are still in the input.

use core::ops::Range;
use std::{collections::BTreeMap, vec::Vec};

use crate::{
    Result,
    base::blob::{Blob, Part, in_blocks},
    cursor::writer::output::reserve,
};

impl Part {
    fn len(&self) -> u64 {
        self.run().len()
    }

    fn split_off(&mut self, len: u64) -> Self {
        match self {
            Self::Bytes(bytes) => Self::Bytes(bytes.split_off(len as usize)),
            Self::Span(span) => {
                let tail = span.with(span.start + len..span.end);
                span.end = tail.start;
                Self::Span(tail)
            }
        }
    }
}

/// Parts by their position. They do not overlap, and zeros lie between them.
#[derive(Default)]
pub(crate) struct Rope {
    parts: BTreeMap<u64, Part>,
}

impl Rope {
    /// Puts `part` in place of what is there.
    pub(crate) fn insert(&mut self, position: u64, part: Part) {
        if part.len() > 0 {
            self.remove(position..position + part.len());
            self.parts.insert(position, part);
        }
    }

    /// Takes out all in `range`.
    pub(crate) fn remove(&mut self, range: Range<u64>) -> Vec<(u64, Part)> {
        if range.is_empty() {
            return Vec::new();
        }
        self.cut(range.end);
        self.cut(range.start);
        self.parts.extract_if(range, |_, _| true).collect()
    }

    fn cut(&mut self, position: u64) {
        if let Some((&start, part)) = self.parts.range_mut(..position).next_back()
            && position - start < part.len()
        {
            let tail = part.split_off(position - start);
            self.parts.insert(position, tail);
        }
    }

    /// Takes out the bytes that reach `position`, with where they start. There may be none.
    pub(super) fn take_bytes_at(&mut self, position: u64) -> (u64, Vec<u8>) {
        let reaches = |&(&start, part): &(&u64, &Part)| {
            matches!(part, Part::Bytes(_)) && position - start <= part.len()
        };
        let near = self.parts.range(..=position).rev().take(2);
        let start = near.filter(reaches).last().map(|(&start, _)| start);
        match start.and_then(|start| self.parts.remove_entry(&start)) {
            Some((start, Part::Bytes(bytes))) => (start, bytes),
            _ => (position, Vec::new()),
        }
    }

    /// The bytes in `range`, if one part has them in memory.
    pub(super) fn bytes(&mut self, range: Range<u64>) -> Option<&mut [u8]> {
        let (&start, Part::Bytes(bytes)) = self.parts.range_mut(..=range.start).next_back()? else {
            return None;
        };
        let [from, to] = [range.start, range.end].map(|at| usize::try_from(at - start).ok());
        bytes.get_mut(from?..to?)
    }

    /// Makes one part in memory of `range`.
    pub(super) fn gather(&mut self, range: Range<u64>) -> Result<()> {
        if self.bytes(range.clone()).is_none() {
            let len = usize::try_from(range.end - range.start).unwrap_or(usize::MAX);
            let mut bytes = Vec::new();
            reserve(&mut bytes, len)?;
            bytes.resize(len, 0);
            self.read(range.start, &mut bytes)?;
            self.insert(range.start, Part::Bytes(bytes));
        }
        Ok(())
    }

    /// Fills `room` with the bytes at `position`.
    pub(crate) fn read(&self, position: u64, room: &mut [u8]) -> Result<()> {
        let mut end = position + room.len() as u64;
        for (&start, part) in self.parts.range(..end).rev() {
            let (from, to) = (start.max(position), end.min(start + part.len()));
            if to <= from {
                break;
            }
            let index = |at: u64| (at - position) as usize;
            room[index(to)..index(end)].fill(0);
            part.run().slice(from - start..to - start).read(&mut room[index(from)..index(to)])?;
            end = from;
        }
        room[..(end - position) as usize].fill(0);
        Ok(())
    }

    /// All of it, which lies in `range`.
    pub(super) fn into_blob(self, range: Range<u64>) -> Blob {
        let (mut parts, mut reached) = (Vec::new(), range.start);
        for (start, part) in self.parts.into_iter().chain([(range.end, Part::Bytes(Vec::new()))]) {
            let zeros = Part::Bytes(std::vec![0; start.saturating_sub(reached) as usize]);
            reached = start + part.len();
            parts.extend([zeros, part].into_iter().filter(|part| part.len() > 0));
        }
        Blob::of(parts)
    }

    pub(crate) fn each_block(&self, range: Range<u64>, each: super::Each<'_>) -> Result<()> {
        in_blocks(range, &mut |position, block| {
            self.read(position, block).and_then(|()| each(block, position))
        })
    }
}
