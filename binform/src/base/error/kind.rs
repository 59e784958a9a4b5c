//! The causes of errors.

use crate::Limit;

/// Why a read or write failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ended. More input could cure this.
    UnexpectedEnd,
    /// The enclosing window ended. More input would not help.
    WindowEnd,
    /// Bytes were left over at the end of the input or of a window.
    TrailingBytes,
    /// The bytes differ from a `#[magic]`.
    BadMagic,
    /// No variant has the tag that was read.
    UnknownTag,
    /// A `#[check]` does not hold.
    CheckFailed,
    /// The stored checksum differs from the computed one.
    BadChecksum,
    /// The version lies outside the range that `#[version]` declares.
    #[non_exhaustive]
    UnsupportedVersion {
        /// The version in the input.
        found: i128,
        /// The oldest version that can be read.
        min: i128,
        /// The newest version that can be read.
        current: i128,
    },
    /// The bytes are no value of the type, such as a `bool` of 2, or a `#[wire]` conversion failed.
    InvalidValue,
    /// Text is not valid in its encoding, or cannot be expressed in it.
    InvalidText,
    /// An attribute's expression overflowed, divided by zero, gave a negative length, or used an
    /// index or key that is not there.
    Arithmetic,
    /// On writing, a value is too large for its prefix, bit field, window or `#[auto]` field.
    DoesNotFit,
    /// On writing, a value would not read back equal: a count that disagrees with its list, a
    /// terminator inside a string.
    Inconsistent,
    /// A `#[transform]` rejected its input.
    Transform,
    /// One of the [`Limits`](crate::Limits) was reached.
    Limit(Limit),
    /// The caller's buffer is full.
    BufferTooSmall,
    /// The source or sink cannot do what the format needs, such as seek or lend its bytes.
    Unsupported,
    /// The operating system reported an error, which is the error's `source`.
    Io,
    /// Made by [`Error::custom`](crate::Error::custom).
    Custom,
}

macro_rules! packed {
    ($($plain:ident)*) => {
        /// An [`ErrorKind`] without the padding that aligning its numbers takes.
        #[derive(Clone, Copy)]
        pub(super) enum Packed {
            $($plain,)*
            Limit(Limit),
            UnsupportedVersion([[u8; 16]; 3]),
        }

        impl From<ErrorKind> for Packed {
            // The kind is a constant where an error is made, so this folds away.
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from(kind: ErrorKind) -> Self {
                match kind {
                    $(ErrorKind::$plain => Self::$plain,)*
                    ErrorKind::Limit(limit) => Self::Limit(limit),
                    ErrorKind::UnsupportedVersion { found, min, current } => {
                        Self::UnsupportedVersion([found, min, current].map(i128::to_ne_bytes))
                    }
                }
            }
        }

        impl Packed {
            #[inline]
            pub(super) fn unpack(self) -> ErrorKind {
                match self {
                    $(Self::$plain => ErrorKind::$plain,)*
                    Self::Limit(limit) => ErrorKind::Limit(limit),
                    Self::UnsupportedVersion(numbers) => {
                        let [found, min, current] = numbers.map(i128::from_ne_bytes);
                        ErrorKind::UnsupportedVersion { found, min, current }
                    }
                }
            }
        }
    };
}

packed! {
    UnexpectedEnd WindowEnd TrailingBytes BadMagic UnknownTag CheckFailed BadChecksum InvalidValue
    InvalidText Arithmetic DoesNotFit Inconsistent Transform BufferTooSmall Unsupported Io Custom
}
