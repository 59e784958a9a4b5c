//! Where a writer's bytes go: a slice with a cursor, which may grow or merely count.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::{Error, ErrorKind, Result, base::show::Plural};

/// How far a growing buffer is zeroed ahead of the cursor: little enough to stay in the cache.
#[cfg(feature = "alloc")]
pub(super) const AHEAD: usize = 16 << 10;

pub(crate) struct Output<'a> {
    pub(super) storage: Storage<'a>,
    pub(super) index: usize,
    /// The furthest that `index` has been, as of its last move backwards.
    pub(super) high: usize,
    /// The position of the storage's first byte.
    pub(super) base: u64,
    /// The storage is empty, and writes only advance `base`.
    pub(super) counts: bool,
    /// The storage, `index`, `high` and `base` from before the counting began.
    parked: Option<(Storage<'a>, usize, usize, u64)>,
}

pub(super) enum Storage<'a> {
    Fixed(&'a mut [u8]),
    #[cfg(feature = "alloc")]
    Growing(Vec<u8>),
}

impl<'a> Output<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn fixed(buffer: &'a mut [u8]) -> Self {
        let storage = Storage::Fixed(buffer);
        Self { storage, index: 0, high: 0, base: 0, counts: false, parked: None }
    }

    /// Appends to `bytes`, whose first byte lies at position `base`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn growing(bytes: Vec<u8>, base: u64) -> Self {
        Self { index: bytes.len(), storage: Storage::Growing(bytes), base, ..Self::fixed(&mut []) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn counting(base: u64) -> Self {
        Self { base, counts: true, ..Self::fixed(&mut []) }
    }

    /// Goes on by counting, if it does not already.
    pub(crate) fn park(&mut self) {
        if !self.counts {
            let old = core::mem::replace(self, Self::counting(self.position()));
            self.parked = Some((old.storage, old.index, old.high, old.base));
        }
    }

    /// Returns to where the output was parked.
    pub(crate) fn unpark(&mut self) {
        if let Some((storage, index, high, base)) = self.parked.take() {
            *self = Self { storage, index, high, base, counts: false, parked: None };
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn counts(&self) -> bool {
        self.counts
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn position(&self) -> u64 {
        self.base + self.index as u64
    }

    /// The position after the furthest byte written.
    #[inline]
    pub(crate) fn end(&self) -> u64 {
        self.base + self.len() as u64
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.high.max(self.index)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn bytes(&mut self) -> &mut [u8] {
        match &mut self.storage {
            Storage::Fixed(bytes) => bytes,
            #[cfg(feature = "alloc")]
            Storage::Growing(bytes) => bytes,
        }
    }

    /// Moves over `len` bytes that there is room for, and returns them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn advance(&mut self, len: usize) -> Option<&mut [u8]> {
        let start = self.index;
        self.index += len;
        self.bytes().get_mut(start..)?.get_mut(..len)
    }

    /// Bytes already written, if they are still here.
    #[inline]
    pub(crate) fn written(&mut self, start: u64, end: u64) -> Option<&mut [u8]> {
        // What has left the storage, or a range that runs backwards, wraps to beyond any length.
        let index = usize::try_from(start.wrapping_sub(self.base)).ok()?;
        let len = usize::try_from(end.wrapping_sub(start)).ok()?;
        self.bytes().get_mut(index..)?.get_mut(..len)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn take_bytes(&mut self) -> Vec<u8> {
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

    /// Moves to a position that has been written and is still here, and says whether it was.
    #[inline]
    pub(crate) fn revisit(&mut self, position: u64) -> bool {
        if self.counts {
            self.base = position;
            return true;
        }
        self.high = self.len();
        match position.checked_sub(self.base) {
            Some(index) if index <= self.high as u64 => {
                self.index = index as usize;
                true
            }
            _ => false,
        }
    }

    /// The buffer with the cursor at its end, if bytes can simply be appended.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn tail(&mut self) -> Option<&mut Vec<u8>> {
        match &mut self.storage {
            Storage::Growing(bytes) if self.high <= self.index => {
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
                let (len, left) = (Plural(len as u64, "byte"), bytes.len() - self.index);
                let text = format_args!("needs {len}, but the buffer has {left} left");
                return Err(Error::new(ErrorKind::BufferTooSmall, text));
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
