//! `stored_size` and `stored_offset`.
//!
//! A function of the user's with one of these names comes first. So the name is called, with the
//! functions in `unclaimed` as the last resort, and the type of the result tells which it was.

use core::ops::RangeInclusive;

use super::operator::Operands;
use crate::{Reader, Source, Writer};

#[inline]
pub fn input_origin<S: Source>(reader: &mut Reader<'_, S>) -> u64 {
    // A position comes from outside any `Kept`.
    #[cfg(feature = "alloc")]
    {
        reader.budget.notes_prefixes = true;
    }
    // A reader that can reach no target still knows where its origin is.
    if reader.origin.start == u64::MAX { reader.origin.floor } else { reader.origin.start }
}

#[inline]
pub fn output_origin(writer: &mut Writer<'_>) -> u64 {
    writer.seen.positional = true;
    writer.origin_at
}

/// The bytes in ranges that are given by their ends.
#[inline]
pub fn spanned(ranges: &[(u64, u64)]) -> u64 {
    ranges.iter().fold(0, |sum, (start, end)| sum.saturating_add(end.saturating_sub(*start)))
}

pub struct Unclaimed;

pub mod unclaimed {
    #[inline]
    pub fn stored_size<T>(_: T) -> super::Unclaimed {
        super::Unclaimed
    }

    pub use stored_size as stored_offset;
}

pub struct Ours;
pub struct Theirs;

impl Ours {
    #[inline]
    pub fn or(self, _: Unclaimed, own: u64) -> u64 {
        own
    }
}

impl Theirs {
    #[inline]
    pub fn or<T>(self, result: T, _: u64) -> T {
        result
    }
}

pub trait NotClaimed {
    #[inline]
    fn __claim(&self) -> Ours {
        Ours
    }
}

impl NotClaimed for Operands<'_, Unclaimed, ()> {}

/// A function can have taken a field only if that is `Copy`.
pub trait Passed<T> {
    fn __as_argument(&self) -> T;
}

impl<T: Copy> Passed<T> for Operands<'_, T, ()> {
    #[inline]
    fn __as_argument(&self) -> T {
        *self.0
    }
}

pub trait PassedRange<T> {
    fn __as_range(&self) -> RangeInclusive<T>;
}

impl<T: Copy> PassedRange<T> for Operands<'_, T, T> {
    #[inline]
    fn __as_range(&self) -> RangeInclusive<T> {
        *self.0..=*self.1
    }
}

pub trait Otherwise {
    #[inline]
    fn __claim(&self) -> Theirs {
        Theirs
    }

    #[inline]
    fn __as_argument(&self) {}

    #[inline]
    fn __as_range(&self) {}
}

impl<A, B> Otherwise for &Operands<'_, A, B> {}
