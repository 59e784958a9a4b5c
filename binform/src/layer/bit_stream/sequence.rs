//! Lists and maps whose items have no attributes. They are whole bytes unless those are bit streams.

use super::{
    gather::{Store, read_list},
    list::{Stop, write_list},
};
use crate::{
    BinRead, BinWrite, Encoding, Endian, ReadSequence, Reader, Result, Source, WriteSequence,
    Writer,
    base::{encoding::Text, end::End},
    cursor::reader::shifted::any_bit,
    layer::list::Gather,
};

#[inline]
pub fn read_items<'de, S: Source, T: BinRead<'de>, L>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    end: End,
    text: Text,
) -> Result<L>
where
    L: ReadSequence<'de> + Gather<Item = T, By: Store<L, T>>,
{
    if const { T::__READS_BITS } {
        let stop = Stop::new(end, const { T::__READ_BITS })?;
        read_list(
            reader,
            stop,
            #[inline]
            |reader| T::__read_bits(reader, endian),
        )
    } else {
        any_bit!(reader, L::__read_seq(reader, endian, end, text))
    }
}

#[inline]
pub fn write_items<'i, T: BinWrite + 'i>(
    list: &(impl WriteSequence + ?Sized),
    items: impl Iterator<Item = &'i T>,
    writer: &mut Writer<'_>,
    endian: Endian,
    end: End,
) -> Result<()> {
    if const { T::__WRITES_BITS } {
        let stop = Stop::new(end, const { T::__WRITE_BITS })?;
        write_list(
            items,
            writer,
            stop,
            #[inline]
            |item, writer| item.__write_bits(writer, endian),
        )
    } else {
        writer.whole_bytes(|writer| list.__write_seq(writer, endian, end, Encoding::Utf8))
    }
}

#[cfg(feature = "alloc")]
pub(crate) fn read_entries<'de, S: Source, K: BinRead<'de>, V: BinRead<'de>, M>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    end: End,
    text: Text,
) -> Result<M>
where
    M: ReadSequence<'de> + crate::traits::sequence::Collect<Item = (K, V)>,
{
    use super::field::read_plain;

    if const { K::__READS_BITS || V::__READS_BITS } {
        let entries = read_list(reader, Stop::new(end, <(K, V)>::__READ_BITS)?, |reader| {
            Ok((read_plain(reader, "key", endian)?, read_plain(reader, "value", endian)?))
        })?;
        crate::layer::list::into_map(reader, entries)
    } else {
        any_bit!(reader, M::__read_seq(reader, endian, end, text))
    }
}

#[cfg(feature = "alloc")]
pub(crate) fn write_entries<'i, K: BinWrite + 'i, V: BinWrite + 'i>(
    map: &impl WriteSequence,
    entries: impl Iterator<Item = (&'i K, &'i V)>,
    writer: &mut Writer<'_>,
    endian: Endian,
    end: End,
) -> Result<()> {
    use super::field::write_plain;

    if const { K::__WRITES_BITS || V::__WRITES_BITS } {
        write_list(
            entries,
            writer,
            Stop::new(end, <(K, V)>::__WRITE_BITS)?,
            |(key, value), writer| {
                write_plain(key, writer, "key", endian)?;
                write_plain(value, writer, "value", endian)
            },
        )
    } else {
        writer.whole_bytes(|writer| map.__write_seq(writer, endian, end, Encoding::Utf8))
    }
}
