//! How values, bytes and type names appear in messages.

use core::fmt::{self, Debug, Display, Formatter};

/// Bytes: quoted if they look like text, else in hex, and cut short if many.
pub(crate) struct Bytes<'a>(pub(crate) &'a [u8]);

impl Display for Bytes<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let shown = self.0.get(..16).unwrap_or(self.0);
        let printable = shown.iter().filter(|byte| matches!(byte, b' '..=b'~')).count();
        if printable * 2 >= shown.len() {
            write!(f, "\"{}\"", shown.escape_ascii())?;
        } else {
            for (index, byte) in shown.iter().enumerate() {
                write!(f, "{}{byte:02x}", if index == 0 { "" } else { " " })?;
            }
        }
        if shown.len() < self.0.len() {
            write!(f, " ... ({} bytes)", self.0.len())?;
        }
        Ok(())
    }
}

/// A number with its noun: "1 byte", "2 bytes".
pub(crate) struct Plural(pub(crate) u64, pub(crate) &'static str);

impl Display for Plural {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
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
