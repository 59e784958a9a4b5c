//! Where a writer's bytes go: a slice with a cursor, which may grow or merely count.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::ops::Range;

use crate::{
    Error, ErrorKind, Result,
    base::show::{Decimal, Plural},
};

/// How far a growing buffer is zeroed ahead of the cursor: little enough to stay in the cache.
#[cfg(feature = "alloc")]
pub(super) const AHEAD: usize = 16 << 10;

/// The index while counting. It lies beyond any slice, so every write takes the slow path.
const COUNTING: usize = isize::MAX as usize + 1;

pub(crate) struct Output<'a> {
    pub(super) storage: Storage<'a>,
    pub(super) index: usize,
    /// The furthest that `index` has been, as of its last move backwards.
    pub(super) high: usize,
    /// The position less the index. Unless counting, that is where the storage begins.
    pub(super) base: u64,
    /// While counting, where the storage begins.
    parked: u64,
    counts: bool,
    is_bounded: bool,
    /// What is here beside the storage.
    #[cfg(feature = "std")]
    pub(super) scatter: Option<alloc::boxed::Box<dyn super::scatter::Scatter>>,
}

pub(super) enum Storage<'a> {
    Fixed(&'a mut [u8]),
    #[cfg(feature = "alloc")]
    Growing(Vec<u8>),
}

/// A growing output that is set aside.
#[cfg(feature = "alloc")]
pub(super) struct Parked(Output<'static>);

#[cfg(feature = "alloc")]
impl Parked {
    pub(super) fn resume<'a>(self) -> Output<'a> {
        self.0
    }

    pub(super) fn before_cursor(&mut self) -> &[u8] {
        self.0.before_cursor().unwrap_or_default()
    }
}

#[cfg(feature = "alloc")]
impl Output<'_> {
    pub(super) fn park(self) -> Parked {
        let Self { storage, index, high, base, parked, counts, is_bounded, .. } = self;
        let storage = match storage {
            Storage::Growing(bytes) => Storage::Growing(bytes),
            Storage::Fixed(bytes) => Storage::Growing(bytes.to_vec()),
        };
        Parked(Output {
            storage,
            index,
            high,
            base,
            parked,
            counts,
            is_bounded,
            #[cfg(feature = "std")]
            scatter: self.scatter,
        })
    }

    pub(super) fn before_cursor(&mut self) -> Option<&[u8]> {
        #[cfg(feature = "std")]
        self.gather(0, u64::MAX);
        self.all()?.0.get(..self.index)
    }
}

impl<'a> Output<'a> {
    /// Writes over `buffer`, whose first byte lies at position `base`.
    #[inline]
    pub(super) fn fixed(buffer: &'a mut [u8], base: u64) -> Self {
        Self {
            storage: Storage::Fixed(buffer),
            index: 0,
            high: 0,
            base,
            parked: 0,
            counts: false,
            is_bounded: true,
            #[cfg(feature = "std")]
            scatter: None,
        }
    }

    /// Appends to `bytes`, whose first byte lies at position `base`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn growing(bytes: Vec<u8>, base: u64) -> Self {
        let (index, storage) = (bytes.len(), Storage::Growing(bytes));
        Self { storage, index, is_bounded: false, ..Self::fixed(&mut [], base) }
    }

    #[inline]
    pub(crate) fn counts(&self) -> bool {
        self.counts
    }

    /// Whether there is no room but the storage's.
    #[inline]
    pub(super) fn is_bounded(&self) -> bool {
        self.is_bounded
    }

    /// Goes on from here without storing bytes.
    #[inline]
    pub(super) fn start_counting(&mut self) {
        if !self.counts() {
            let position = self.position();
            (self.high, self.parked, self.index) = (self.len(), self.base, COUNTING);
            self.base = position.wrapping_sub(COUNTING as u64);
            (self.counts, self.is_bounded) = (true, false);
        }
    }

    /// Stores bytes again, from the end of those that it has.
    pub(super) fn stop_counting(&mut self) {
        if self.counts() {
            (self.base, self.index) = (self.parked, self.high);
            (self.counts, self.is_bounded) = (false, matches!(self.storage, Storage::Fixed(_)));
        }
    }

    #[inline]
    pub(super) fn position(&self) -> u64 {
        self.base.wrapping_add(self.index as u64)
    }

    /// The position after the furthest byte written.
    #[inline]
    pub(crate) fn end(&self) -> u64 {
        self.here().end
    }

    /// The positions that have been written and are still here.
    #[inline]
    pub(super) fn here(&self) -> Range<u64> {
        #[cfg(feature = "std")]
        if let Some(all) = self.scattered() {
            return all;
        }
        self.base..self.base.wrapping_add(self.len() as u64)
    }

    /// Returns to `start`, if that is still here, and drops all beyond `end`.
    #[inline]
    pub(super) fn take_back(&mut self, start: u64, end: u64) {
        if self.revisit(start) && !self.counts() {
            #[cfg(feature = "std")]
            if self.scattered().is_some() {
                return drop(self.act(super::scatter::Act::Truncate(end)));
            }
            self.high = end.saturating_sub(self.base) as usize;
        }
    }

    /// Drops all that is here, and goes on at `position`.
    #[cfg(feature = "std")]
    pub(super) fn start_at(&mut self, position: u64) {
        let _ = self.act(super::scatter::Act::Clear);
        (self.index, self.high, self.base) = (0, 0, position);
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.high.max(self.index)
    }

    #[inline]
    pub(super) fn bytes(&mut self) -> &mut [u8] {
        match &mut self.storage {
            Storage::Fixed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Storage::Growing(bytes) => bytes,
        }
    }

    /// The storage, if it has all the bytes from `base` on.
    #[inline]
    pub(super) fn whole(&mut self) -> Option<&mut [u8]> {
        if self.counts() || self.has_parts() { None } else { Some(self.bytes()) }
    }

    /// Whether some of what is here may lie beside the storage.
    #[inline]
    pub(super) fn has_parts(&self) -> bool {
        #[cfg(feature = "std")]
        return self.scatter.is_some();
        #[cfg(not(feature = "std"))]
        false
    }

    /// Moves over `len` bytes that there is room for, and returns them.
    #[inline]
    pub(crate) fn advance(&mut self, len: usize) -> Option<&mut [u8]> {
        let start = self.index;
        self.index += len;
        self.bytes().get_mut(start..)?.get_mut(..len)
    }

    /// Bytes already written, if they are still here.
    #[inline]
    pub(crate) fn written(&mut self, start: u64, end: u64) -> Option<&mut [u8]> {
        #[cfg(feature = "std")]
        if self.scattered().is_some() {
            return self.written_parts(start..end);
        }
        self.stored(start, end)
    }

    /// The same for an output that is not scattered.
    #[inline]
    pub(super) fn stored(&mut self, start: u64, end: u64) -> Option<&mut [u8]> {
        // What was counted, has left the storage or runs backwards wraps to beyond any length.
        let index = usize::try_from(start.wrapping_sub(self.base)).ok()?;
        let len = usize::try_from(end.wrapping_sub(start)).ok()?;
        if self.counts() { None } else { self.bytes().get_mut(index..)?.get_mut(..len) }
    }

    /// The bytes from `start` to the cursor, or none if they are not here.
    pub(crate) fn since(&self, start: u64) -> &[u8] {
        let (bytes, base) = self.all().unwrap_or_default();
        bytes.get(start.wrapping_sub(base) as usize..self.index).unwrap_or_default()
    }

    /// All the bytes that are here, and the position of the first.
    pub(crate) fn all(&self) -> Option<(&[u8], u64)> {
        match &self.storage {
            Storage::Fixed(bytes) => Some((bytes.get(..self.len())?, self.base)),
            #[cfg(feature = "alloc")]
            Storage::Growing(bytes) => Some((bytes.get(..self.len())?, self.base)),
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn take_bytes(&mut self) -> Vec<u8> {
        self.stop_counting();
        let len = self.len();
        (self.index, self.high) = (0, 0);
        match &mut self.storage {
            Storage::Fixed(bytes) => bytes.get(..len).unwrap_or_default().to_vec(),
            Storage::Growing(bytes) => {
                bytes.truncate(len);
                core::mem::take(bytes)
            }
        }
    }

    /// Takes the bytes of an output that has passed none on.
    #[cfg(feature = "alloc")]
    pub(super) fn take_all(&mut self) -> Result<Vec<u8>> {
        self.stop_counting();
        #[cfg(feature = "std")]
        self.unscatter()?;
        Ok(self.take_bytes())
    }

    /// The same, with spans left where they are.
    #[cfg(feature = "alloc")]
    pub(super) fn take_blob(&mut self) -> Result<crate::base::blob::Blob> {
        self.stop_counting();
        #[cfg(feature = "std")]
        if self.scattered().is_some() {
            let mut blob = Default::default();
            return self.act(super::scatter::Act::Take(&mut blob)).map(|()| blob);
        }
        Ok(self.take_bytes().into())
    }

    /// A copy of bytes that are here, with spans left where they are.
    #[cfg(feature = "alloc")]
    pub(super) fn copy(&mut self, range: Range<u64>) -> Result<crate::base::blob::Blob> {
        #[cfg(feature = "std")]
        if self.scattered().is_some() {
            let mut blob = Default::default();
            return self.act(super::scatter::Act::Copy(range, &mut blob)).map(|()| blob);
        }
        let (mut copy, bytes) =
            (Vec::new(), self.stored(range.start, range.end).unwrap_or_default());
        reserve(&mut copy, bytes.len())?;
        copy.extend_from_slice(bytes);
        Ok(copy.into())
    }

    /// Moves to a position that has been written and is still here, and says whether it was.
    #[inline]
    pub(crate) fn revisit(&mut self, position: u64) -> bool {
        if self.counts() {
            self.base = position.wrapping_sub(COUNTING as u64);
            return true;
        }
        self.high = self.len();
        match position.checked_sub(self.base) {
            Some(index) if index <= self.high as u64 => {
                self.index = index as usize;
                true
            }
            #[cfg(feature = "std")]
            _ if self.scatter.is_some() => self.revisit_part(position),
            _ => false,
        }
    }

    /// The buffer with the cursor at its end, if bytes can simply be appended.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn tail(&mut self) -> Option<&mut Vec<u8>> {
        match &mut self.storage {
            Storage::Growing(bytes) if self.high <= self.index && !self.counts => {
                bytes.truncate(self.index);
                Some(bytes)
            }
            _ => None,
        }
    }

    /// Makes the storage reach `len` bytes past the cursor.
    pub(super) fn grow(&mut self, len: usize) -> Result<()> {
        let needed = self.index.saturating_add(len);
        match &mut self.storage {
            Storage::Fixed(bytes) if needed > bytes.len() => {
                return Err(too_small(len, bytes.len().saturating_sub(self.index)));
            }
            #[cfg(feature = "alloc")]
            Storage::Growing(bytes) if needed > bytes.len() => {
                if needed > bytes.capacity() {
                    reserve(bytes, needed.max(64) - bytes.len())?;
                }
                bytes.resize(bytes.capacity().min(needed.max(self.index + AHEAD)), 0);
            }
            _ => {}
        }
        Ok(())
    }
}

#[cfg(feature = "alloc")]
pub(super) fn reserve(bytes: &mut Vec<u8>, more: usize) -> Result<()> {
    bytes.try_reserve(more).map_err(|_| Error::of(ErrorKind::BufferTooSmall, "out of memory"))
}

#[cold]
#[inline(never)]
pub(super) fn too_small(len: usize, left: usize) -> Error {
    let (len, left) = (Plural(len as u64, "byte"), Decimal(left as u64));
    Error::new(
        ErrorKind::BufferTooSmall,
        format_args!("needs {len}, but the buffer has {left} left"),
    )
}
