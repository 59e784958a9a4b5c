//! How values, bytes and type names appear in messages.
//!
//! `core` formats every `str` and integer through code for widths and fills, which is larger than a
//! small format's whole reader. The types here do without it.

use core::fmt::{self, Debug, Display, Formatter, Write};

/// Text as it is.
pub(crate) struct Text<'a>(pub(crate) &'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// A number as `{}` shows it.
pub(crate) struct Decimal(pub(crate) u64);

impl Display for Decimal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_digits(f, self.0, 10)
    }
}

/// A number as `{:#x}` shows it.
pub(crate) struct Hex(pub(crate) u64);

impl Display for Hex {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("0x")?;
        write_digits(f, self.0, 16)
    }
}

fn write_digits(f: &mut Formatter<'_>, number: u64, radix: u64) -> fmt::Result {
    if number >= radix {
        write_digits(f, number / radix, radix)?;
    }
    f.write_char(hex_digit((number % radix) as u8).into())
}

/// The digit for the low four bits.
pub(crate) fn hex_digit(bits: u8) -> u8 {
    b"0123456789abcdef"[usize::from(bits & 0xF)]
}

/// Bytes: quoted if they look like text, else in hex, and cut short if many.
pub(crate) struct Bytes<'a>(pub(crate) &'a [u8]);

impl Display for Bytes<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let shown = self.0.get(..16).unwrap_or(self.0);
        let printable = shown.iter().filter(|byte| matches!(byte, b' '..=b'~')).count();
        let quoted = printable * 2 >= shown.len();
        let quote = if quoted { "\"" } else { "" };
        f.write_str(quote)?;
        for (index, &byte) in shown.iter().enumerate() {
            let (high, low) = (hex_digit(byte >> 4), hex_digit(byte));
            let spelling: &[u8] = match byte {
                _ if !quoted && index == 0 => &[high, low],
                _ if !quoted => &[b' ', high, low],
                b'\t' => br"\t",
                b'\n' => br"\n",
                b'\r' => br"\r",
                b'"' | b'\'' | b'\\' => &[b'\\', byte],
                b' '..=b'~' => &[byte],
                _ => &[b'\\', b'x', high, low],
            };
            spelling.iter().try_for_each(|&byte| f.write_char(byte.into()))?;
        }
        f.write_str(quote)?;
        if shown.len() < self.0.len() {
            write!(f, " ... ({})", Plural(self.0.len() as u64, "byte"))?;
        }
        Ok(())
    }
}

/// A number with its noun: "1 byte", "2 bytes".
pub(crate) struct Plural(pub(crate) u64, pub(crate) &'static str);

impl Display for Plural {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Decimal(self.0), Text(self.1))?;
        if self.0 == 1 { Ok(()) } else { f.write_str("s") }
    }
}

/// A name from `type_name`, without its modules and generic arguments.
pub(crate) struct ShortName<'a>(pub(crate) &'a str);

impl<'a> ShortName<'a> {
    pub(crate) fn as_str(&self) -> &'a str {
        let (mut depth, mut start, mut end) = (0i32, 0, self.0.len());
        for (index, byte) in self.0.bytes().enumerate() {
            match byte {
                b'<' if depth == 0 => (depth, end) = (1, index),
                b'<' | b'[' | b'(' => depth += 1,
                b'>' | b']' | b')' => depth -= 1,
                b':' if depth == 0 => (start, end) = (index + 1, self.0.len()),
                _ => {}
            }
        }
        self.0.get(start..end).unwrap_or(self.0)
    }
}

impl Display for ShortName<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// A value whose traits generated code does not know.
///
/// `(&&&Shown(&value)).printer()` resolves to the first of the three traits below that applies, so
/// user types need no trait in order to appear in a message.
pub struct Shown<'a, T: ?Sized>(pub &'a T);

/// Prints a `T`, or is `None` if it cannot be printed.
pub type Printer<T> = Option<fn(&T, &mut Formatter<'_>) -> fmt::Result>;

pub trait ShowBytes<T> {
    fn printer(&self) -> Printer<T>;
}

impl<const N: usize> ShowBytes<[u8; N]> for &&Shown<'_, [u8; N]> {
    fn printer(&self) -> Printer<[u8; N]> {
        Some(|bytes, f| Bytes(bytes).fmt(f))
    }
}

/// All integers are here, so that one whose type is not yet inferred is sure to find its impl.
macro_rules! integers {
    ($($ty:ty)*) => {$(
        impl ShowBytes<$ty> for &&Shown<'_, $ty> {
            #[inline]
            fn printer(&self) -> Printer<$ty> {
                Some(|number, f| match u64::try_from(*number) {
                    Ok(number) => Decimal(number).fmt(f),
                    Err(_) => Display::fmt(number, f),
                })
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

pub trait ShowDebug<T: ?Sized> {
    fn printer(&self) -> Printer<T>;
}

impl<T: Debug + ?Sized> ShowDebug<T> for &Shown<'_, T> {
    #[inline]
    fn printer(&self) -> Printer<T> {
        Some(T::fmt)
    }
}

pub trait ShowNothing<T: ?Sized> {
    #[inline]
    fn printer(&self) -> Printer<T> {
        None
    }
}

impl<T: ?Sized> ShowNothing<T> for Shown<'_, T> {}

/// As [`Shown`], for the error of a conversion: `Display` if it has that.
pub struct Cause<'a, T>(pub &'a T);

pub trait ShowCause<T> {
    fn printer(&self) -> Printer<T>;
}

impl<T: Display> ShowCause<T> for &Cause<'_, T> {
    #[inline]
    fn printer(&self) -> Printer<T> {
        Some(T::fmt)
    }
}

impl<T> ShowNothing<T> for Cause<'_, T> {}

/// A value together with its printer.
pub struct Printed<'a, T: ?Sized>(pub &'a T, pub Printer<T>);

impl<T: ?Sized> Printed<'_, T> {
    pub(crate) fn as_display(&self) -> Option<&dyn Display> {
        self.1.map(|_| self as &dyn Display)
    }
}

impl<T: ?Sized> Display for Printed<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.1 {
            Some(print) => print(self.0, f),
            None => f.write_str("(not printable)"),
        }
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::{format, string::ToString};

    use super::{Bytes, Decimal, Hex};

    #[test]
    fn numbers_look_as_core_shows_them() {
        for n in (0..300).chain([999, 1000, 1 << 32, u64::MAX]) {
            assert_eq!(format!("{} {}", Decimal(n), Hex(n)), format!("{n} {n:#x}"));
        }
    }

    #[test]
    fn bytes_look_as_core_shows_them() {
        for byte in 0..=255 {
            let text = [b'a', byte];
            assert_eq!(Bytes(&text).to_string(), format!("\"{}\"", text.escape_ascii()));
            assert_eq!(Bytes(&[1, byte, 0]).to_string(), format!("01 {byte:02x} 00"));
        }
        assert_eq!(Bytes(&[b'a'; 17]).to_string(), r#""aaaaaaaaaaaaaaaa" ... (17 bytes)"#);
    }
}
