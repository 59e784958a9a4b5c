//! Integers with an encoding or width that Rust's own lack.

use core::{fmt, num::TryFromIntError};

use super::{offers::offers, read_with_order, write_with_order};
use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Integer,
    base::{shape::Shape, show::Bytes},
};

/// The standard library's error, which has no public constructor.
pub(super) fn checked<T>(value: Option<T>) -> Result<T, TryFromIntError> {
    match (value, u8::try_from(-1i8)) {
        (Some(value), _) => Ok(value),
        (None, Err(error)) => Err(error),
        (None, Ok(_)) => unreachable!("-1 is not a u8"),
    }
}

macro_rules! wire_integer {
    (
        $(#[$doc:meta])* $name:ident($inner:ident), $min:expr, $max:expr;
        from [$($from:ident)*] try [$($try_from:ident)*];
        into [$($into:ident)*] try [$($try_into:ident)*];
    ) => {
        $(#[$doc])*
        ///
        /// It serves as a field's type, as a prefix or tag type, and in `#[wire]`. It converts to
        /// and from every primitive integer, with `From` where that cannot fail and with `TryFrom`
        /// elsewhere.
        #[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(super) $inner);

        impl $name {
            /// The smallest value.
            pub const MIN: Self = Self($min);
            /// The largest value.
            pub const MAX: Self = Self($max);

            /// The value, or `None` if it is out of range.
            #[inline]
            pub const fn new(value: $inner) -> Option<Self> {
                if Self::MIN.0 <= value && value <= Self::MAX.0 { Some(Self(value)) } else { None }
            }

            /// The value as a primitive integer.
            #[inline]
            pub const fn get(self) -> $inner {
                self.0
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Debug::fmt(&self.0, f)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }

        impl Integer for $name {
            #[inline]
            fn to_i128(&self) -> Option<i128> {
                Some(self.0.into())
            }

            #[inline]
            fn from_i128(value: i128) -> Option<Self> {
                Self::new($inner::from_i128(value)?)
            }
        }

        $(impl From<$from> for $name {
            #[inline]
            fn from(value: $from) -> Self {
                Self(value.into())
            }
        })*

        $(impl TryFrom<$try_from> for $name {
            type Error = TryFromIntError;

            #[inline]
            fn try_from(value: $try_from) -> Result<Self, TryFromIntError> {
                checked(value.to_i128().and_then(Self::from_i128))
            }
        })*

        $(impl From<$name> for $into {
            #[inline]
            fn from(value: $name) -> Self {
                value.0 as Self
            }
        })*

        $(impl TryFrom<$name> for $try_into {
            type Error = TryFromIntError;

            #[inline]
            fn try_from(value: $name) -> Result<Self, TryFromIntError> {
                checked(Self::from_i128(value.0.into()))
            }
        })*
    };
}
pub(super) use wire_integer;

wire_integer! {
    /// An unsigned integer in three bytes.
    U24(u32), 0, (1 << 24) - 1;
    from [u8 u16] try [u32 u64 u128 usize i8 i16 i32 i64 i128 isize];
    into [u32 u64 u128 i32 i64 i128] try [u8 u16 usize i8 i16 isize];
}

wire_integer! {
    /// A two's-complement integer in three bytes.
    I24(i32), -(1 << 23), (1 << 23) - 1;
    from [u8 u16 i8 i16] try [u32 u64 u128 usize i32 i64 i128 isize];
    into [i32 i64 i128] try [u8 u16 u32 u64 u128 usize i8 i16 isize];
}

wire_integer! {
    /// An unsigned integer in six bytes.
    U48(u64), 0, (1 << 48) - 1;
    from [u8 u16 u32] try [u64 u128 usize i8 i16 i32 i64 i128 isize];
    into [u64 u128 i64 i128] try [u8 u16 u32 usize i8 i16 i32 isize];
}

wire_integer! {
    /// A two's-complement integer in six bytes.
    I48(i64), -(1 << 47), (1 << 47) - 1;
    from [u8 u16 u32 i8 i16 i32] try [u64 u128 usize i64 i128 isize];
    into [i64 i128] try [u8 u16 u32 u64 u128 usize i8 i16 i32 isize];
}

wire_integer! {
    /// ID3's synchsafe integer: 28 bits in four bytes whose top bits are zero, high group first in
    /// either byte order.
    Syncsafe(u32), 0, (1 << 28) - 1;
    from [u8 u16] try [u32 u64 u128 usize i8 i16 i32 i64 i128 isize];
    into [u32 u64 u128 i32 i64 i128] try [u8 u16 usize i8 i16 isize];
}

wire_integer! {
    /// MIDI's variable-length quantity: groups of seven bits, high group first, the top bit set on
    /// all but the last byte. It takes up to ten bytes; MIDI itself stops at `0x0FFF_FFFF`.
    Vlq(u64), 0, u64::MAX;
    from [u8 u16 u32 u64] try [u128 usize i8 i16 i32 i64 i128 isize];
    into [u64 u128 i128] try [u8 u16 u32 usize i8 i16 i32 i64 isize];
}

wire_integer! {
    /// Unsigned LEB128: groups of seven bits, low group first, in up to ten bytes. It is also
    /// Protocol Buffers' varint and .NET's 7-bit length.
    Leb128(u64), 0, u64::MAX;
    from [u8 u16 u32 u64] try [u128 usize i8 i16 i32 i64 i128 isize];
    into [u64 u128 i128] try [u8 u16 u32 usize i8 i16 i32 i64 isize];
}

wire_integer! {
    /// Signed LEB128, as in DWARF and WebAssembly: two's complement, extended from the last group.
    Sleb128(i64), i64::MIN, i64::MAX;
    from [u8 u16 u32 i8 i16 i32 i64] try [u64 u128 usize i128 isize];
    into [i64 i128] try [u8 u16 u32 u64 u128 usize i8 i16 i32 isize];
}

wire_integer! {
    /// A signed integer mapped as 0, -1, 1, -2, ... and stored as [`Leb128`], as in Protocol
    /// Buffers' `sint64`.
    ZigZag(i64), i64::MIN, i64::MAX;
    from [u8 u16 u32 i8 i16 i32 i64] try [u64 u128 usize i128 isize];
    into [i64 i128] try [u8 u16 u32 u64 u128 usize i8 i16 i32 isize];
}

macro_rules! odd_widths {
    ($($name:ident($inner:ident) $len:literal)*) => {$(
        impl<'de> BinRead<'de> for $name {
            read_with_order!(Shape::total($len), |reader, endian| {
                const SPARE: usize = size_of::<$inner>() - $len;
                let (bytes, mut wide) = (reader.take_array::<$len>()?, [0; size_of::<$inner>()]);
                // Filling the top of the word lets the shift extend a sign.
                let top = match endian {
                    Endian::Little => {
                        wide[SPARE..].copy_from_slice(bytes);
                        $inner::from_le_bytes(wide)
                    }
                    Endian::Big => {
                        wide[..$len].copy_from_slice(bytes);
                        $inner::from_be_bytes(wide)
                    }
                };
                let value = Self(top >> (SPARE * 8));
                reader.note(&value);
                Ok(value)
            });
        }

        impl BinWrite for $name {
            offers!();

            const __IS_BRIEF: bool = true;

            write_with_order!(Shape::total($len), |self, writer, endian| {
                let (little, big) = (self.0.to_le_bytes(), self.0.to_be_bytes());
                let bytes = match endian {
                    Endian::Little => little.first_chunk::<$len>(),
                    Endian::Big => big.last_chunk(),
                };
                writer.put_array(*bytes.unwrap_or(&[0; $len]))
            });
        }
    )*};
}

odd_widths!(U24(u32) 3 I24(i32) 3 U48(u64) 6 I48(i64) 6);

impl<'de> BinRead<'de> for Syncsafe {
    read_with_order!(Shape::total(4).checked(), |reader, _| {
        let bytes = *reader.take_array::<4>()?;
        if !bytes.is_ascii() {
            return Err(not_syncsafe(bytes));
        }
        let value = Self(bytes.iter().fold(0, |sum, &byte| sum << 7 | u32::from(byte)));
        reader.note(&value);
        Ok(value)
    });
}

impl BinWrite for Syncsafe {
    offers!();

    write_with_order!(Shape::total(4).sparse(), |self, writer, _| {
        writer.put_array([21, 14, 7, 0].map(|shift| (self.0 >> shift) as u8 & 0x7F))
    });
}

#[cold]
fn not_syncsafe(bytes: [u8; 4]) -> Error {
    let text = format_args!("{} is not a syncsafe integer: a top bit is set", Bytes(&bytes));
    Error::new(ErrorKind::InvalidValue, text)
}
