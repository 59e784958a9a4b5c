//! The widened, checked arithmetic of attribute expressions.

use core::{any::type_name, fmt};

use crate::{Error, ErrorKind, Integer, Result, base::show::ShortName};

/// An integer, or the mark that computing it overflowed or divided by zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Num(pub Option<i128>);

macro_rules! operators {
    ($($name:ident($a:ident, $b:ident) => $result:expr;)*) => {$(
        #[inline]
        pub fn $name(self, other: Self) -> Self {
            match (self.0, other.0) {
                (Some($a), Some($b)) => Self($result),
                _ => Self(None),
            }
        }
    )*};
}

impl Num {
    #[inline]
    pub fn of(value: &impl Integer) -> Self {
        Self(value.to_i128())
    }

    #[inline]
    pub const fn new(value: i128) -> Self {
        Self(Some(value))
    }

    operators! {
        plus(a, b) => a.checked_add(b);
        minus(a, b) => a.checked_sub(b);
        times(a, b) => a.checked_mul(b);
        over(a, b) => a.checked_div(b);
        modulo(a, b) => a.checked_rem(b);
        and(a, b) => Some(a & b);
        or(a, b) => Some(a | b);
        xor(a, b) => Some(a ^ b);
        shift_left(a, b) => (0..127).contains(&b).then(|| a.checked_mul(1 << b)).flatten();
        shift_right(a, b) => (b >= 0).then(|| a >> b.min(127));
        min(a, b) => Some(a.min(b));
        max(a, b) => Some(a.max(b));
        pow(a, b) => u32::try_from(b).ok().and_then(|b| a.checked_pow(b));
        saturating_sub(a, b) => Some(a.saturating_sub(b).max(0));
        div_ceil(a, b) => (a >= 0 && b > 0).then(|| a / b + i128::from(a % b != 0));
    }

    #[inline]
    pub fn next_multiple_of(self, other: Self) -> Self {
        self.div_ceil(other).times(other)
    }

    /// A cast that fails where `as` would wrap.
    #[inline]
    pub fn cast<T: Integer>(self) -> Self {
        Self(self.0.filter(|&value| T::from_i128(value).is_some()))
    }

    /// The value of the expression `text`.
    #[inline]
    pub fn value(self, text: &'static str) -> Result<i128> {
        self.0.ok_or_else(|| self.unusable(text, "a number"))
    }

    /// The value of the expression `text` as a length or offset.
    #[inline]
    pub fn length(self, text: &'static str) -> Result<u64> {
        self.narrow().ok_or_else(|| self.unusable(text, "a length or offset"))
    }

    /// The value of the expression `text` as a `T`.
    #[inline]
    pub fn to<T: Integer>(self, text: &'static str) -> Result<T> {
        self.narrow().ok_or_else(|| self.unusable(text, type_name::<T>()))
    }

    #[inline]
    pub(crate) fn narrow<T: Integer>(self) -> Option<T> {
        T::from_i128(self.0?)
    }

    #[cold]
    pub(crate) fn unusable(self, text: &str, wanted: &str) -> Error {
        let kind = ErrorKind::Arithmetic;
        match self.0 {
            Some(value) => Error::new(
                kind,
                format_args!(
                    "`{text}` is {value}, which is out of range for {}",
                    ShortName(wanted)
                ),
            ),
            None => Error::new(kind, format_args!("`{text}` overflows or divides by zero")),
        }
    }
}

impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(value) => value.fmt(f),
            None => f.write_str("out of range"),
        }
    }
}

/// An expression that is linear in an `#[auto]` field: its values for 0 and for 1.
#[derive(Clone, Copy)]
pub struct Line(pub Num, pub Num, pub &'static str);

/// The distance from `position` to the next boundary, where `start` is one.
#[inline]
pub(crate) fn gap(position: u64, start: u64, boundary: u64) -> Result<u64> {
    match position.wrapping_sub(start).checked_rem(boundary) {
        Some(0) => Ok(0),
        Some(past) => Ok(boundary - past),
        None => Err(Error::of(ErrorKind::Arithmetic, "cannot align to a multiple of 0")),
    }
}
