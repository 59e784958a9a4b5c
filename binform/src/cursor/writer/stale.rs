//! How what was written differs from what is held.

use core::ops::BitOrAssign;

/// A set of the ways in which a value may read back as another.
#[derive(Clone, Copy)]
pub(crate) struct Stale(u8);

impl Stale {
    pub(crate) const NONE: Self = Self(0);
    /// A field was filled in with another value than it holds.
    pub(crate) const FILLED: Self = Self(1);
    /// So it was in a record that ended before the last one did.
    pub(crate) const DEEPER: Self = Self(2);
    /// A field is not stored, or was filled in without a look at what it holds.
    pub(crate) const PERHAPS: Self = Self(4);
    /// A `Lazy` was encoded anew, so that it reads back with another `stored_len`.
    pub(crate) const ENCODED: Self = Self(8);
    /// It is no difference, but says that an expression will want to know of one.
    pub(crate) const WATCHED: Self = Self(16);
    pub(crate) const ANY: Self = Self::FILLED.and(Self::DEEPER).and(Self::PERHAPS);

    #[inline]
    pub(crate) const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub(crate) const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub(crate) const fn only_if(self, condition: bool) -> Self {
        Self(self.0 * condition as u8)
    }

    #[inline]
    pub(crate) const fn has(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    /// Comes after the values that a record holds, with whether it has filled in a field anew.
    #[inline]
    pub(crate) fn end_record(&mut self, is_filled: bool) {
        self.0 |= (self.0 & Self::FILLED.0) << 1 | u8::from(is_filled);
    }
}

impl BitOrAssign for Stale {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = self.and(other);
    }
}
