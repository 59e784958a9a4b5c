//! A checksum that waits for its origin to end.

use core::ops::Range;

use super::{Reader, Source};
use crate::{Endian, Result};

pub type Check = fn(Whole<'_>, Endian) -> Result<()>;

/// Hands bytes that have been read to a closure.
type Reread<'a> = &'a mut dyn FnMut(Range<u64>, &mut dyn FnMut(&[u8])) -> Result<()>;

#[derive(Clone, Copy)]
pub(crate) struct OriginSum {
    pub(crate) start: u64,
    pub(crate) end: u64,
    pub(crate) endian: Endian,
    pub(crate) check: Option<Check>,
}

impl OriginSum {
    #[inline]
    pub(crate) fn own(self) -> Range<u64> {
        self.start..self.end
    }
}

/// An origin that has been read, with its targets.
pub struct Whole<'a> {
    pub(crate) range: Range<u64>,
    pub(crate) sum: OriginSum,
    pub(crate) reread: Reread<'a>,
}

impl Whole<'_> {
    /// Where its checksum lies.
    pub fn place(&self) -> u64 {
        self.sum.start
    }
}

/// Checks the checksum of an origin that ends at the cursor.
#[cold]
#[inline(never)]
pub(super) fn verify<S: Source>(reader: &mut Reader<'_, S>) -> Result<()> {
    let Some(sum @ OriginSum { check: Some(check), .. }) = reader.origin.sum.take() else {
        return Ok(());
    };
    let range = reader.origin.start..reader.position();
    // Many origins may reach over the same bytes.
    reader.charge(range.end.saturating_sub(range.start) / 4)?;
    check(
        Whole { range, sum, reread: &mut |range, mut each| reader.reread(range, &mut each) },
        sum.endian,
    )
}
