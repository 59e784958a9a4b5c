//! Codes of varying length: unary, Exp-Golomb and Rice.

use crate::{
    Error, ErrorKind, Reader, Result, Source, Writer,
    base::{bit_order::ones, show::Decimal},
    cursor::reader::bits::STEP,
    layer::bits::invalid,
};

/// A number that has a Rice code. Signed ones are mapped as 0, -1, 1, -2, ...
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no Rice code",
    note = "`#[bits(rice = k)]` takes integers of up to 64 bits; for another type, add \
        `#[wire(u32)]` or `#[wire(i32)]`"
)]
pub trait Rice: Copy {
    /// Generated code names it first, as it does the traits of `need`.
    const OK: () = ();

    const NAME: &'static str;
    /// The largest number that `fold` gives.
    const MAX: u64;

    fn fold(self) -> u64;

    fn unfold(number: u64) -> Self;

    /// The number in the top `width` bits of a word, which are at least one and fit the type.
    fn from_top(word: u64, width: u32) -> Self;

    /// The number as the low `width` bits, 1 to 63, of a word, if it fits.
    fn to_low(self, width: u32) -> Option<u64>;
}

macro_rules! rice {
    ($($unsigned:ident $signed:ident)*) => {$(
        impl Rice for $unsigned {
            const NAME: &'static str = stringify!($unsigned);
            const MAX: u64 = $unsigned::MAX as u64;

            #[inline]
            fn fold(self) -> u64 {
                self.into()
            }

            #[inline]
            fn unfold(number: u64) -> Self {
                number as Self
            }

            #[inline]
            fn from_top(word: u64, width: u32) -> Self {
                word.wrapping_shr(64 - width) as Self
            }

            #[inline]
            fn to_low(self, width: u32) -> Option<u64> {
                Some(self.into()).filter(|&number| number <= ones(width))
            }
        }

        impl Rice for $signed {
            const NAME: &'static str = stringify!($signed);
            const MAX: u64 = $unsigned::MAX as u64;

            #[inline]
            fn fold(self) -> u64 {
                ((self << 1 ^ self >> (Self::BITS - 1)) as $unsigned).into()
            }

            #[inline]
            fn unfold(number: u64) -> Self {
                (number as $unsigned >> 1) as Self ^ -(number as Self & 1)
            }

            #[inline]
            fn from_top(word: u64, width: u32) -> Self {
                (word as i64).wrapping_shr(64 - width) as Self
            }

            #[inline]
            fn to_low(self, width: u32) -> Option<u64> {
                let (number, mask) = (i64::from(self) as u64, ones(width));
                (number.wrapping_add(mask / 2 + 1) <= mask).then_some(number & mask)
            }
        }
    )*};
}

rice!(u8 i8 u16 i16 u32 i32 u64 i64);

/// `parameter` is less than 64.
#[inline]
pub fn read_rice<T: Rice, S: Source>(reader: &mut Reader<'_, S>, parameter: u32) -> Result<T> {
    if let Some(ahead) = reader.far_ahead() {
        let zeros = ahead.zeros();
        let number = u64::from(zeros).wrapping_shl(parameter) | ahead.number(zeros + 1, parameter);
        if zeros + parameter < STEP && number <= T::MAX {
            reader.consume_bits(zeros + 1 + parameter);
            return Ok(T::unfold(number));
        }
    }
    read_long_rice(reader, parameter, T::MAX, T::NAME).map(T::unfold)
}

#[inline(never)]
fn read_long_rice<S: Source>(
    reader: &mut Reader<'_, S>,
    parameter: u32,
    max: u64,
    ty: &str,
) -> Result<u64> {
    let zeros = reader.take_zeros(u32::try_from(max >> parameter).unwrap_or(u32::MAX))?;
    match u64::from(zeros) << parameter | reader.take_wide(parameter)? as u64 {
        number if number <= max => Ok(number),
        number => Err(invalid(number.into(), ty)),
    }
}

#[inline]
pub fn write_rice<T: Rice>(value: &T, writer: &mut Writer<'_>, parameter: u32) -> Result<()> {
    let number = value.fold();
    write_code(writer, number.wrapping_shr(parameter), number & ones(parameter), parameter)
}

/// Writes so many zeros, a one, and a number in `width` bits.
#[inline]
fn write_code(writer: &mut Writer<'_>, zeros: u64, number: u64, width: u32) -> Result<()> {
    if zeros >= u64::from(64 - width) {
        return write_long_code(writer, zeros, number, width);
    }
    let code = match writer.bits.order {
        crate::BitOrder::Msb => number | 1_u64.wrapping_shl(width),
        crate::BitOrder::Lsb => (number << 1 | 1).wrapping_shl(zeros as u32),
    };
    writer.put_bits(code, zeros as u32 + 1 + width)
}

#[inline(never)]
fn write_long_code(writer: &mut Writer<'_>, zeros: u64, number: u64, width: u32) -> Result<()> {
    if zeros > u32::MAX.into() {
        let zeros = Decimal(zeros);
        let text = format_args!("the code would start with {zeros} zeros; raise its parameter");
        return Err(Error::new(ErrorKind::DoesNotFit, text));
    }
    writer.pad_bits(zeros, 0)?;
    writer.put_bits(1, 1)?;
    writer.put_bits(number, width)
}

#[inline]
pub(crate) fn read_exp_golomb<S: Source>(reader: &mut Reader<'_, S>) -> Result<u64> {
    if let Some(ahead) = reader.far_ahead()
        && let zeros @ ..28 = ahead.zeros()
    {
        reader.consume_bits(2 * zeros + 1);
        return Ok(ones(zeros) + ahead.number(zeros + 1, zeros));
    }
    read_long_exp_golomb(reader)
}

#[inline(never)]
fn read_long_exp_golomb<S: Source>(reader: &mut Reader<'_, S>) -> Result<u64> {
    let zeros = reader.take_zeros(63)?;
    Ok(ones(zeros) + reader.take_wide(zeros)? as u64)
}

/// `number` is less than `u64::MAX`.
#[inline]
pub(crate) fn write_exp_golomb(writer: &mut Writer<'_>, number: u64) -> Result<()> {
    let zeros = (number.wrapping_add(1) | 1).ilog2();
    write_code(writer, zeros.into(), number - ones(zeros), zeros)
}
