//! `#[bit_stream]`.
//!
//! The derive emits the same code inside a bit stream as elsewhere, but has it name this module
//! for the runtime. What is here takes the place of its namesake, which would count in bytes.

pub(crate) mod bulk;
pub(crate) mod code;
pub(crate) mod field;
pub(crate) mod gather;
pub(crate) mod hole;
pub(crate) mod list;
pub(crate) mod number;
pub(crate) mod outer;
pub(crate) mod padding;
pub(crate) mod prefix;
#[doc(hidden)]
pub mod private;
pub(crate) mod sequence;
pub(crate) mod value;
pub(crate) mod whole;

/// Implements `BinRead` for a type that is a bit stream.
macro_rules! read_as_bits {
    (|$reader:ident, $endian:pat_param| $body:expr) => {
        const __READS_BITS: bool = true;

        #[inline]
        fn read_from(
            reader: &mut $crate::Reader<'de, impl $crate::Source>,
        ) -> $crate::Result<Self> {
            reader.read()
        }

        #[inline]
        fn __read<S: $crate::Source>(
            reader: &mut $crate::Reader<'de, S>,
            endian: $crate::Endian,
        ) -> $crate::Result<Self> {
            let body = |reader: &mut $crate::Reader<'de, S>| Self::__read_bits(reader, endian);
            $crate::layer::bit_stream::outer::read_padded(reader, $crate::BitOrder::Msb, body)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn __read_bits<S: $crate::Source>(
            $reader: &mut $crate::Reader<'de, S>,
            $endian: $crate::Endian,
        ) -> $crate::Result<Self> {
            $body
        }
    };
}
pub(crate) use read_as_bits;

/// Implements `BinWrite` for a type that is a bit stream.
macro_rules! write_as_bits {
    (|$self:ident, $writer:ident, $endian:pat_param| $body:expr) => {
        const __WRITES_BITS: bool = true;

        #[inline]
        fn write_to(&self, writer: &mut $crate::Writer<'_>) -> $crate::Result<()> {
            writer.write(self)
        }

        #[inline]
        fn __write(
            &self,
            writer: &mut $crate::Writer<'_>,
            endian: $crate::Endian,
        ) -> $crate::Result<()> {
            let body = |writer: &mut $crate::Writer<'_>| self.__write_bits(writer, endian);
            $crate::layer::bit_stream::outer::write_padded(writer, $crate::BitOrder::Msb, body)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn __write_bits(
            &$self,
            $writer: &mut $crate::Writer<'_>,
            $endian: $crate::Endian,
        ) -> $crate::Result<()> {
            $body
        }
    };
}
pub(crate) use write_as_bits;
