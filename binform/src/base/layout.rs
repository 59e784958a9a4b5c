//! Where the parts of an origin lay when it was read.

#[cfg(feature = "std")]
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::{fmt, ops::Range};

use super::blob::Blob;
use crate::Result;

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
    #[cfg(feature = "std")]
    pub(crate) pending: Option<Arc<Pending>>,
}

/// A target whose end is found only when that is asked.
#[cfg(feature = "std")]
pub(crate) trait Unmeasured: Send + Sync + core::panic::RefUnwindSafe {
    /// Its position in the input, if the target can be read.
    fn end(&self) -> Option<u64>;
}

/// What stands for the gaps of an origin that has such targets, until it is written.
#[cfg(feature = "std")]
pub(crate) struct Pending {
    pub(crate) origin: super::span::Span,
    /// How many bytes its own fields took.
    pub(crate) own: u64,
    pub(crate) open: Open,
}

/// Such targets, each with the number of its slot.
#[cfg(feature = "std")]
pub(crate) type Open = Vec<(usize, Arc<dyn Unmeasured>)>;

/// Gives the bytes at these offsets.
pub(crate) type Fetch<'f> = &'f mut dyn FnMut(Range<u64>) -> Result<Blob>;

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
    pub(crate) bytes: Blob,
}

impl Gap {
    pub(crate) fn end(&self) -> u64 {
        self.start + self.bytes.len()
    }
}

impl Slot {
    pub(crate) fn len(&self) -> u64 {
        self.end - self.start
    }
}

impl Layout {
    /// That of an origin of `len` bytes, whose own fields took the first `own`.
    pub(crate) fn of(mut slots: Vec<Slot>, own: u64, len: u64, fetch: Fetch<'_>) -> Result<Self> {
        let mut order: Vec<usize> = (0..slots.len()).collect();
        order.sort_unstable_by_key(|&number| (slots[number].start, slots[number].end));
        let (mut gaps, mut reached, mut furthest) = (Vec::new(), own, None);
        let mut keep_gap = |range: Range<u64>| -> Result<()> {
            if !range.is_empty() {
                gaps.push(Gap { start: range.start, bytes: fetch(range)? });
            }
            Ok(())
        };
        for number in order {
            let Slot { start, end, .. } = slots[number];
            keep_gap(reached..start)?;
            // If one of two that overlap is changed, the other should be the one that stays.
            if start < reached {
                furthest.into_iter().chain([number]).for_each(|own| slots[own].print = Some(0));
            }
            if end > reached {
                (reached, furthest) = (end, Some(number));
            }
        }
        keep_gap(reached..len)?;
        for slot in slots.iter_mut().filter(|slot| slot.print.is_some()) {
            let first = fetch(slot.start..slot.start + slot.len().min(PRINTED))?;
            slot.print = Some(fingerprint(slot.len(), &first));
        }
        Ok(Self { slots, gaps, ..Self::default() })
    }

    /// The same with all its targets measured, unless they are already. The bytes of one that cannot
    /// be read count as unclaimed.
    #[cfg(feature = "std")]
    pub(crate) fn measured(&self) -> Option<Result<Self>> {
        let (Pending { origin, own, open }, mut slots) =
            (&**self.pending.as_ref()?, self.slots.clone());
        for (number, target) in open {
            if let Some((slot, end)) = slots.get_mut(*number).zip(target.end()) {
                slot.end = slot.end.max(end - origin.start);
            }
        }
        let fetch = &mut |Range { start, end }| {
            Ok(origin.with(origin.start + start..origin.start + end).into_blob())
        };
        let layout = Self::of(slots, *own, origin.len(), fetch);
        Some(layout.map(|layout| Self { takes_rest: self.takes_rest, ..layout }))
    }

    /// The offset after all that it remembers.
    pub(crate) fn end(&self) -> Option<u64> {
        self.slots.iter().map(|slot| slot.end).chain(self.gaps.iter().map(Gap::end)).max()
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.slots.is_empty() && self.gaps.is_empty()
    }
}

/// How many of a target's first bytes go into its fingerprint.
const PRINTED: u64 = 64;

/// A hash of a target's length and first bytes. It only decides where a target stays, so a
/// collision does no harm.
pub(crate) fn fingerprint(len: u64, bytes: &Blob) -> u64 {
    let mix = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x0100_0000_01B3);
    let mut first = [0; PRINTED as usize];
    let first = &mut first[..bytes.len().min(PRINTED) as usize];
    // Bytes that cannot be read fail when they are written.
    let _ = bytes.read(0, first);
    first.iter().fold(len.rotate_left(32) ^ 0xCBF2_9CE4_8422_2325, mix)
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
        let unclaimed: u64 = self.gaps.iter().map(|gap| gap.bytes.len()).sum();
        let mut summary = f.debug_struct("Layout");
        summary.field("targets", &self.slots.len());
        #[cfg(feature = "std")]
        if self.pending.is_some() {
            return summary.finish_non_exhaustive();
        }
        summary.field("unclaimed", &unclaimed).finish()
    }
}
