//! A `List` whose items have no attributes.

use super::{
    no_code_unit,
    read::count_fixed,
    write::{end_fixed, write_terminated},
};
use crate::{
    BinRead, BinWrite, Encoding, Endian, Reader, Result, Source, WriteSequence, Writer,
    base::end::End,
    collection::List,
    cursor::reader::Chunk,
    layer::{
        list::{Pushing, Way, push::push, write_list},
        terminator::Terminator,
    },
};

pub fn read_pushed<'de, S: Source, T: BinRead<'de>, L: List<Item = T>>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    end: End,
) -> Result<L> {
    let (count, trailer) = match (const { T::__READ_SHAPE.stride() }, end) {
        (0, End::Unit { .. }) => return Err(no_code_unit()),
        (0, _) => (None, 0),
        (stride, _) => count_fixed(reader, endian, end, stride)?,
    };
    let searched =
        count.filter(|_| trailer > 0).map_or(0, |count| count * T::__READ_SHAPE.stride() as u64);
    let (end, searched_to) = (count.map_or(end, End::Count), reader.position() + searched);
    let list = match const { T::__READ_SHAPE.is_number() } {
        true => read_numbers(reader, endian, count),
        false => {
            Pushing::list(reader, end, |reader: &mut Reader<'de, S>| T::__read(reader, endian))
        }
    };
    // Moving over what was searched, also after an error, makes an `#[untagged]` enum pay for it.
    reader.consume(searched_to.saturating_sub(reader.position()) as usize + trailer);
    list
}

/// An inspection shows these as one value.
fn read_numbers<'de, S: Source, T: BinRead<'de>, L: List<Item = T>>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    count: Option<u64>,
) -> Result<L> {
    let (stride, mut list, mut index) = (T::__READ_SHAPE.stride(), L::default(), 0);
    super::read::note_list::<T, S>(reader, count, endian);
    reader.promise(count.map_or(u64::MAX, |count| count.saturating_mul(stride as u64)));
    while count
        .map_or_else(|| reader.is_at_end().map(|ends| !ends), |count| Ok(count > index as u64))?
    {
        let start = reader.position();
        let bytes = reader.take(stride).map_err(|error| error.in_item(index, start))?;
        let item = T::__read(&mut Reader::over(Chunk(bytes), &[]), endian)?;
        push(reader, &mut list, index, start, item)?;
        index += 1;
    }
    Ok(list)
}

pub fn write_pushed<T: BinWrite, L: List<Item = T>>(
    list: &L,
    writer: &mut Writer<'_>,
    endian: Endian,
    end: End,
) -> Result<()> {
    if let Some(items) = list.contiguous() {
        return items.__write_seq(writer, endian, end, Encoding::Utf8);
    }
    let items = |writer: &mut Writer<'_>, end| {
        let write = |writer: &mut Writer<'_>| {
            write_list(list.items(), writer, end, |item, writer| item.__write(writer, endian))
        };
        #[cfg(feature = "alloc")]
        if const { L::__IS_SET && !T::__WRITE_SHAPE.is_simple() } {
            return crate::layer::reread::with_distinct(writer, endian, || list.items(), write);
        }
        write(writer)
    };
    match (const { T::__WRITE_SHAPE.stride() }, end) {
        (0, End::Unit { .. }) => Err(no_code_unit()),
        (0, _) => items(writer, end),
        (width, End::Unit { value, optional }) => {
            let terminator = Terminator { value, width, endian };
            write_terminated(writer, terminator, optional, |writer| items(writer, End::Count(0)))
        }
        (width, _) => items(writer, End::Count(0)).map(|()| end_fixed(writer, end, width)),
    }
}
