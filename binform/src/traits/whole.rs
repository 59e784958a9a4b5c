//! Reading a whole-byte type inside a bit stream.

use crate::{BinRead, Endian, Reader, Result, Source, cursor::reader::shifted::SHORT};

#[inline]
pub(crate) fn read<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
) -> Result<T> {
    if reader.bits.offset == 0 {
        T::__read(reader, endian)
    } else if const { !S::TRACES && matches!(T::__READ_SHAPE.stride(), 1..=SHORT) } {
        let len = const { T::__READ_SHAPE.stride() };
        reader.shifted_chunk(len, |reader| T::__read(reader, endian))
    } else {
        reader.shifted(|reader| T::__read(reader, endian))
    }
}
