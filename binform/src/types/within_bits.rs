//! What lets a bit stream go on through an array, a tuple or a pointer that holds more of it.

/// The items of `BinRead` for a type that is a bit stream if it `$holds` one.
macro_rules! reads_through {
    ($holds:expr, $shape:expr, |$reader:ident, $endian:ident| $body:expr) => {
        const __READS_BITS: bool = $holds;
        const __READ_BITS: $crate::base::shape::Shape = $shape;

        #[inline]
        fn __read_bits<S: $crate::Source>(
            $reader: &mut $crate::Reader<'de, S>,
            $endian: $crate::Endian,
        ) -> $crate::Result<Self> {
            if const { $holds } { $body } else { $crate::traits::whole::read($reader, $endian) }
        }
    };
}
pub(super) use reads_through;

macro_rules! writes_through {
    ($holds:expr, $shape:expr, |$self:ident, $writer:ident, $endian:ident| $body:expr) => {
        const __WRITES_BITS: bool = $holds;
        const __WRITE_BITS: $crate::base::shape::Shape = $shape;

        #[inline]
        fn __write_bits(
            &$self,
            $writer: &mut $crate::Writer<'_>,
            $endian: $crate::Endian,
        ) -> $crate::Result<()> {
            if const { $holds } { $body } else { $writer.whole_bytes(|w| $self.__write(w, $endian)) }
        }
    };
}
pub(super) use writes_through;
