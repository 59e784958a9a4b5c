//! Where the parts of an origin lay when it was read.

use alloc::vec::Vec;
use core::fmt;

/// The type of a [`#[layout]`](crate::guide::offsets#layout) field: where an origin's targets lay,
/// and the bytes that nothing claimed.
///
/// The default remembers nothing, so that writing packs the targets. A layout is no part of the
/// value: any two are equal.
#[derive(Clone, Default)]
pub struct Layout {
    /// In the order in which they were read. All positions count from the origin.
    pub(crate) slots: Vec<Slot>,
    /// In the order of their positions.
    pub(crate) gaps: Vec<Gap>,
    /// Its last gap was the rest of a window.
    pub(crate) takes_rest: bool,
}

/// Where one target lay.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) start: u64,
    pub(crate) end: u64,
    /// Its `fingerprint`, where its offset alone may not tell which target it is.
    pub(crate) print: Option<u64>,
}

#[derive(Clone)]
pub(crate) struct Gap {
    pub(crate) start: u64,
    pub(crate) bytes: Vec<u8>,
}

impl Gap {
    pub(crate) fn end(&self) -> u64 {
        self.start + self.bytes.len() as u64
    }
}

impl Slot {
    pub(crate) fn len(&self) -> u64 {
        self.end - self.start
    }
}

impl Layout {
    pub(crate) fn is_blank(&self) -> bool {
        self.slots.is_empty() && self.gaps.is_empty()
    }
}

/// How many of a target's first bytes go into its fingerprint.
pub(crate) const PRINTED: usize = 64;

/// A hash of a target's length and first bytes. It only decides where a target stays, so a
/// collision does no harm.
pub(crate) fn fingerprint(len: u64, bytes: &[u8]) -> u64 {
    let mix = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01B3);
    bytes.iter().take(PRINTED).fold(len.rotate_left(32) ^ 0xCBF2_9CE4_8422_2325, mix)
}

impl PartialEq for Layout {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Layout {}

impl core::hash::Hash for Layout {
    fn hash<H: core::hash::Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unclaimed: usize = self.gaps.iter().map(|gap| gap.bytes.len()).sum();
        let mut summary = f.debug_struct("Layout");
        summary.field("targets", &self.slots.len()).field("unclaimed", &unclaimed).finish()
    }
}
