//! The traits, implemented for the standard types and the wire integers.

#[cfg(feature = "alloc")]
mod boxed;
pub(crate) mod codes;
mod collections;
mod compound;
#[cfg(feature = "alloc")]
mod cstring;
pub mod digits;
#[cfg(feature = "alloc")]
pub(crate) mod follow;
#[cfg(feature = "alloc")]
mod kept;
#[cfg(feature = "std")]
pub(crate) mod lazy;
pub(crate) mod list;
#[cfg(feature = "alloc")]
pub(crate) mod map;
mod number;
mod offers;
mod scalar;
pub(crate) mod text;
mod varint;
pub(crate) mod wire;
mod within_bits;

/// Implements `BinRead` through the form that takes the byte order.
macro_rules! read_with_order {
    ($shape:expr, |$reader:ident, $endian:pat_param| $body:expr) => {
        const __READ_SHAPE: $crate::base::shape::Shape = $shape;

        #[inline]
        fn read_from(
            reader: &mut $crate::Reader<'de, impl $crate::Source>,
        ) -> $crate::Result<Self> {
            reader.read()
        }

        #[inline]
        fn __read<S: $crate::Source>(
            $reader: &mut $crate::Reader<'de, S>,
            $endian: $crate::Endian,
        ) -> $crate::Result<Self> {
            $body
        }
    };
}
use read_with_order;

/// Implements `ReadSequence`.
macro_rules! read_sequence {
    (|$reader:ident, $endian:ident, $end:ident, $text:pat_param| $body:expr) => {
        read_sequence!(#[inline] |$reader, $endian, $end, $text| $body);
    };
    ($(#[$inline:meta])+ |$reader:ident, $endian:ident, $end:ident, $text:pat_param| $body:expr) => {
        $(#[$inline])+
        fn __read_seq<S: $crate::Source>(
            $reader: &mut $crate::Reader<'de, S>,
            $endian: $crate::Endian,
            $end: $crate::base::end::End,
            $text: $crate::base::encoding::Text,
        ) -> $crate::Result<Self> {
            $body
        }
    };
}
use read_sequence;

/// Implements `BinWrite` through the form that takes the byte order.
macro_rules! write_with_order {
    ($shape:expr, |$self:ident, $writer:pat_param, $endian:pat_param| $body:expr) => {
        const BYTE_LEN: Option<usize> = Self::__WRITE_SHAPE.fixed_len();
        const __WRITE_SHAPE: $crate::base::shape::Shape = $shape;

        #[inline]
        fn write_to(&self, writer: &mut $crate::Writer<'_>) -> $crate::Result<()> {
            writer.write(self)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn __write(
            &$self,
            $writer: &mut $crate::Writer<'_>,
            $endian: $crate::Endian,
        ) -> $crate::Result<()> {
            $body
        }
    };
}
use write_with_order;
