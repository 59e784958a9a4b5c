//! Computing one checksum.

use core::ops::Range;

use super::Part;
use crate::{
    Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    base::end::End,
    checksum::Checksum,
    cursor::writer::{Body, Hole},
    traits::sequence::WriteFill,
};

/// A checksum that is being computed.
pub struct Running<'a, C: Checksum> {
    pub(super) algorithm: &'a C,
    state: C::State,
    /// What its own bytes count as.
    blank: u8,
    /// A hash of its prefix.
    prefix: u32,
    /// Nothing will look at it.
    is_idle: bool,
}

impl<'a, C: Checksum> Running<'a, C> {
    #[inline]
    pub fn new(algorithm: &'a C, blank: u8) -> Self {
        Self { algorithm, state: algorithm.start(), blank, prefix: 0, is_idle: false }
    }

    #[inline]
    pub(super) fn update(&mut self, bytes: &[u8]) {
        self.algorithm.update(&mut self.state, bytes);
    }

    #[inline]
    pub(super) fn finish(self) -> C::Value {
        self.algorithm.finish(self.state)
    }

    /// Has it pass over its prefix, unless it `verifies` or a `Kept` must know that.
    #[inline]
    pub fn spare_prefix<S: Source>(&mut self, _reader: &Reader<'_, S>, verifies: bool) {
        self.is_idle = !verifies;
        #[cfg(feature = "alloc")]
        {
            self.is_idle &= !_reader.budget.notes_prefixes;
        }
    }

    /// Takes in a value that is not among the bytes.
    #[inline]
    pub fn prefix(&mut self, value: &impl WriteFill, endian: Endian) -> Result<()> {
        if self.is_idle { Ok(()) } else { self.encode_prefix(value, endian) }
    }

    #[inline]
    fn encode_prefix(&mut self, value: &impl WriteFill, endian: Endian) -> Result<()> {
        let write = |writer: &mut Writer<'_>| value.write_fill(writer, endian, End::Rest);
        let mut short = [0; 32];
        match Writer::try_slice(&mut short, false, write) {
            (Ok(len), true) => self.take_prefix(&short[..len]),
            _ => return self.long_prefix(&mut { write }),
        }
        Ok(())
    }

    #[cold]
    fn long_prefix(&mut self, write: Body<'_>) -> Result<()> {
        #[cfg(not(feature = "alloc"))]
        let mut room = [0; 256];
        #[cfg(not(feature = "alloc"))]
        let mut writer = Writer::from_slice(&mut room);
        #[cfg(feature = "alloc")]
        let mut writer = Writer::new();
        writer.top_level(write).map_err(Error::unplaced)?;
        self.take_prefix(writer.output.all().unwrap_or_default().0);
        Ok(())
    }

    #[inline]
    fn take_prefix(&mut self, bytes: &[u8]) {
        let mix = |hash: u32, word: u32| (hash.rotate_left(13) ^ word).wrapping_mul(0x9E37_79B1);
        let (words, tail) = bytes.as_chunks();
        let last = tail.iter().fold(1, |word, &byte| word << 8 | u32::from(byte));
        let hash = words.iter().map(|word| u32::from_le_bytes(*word)).fold(self.prefix, mix);
        self.prefix = mix(hash, last);
        self.update(bytes);
    }

    /// Tells a `Kept` around the checksum what its prefix was.
    #[inline]
    pub fn note_prefix<S: Source>(&self, _reader: &mut Reader<'_, S>) {
        #[cfg(feature = "alloc")]
        if _reader.budget.notes_prefixes {
            _reader.budget.prefixes = _reader.budget.prefixes.wrapping_add(self.prefix);
        }
    }

    /// The checksum of bytes already read, among which its `own` may lie.
    #[inline]
    pub fn of_input<S: Source>(
        self,
        reader: &mut Reader<'_, S>,
        parts: &[Part<'_>],
        own: &Range<u64>,
    ) -> Result<C::Value> {
        // A header that holds its own checksum is so short that cutting it up must cost little.
        #[cfg(feature = "alloc")]
        if S::LENDS
            && reader.origin.sum.is_none()
            && let [Part::Inline(range)] = parts
            && let Some(before) = reader.input().get(range.start as usize..own.start as usize)
            && let Some(after) = reader.input().get(own.end as usize..range.end as usize)
            && let Some(blanks) = [self.blank; 8].get(..own.end.wrapping_sub(own.start) as usize)
        {
            let (algorithm, mut state) = (self.algorithm, self.state);
            algorithm.update(&mut state, before);
            algorithm.update(&mut state, blanks);
            algorithm.update(&mut state, after);
            return Ok(algorithm.finish(state));
        }
        self.of_pieces(reader, parts, own)
    }

    #[inline]
    fn of_pieces<S: Source>(
        mut self,
        reader: &mut Reader<'_, S>,
        parts: &[Part<'_>],
        own: &Range<u64>,
    ) -> Result<C::Value> {
        // The checksum of the origin is not there yet when this one is written.
        let later = reader.origin.sum.map_or(0..0, |sum| sum.own());
        for part in parts {
            match part {
                Part::Decoded(bytes) => self.update(bytes),
                Part::Inline(range) | Part::Target(range) => {
                    self.around(range, own, |running, range| {
                        running.around_as(&range, &later, 0, |running, range| {
                            reader.reread(range, &mut |bytes| running.update(bytes))
                        })
                    })?;
                }
            }
        }
        Ok(self.finish())
    }

    /// The checksum of bytes already written. It is to go in `hole`.
    #[inline]
    pub fn of_output<T: TryFrom<C::Value>>(
        mut self,
        writer: &mut Writer<'_>,
        parts: &[Part<'_>],
        hole: Option<Hole>,
    ) -> Result<T> {
        let own = hole.map_or(0..0, |hole| hole.position..hole.position + hole.len as u64);
        // A hole holds zeros, but a target that overlaps it may not.
        let blanked = if self.blank == 0 { 0..0 } else { own.clone() };
        let may_not_fit = size_of::<core::result::Result<(), T::Error>>() > 0;
        writer.seen.unchecked |= may_not_fit && writer.output.counts();
        for part in parts {
            match part {
                Part::Decoded(bytes) => self.update(bytes),
                #[cfg(feature = "alloc")]
                Part::Target(range)
                    if let Some((bytes, at)) = writer.loose_target(range.start, range.end) =>
                {
                    self.around(range, &own, |running, Range { start, end }| {
                        bytes.each_block(start - at..end - at, &mut |block| running.update(block))
                    })?;
                }
                Part::Inline(range) | Part::Target(range) => {
                    self.around(range, &blanked, |running, range| {
                        #[cfg(feature = "std")]
                        if writer.output.scattered().is_some() {
                            return writer.output.scan(range, &mut |block, _| {
                                running.update(block);
                                Ok(())
                            });
                        }
                        // They are missing only in a pass whose bytes are not kept.
                        if let Some(bytes) = writer.output.written(range.start, range.end) {
                            running.update(bytes);
                        }
                        Ok(())
                    })?;
                }
            }
        }
        T::try_from(self.finish())
            .map_err(|_| Error::of(ErrorKind::DoesNotFit, "the checksum does not fit its field"))
    }

    /// Hands `each` the pieces of `range`, and takes in blanks for `own` if that lies in it.
    #[inline]
    pub(super) fn around(
        &mut self,
        range: &Range<u64>,
        own: &Range<u64>,
        each: impl FnMut(&mut Self, Range<u64>) -> Result<()>,
    ) -> Result<()> {
        self.around_as(range, own, self.blank, each)
    }

    #[inline]
    fn around_as(
        &mut self,
        range: &Range<u64>,
        gap: &Range<u64>,
        blank: u8,
        mut each: impl FnMut(&mut Self, Range<u64>) -> Result<()>,
    ) -> Result<()> {
        let mut from = range.start;
        if !gap.is_empty() && range.start <= gap.start && gap.end <= range.end {
            each(self, from..gap.start)?;
            gap.clone().for_each(|_| self.update(&[blank]));
            from = gap.end;
        }
        each(self, from..range.end)
    }
}
