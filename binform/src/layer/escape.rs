//! `#[escape]`.

use core::any::type_name;

use super::prefix::read_unnamed;
use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Integer, Reader, Result, Source, Writer,
    base::{num::Num, show::ShortName},
};

/// The values of the first number that announce nothing.
#[derive(Clone, Copy)]
pub struct Direct {
    low: i128,
    high: i128,
    /// The value that stands for zero.
    zero: i128,
    escapes: &'static [i128],
}

impl Direct {
    /// A stated range, which counts from its start.
    pub const fn counting(low: i128, high: i128) -> Self {
        Self { low, high, zero: low, escapes: &[] }
    }

    /// Of the values from `low` to `high`, those below the first escape. If that is at the bottom,
    /// all the others.
    pub const fn besides(escapes: &'static [i128], low: i128, high: i128) -> Self {
        let (mut first, mut index) = (i128::MAX, 0);
        while index < escapes.len() {
            if escapes[index] < first {
                first = escapes[index];
            }
            index += 1;
        }
        match first {
            ..=1 => Self { low, high, zero: 0, escapes },
            _ => Self { low, high: first - 1, zero: 0, escapes: &[] },
        }
    }

    /// The first number for `value`, if it needs no other.
    #[inline]
    pub fn first(self, value: Num) -> Option<i128> {
        let first = value.0?.checked_add(self.zero)?;
        ((self.low..=self.high).contains(&first) && !self.escapes.contains(&first)).then_some(first)
    }

    /// The value that a first number stands for, which is no escape.
    #[inline]
    pub fn number<T: Integer>(self, first: Num) -> Result<T> {
        match first.0 {
            Some(first) if (self.low..=self.high).contains(&first) => {
                held(Num::new(first - self.zero))
            }
            _ => Err(reserved(first)),
        }
    }
}

#[inline]
fn held<T: Integer>(value: Num) -> Result<T> {
    value.narrow().ok_or_else(|| misfit(value, type_name::<T>(), ErrorKind::InvalidValue))
}

#[inline]
pub fn read_wider<'de, W: BinRead<'de> + Integer, T: Integer, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
) -> Result<T> {
    held(Num::of(&read_unnamed::<W, S>(reader, endian, "wider")?))
}

#[inline]
pub fn fits<W: Integer>(value: Num) -> bool {
    value.narrow::<W>().is_some()
}

#[inline]
pub fn first_number<T: Integer>(first: i128) -> Result<T> {
    T::from_i128(first)
        .ok_or_else(|| misfit(Num::new(first), type_name::<T>(), ErrorKind::DoesNotFit))
}

#[inline]
pub fn write_wider<W: BinWrite + Integer>(
    writer: &mut Writer<'_>,
    endian: Endian,
    value: Num,
) -> Result<()> {
    value.narrow::<W>().ok_or_else(|| no_form(value))?.__write(writer, endian)
}

#[cold]
pub fn no_form(value: Num) -> Error {
    Error::new(ErrorKind::DoesNotFit, format_args!("{value} fits none of the forms in `#[escape]`"))
}

#[cold]
fn reserved(first: Num) -> Error {
    Error::new(ErrorKind::InvalidValue, format_args!("{first} is neither a number nor an escape"))
}

#[cold]
fn misfit(value: Num, ty: &str, kind: ErrorKind) -> Error {
    Error::new(kind, format_args!("{value} does not fit in a {}", ShortName(ty)))
}
