//! Numbers stored as text of a fixed width, as in tar, cpio and ar.
//!
//! They serve as a field's type, also with `#[auto]` and `#[checksum]`, as a prefix or tag type, and
//! in `#[wire]`.
//!
//! Reading takes digits with any spaces around them, up to a NUL if there is one. A field with no
//! digits is 0. A number remembers how it was spelt, and is written that way for as long as it stays
//! the same. A new one is spelt in the type's [`Style`].
//!
//! ```
//! use binform::{BinRead, BinWrite, digits::{Octal, Tar}};
//!
//! #[derive(BinRead, BinWrite)]
//! struct Entry { #[auto] size: Octal<4, Tar>, #[count(size)] data: Vec<u8> }
//!
//! let mut entry = Entry::from_bytes(b" 2 \0hi")?;
//! assert_eq!(entry.to_bytes()?, b" 2 \0hi");
//! entry.data.push(b'!');
//! assert_eq!(entry.to_bytes()?, b"003\0hi!");
//! # Ok::<(), binform::Error>(())
//! ```

mod style;

use core::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
    marker::PhantomData,
    num::TryFromIntError,
};

pub use self::style::{Left, Right, Style, Tar, TarChecksum, Zeros, ZerosUpper};
use super::{offers::offers, read_with_order, wire::checked, write_with_order};
use crate::{
    BinRead, BinWrite, Error, ErrorKind, Integer,
    base::{shape::Shape, show::Bytes},
};

/// `N` bytes of octal digits.
pub type Octal<const N: usize, S = Zeros> = Digits<8, N, S>;

/// `N` bytes of decimal digits.
pub type Decimal<const N: usize, S = Zeros> = Digits<10, N, S>;

/// `N` bytes of hexadecimal digits. Reading takes either case.
pub type Hex<const N: usize, S = Zeros> = Digits<16, N, S>;

/// A number in `N` bytes of text, from 1 to 32, in a radix from 2 to 36.
///
/// It converts to and from every primitive integer with `TryFrom`, and compares by its value.
#[derive(Clone, Copy)]
pub struct Digits<const RADIX: u32, const N: usize, St = Zeros> {
    value: i128,
    text: [u8; N],
    style: PhantomData<St>,
}

impl<const RADIX: u32, const N: usize, St: Style> Digits<RADIX, N, St> {
    const LEN: usize = {
        assert!(2 <= RADIX && RADIX <= 36, "the radix must be from 2 to 36");
        assert!(St::FORM.end.len() < N && N <= 32, "the width must be from one digit to 32 bytes");
        N
    };

    /// The number in the type's style, or `None` if it does not fit.
    pub fn new(value: i128) -> Option<Self> {
        let mut text = [0; N];
        St::FORM.spell(value, RADIX, &mut text[..Self::LEN])?;
        Some(Self { value, text, style: PhantomData })
    }

    /// The value. Only [`Tar`] has negative ones.
    pub const fn get(self) -> i128 {
        self.value
    }
}

impl<'de, const RADIX: u32, const N: usize, St: Style> BinRead<'de> for Digits<RADIX, N, St> {
    read_with_order!(Shape::total(Self::LEN).checked(), |reader, _| {
        let text = *reader.take_array::<N>()?;
        let value = St::FORM.parse(&text, RADIX).ok_or_else(|| no_number(&text, RADIX))?;
        reader.note(&value);
        Ok(Self { value, text, style: PhantomData })
    });
}

impl<const RADIX: u32, const N: usize, St: Style> BinWrite for Digits<RADIX, N, St> {
    offers!();

    write_with_order!(Shape::total(Self::LEN).sparse(), |self, writer, _| writer
        .put_array(self.text));
}

#[cold]
fn no_number(text: &[u8], radix: u32) -> Error {
    let text = format_args!("{} is not a number in base {radix}", Bytes(text));
    Error::new(ErrorKind::InvalidValue, text)
}

impl<const RADIX: u32, const N: usize, St: Style> Integer for Digits<RADIX, N, St> {
    const HOLDS_SPELLING: bool = true;

    #[inline]
    fn to_i128(&self) -> Option<i128> {
        Some(self.value)
    }

    #[inline]
    fn from_i128(value: i128) -> Option<Self> {
        Self::new(value)
    }
}

impl<const RADIX: u32, const N: usize, St: Style> Default for Digits<RADIX, N, St> {
    fn default() -> Self {
        Self::new(0).unwrap_or_else(|| unreachable!("there is room for one digit"))
    }
}

impl<const RADIX: u32, const N: usize, St> PartialEq for Digits<RADIX, N, St> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<const RADIX: u32, const N: usize, St> Eq for Digits<RADIX, N, St> {}

impl<const RADIX: u32, const N: usize, St> PartialOrd for Digits<RADIX, N, St> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<const RADIX: u32, const N: usize, St> Ord for Digits<RADIX, N, St> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<const RADIX: u32, const N: usize, St> Hash for Digits<RADIX, N, St> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

macro_rules! formats {
    ($($format:ident)*) => {$(
        impl<const RADIX: u32, const N: usize, St> fmt::$format for Digits<RADIX, N, St> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::$format::fmt(&self.value, f)
            }
        }
    )*};
}

formats!(Debug Display);

macro_rules! conversions {
    ($($ty:ident)*) => {$(
        impl<const RADIX: u32, const N: usize, St: Style> TryFrom<$ty> for Digits<RADIX, N, St> {
            type Error = TryFromIntError;

            fn try_from(value: $ty) -> Result<Self, TryFromIntError> {
                checked(value.to_i128().and_then(Self::new))
            }
        }

        impl<const RADIX: u32, const N: usize, St> TryFrom<Digits<RADIX, N, St>> for $ty {
            type Error = TryFromIntError;

            fn try_from(digits: Digits<RADIX, N, St>) -> Result<Self, TryFromIntError> {
                checked(Self::from_i128(digits.value))
            }
        }
    )*};
}

conversions!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
