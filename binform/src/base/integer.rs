//! Types that can hold a length, an offset or a version.

use core::num::NonZero;

/// A type that serves as a prefix or version type, or in the arithmetic of `count`, `size`, `at`
/// and padding.
///
/// Implement it, with [`BinRead`](crate::BinRead) and [`BinWrite`](crate::BinWrite), to use an
/// integer encoding of your own in those places.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an integer",
    label = "a length, offset, flag or version must be an integer",
    note = "convert it, or implement `binform::Integer` for it"
)]
pub trait Integer: Sized {
    /// The value, or `None` if it is too large.
    fn to_i128(&self) -> Option<i128>;

    /// The value as this type, or `None` if it does not fit.
    fn from_i128(value: i128) -> Option<Self>;

    /// Whether a value also holds how it was stored, such as its leading zeros. `#[auto]` and
    /// `#[checksum]` then leave one whose number is right as it is.
    const HOLDS_SPELLING: bool = false;
}

macro_rules! primitive {
    ($($ty:ty)*) => {$(
        impl Integer for $ty {
            #[inline]
            fn to_i128(&self) -> Option<i128> {
                i128::try_from(*self).ok()
            }

            #[inline]
            fn from_i128(value: i128) -> Option<Self> {
                Self::try_from(value).ok()
            }
        }

        impl Integer for NonZero<$ty> {
            #[inline]
            fn to_i128(&self) -> Option<i128> {
                self.get().to_i128()
            }

            #[inline]
            fn from_i128(value: i128) -> Option<Self> {
                Self::new(<$ty>::from_i128(value)?)
            }
        }
    )*};
}

primitive!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

impl Integer for bool {
    #[inline]
    fn to_i128(&self) -> Option<i128> {
        Some(i128::from(*self))
    }

    #[inline]
    fn from_i128(value: i128) -> Option<Self> {
        matches!(value, 0 | 1).then_some(value == 1)
    }
}

impl Integer for char {
    #[inline]
    fn to_i128(&self) -> Option<i128> {
        Some(u32::from(*self).into())
    }

    #[inline]
    fn from_i128(value: i128) -> Option<Self> {
        Self::from_u32(u32::from_i128(value)?)
    }
}

impl<T: Integer> Integer for &T {
    #[inline]
    fn to_i128(&self) -> Option<i128> {
        T::to_i128(self)
    }

    #[inline]
    fn from_i128(_: i128) -> Option<Self> {
        None
    }
}
