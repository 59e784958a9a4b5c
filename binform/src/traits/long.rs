//! Lists of structs that hold lists themselves.
//!
//! Beside such an item a call through a pointer costs nothing. So all types of them share one loop
//! in each direction, which keeps builds short. Closures would each bring more functions along.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::{BinRead, BinWrite, Endian, Reader, Result, Writer, cursor::writer::items::write_item};
#[cfg(feature = "alloc")]
use crate::{
    Source,
    base::end::End,
    cursor::reader::items::{allowance, growth, has_ended, pay_for_empty},
};

/// Not being inlined, it is compiled once for all its callers, and on another thread.
#[inline(never)]
pub(crate) fn from_bytes<'de, T: BinRead<'de>>(bytes: &'de [u8]) -> Result<T> {
    Reader::new(bytes).read_whole()
}

#[cfg(feature = "alloc")]
pub(crate) trait Growing<'de, S> {
    /// Makes room for `room` more items, and reads one.
    fn read(&mut self, reader: &mut Reader<'de, S>, endian: Endian, room: usize) -> Result<()>;
}

#[cfg(feature = "alloc")]
impl<'de, S: Source, T: BinRead<'de>> Growing<'de, S> for Vec<T> {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, S>, endian: Endian, room: usize) -> Result<()> {
        self.reserve_exact(room);
        match T::__read(reader, endian) {
            Ok(item) => self.push(item),
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

/// Fills an empty list whose items take `size` bytes of memory.
#[cfg(feature = "alloc")]
#[inline(never)]
pub(crate) fn read_items<'de, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    end: End,
    size: usize,
    items: &mut dyn Growing<'de, S>,
) -> Result<()> {
    let (reserved, list_start) = (reader.budget.reserved, reader.position());
    let result = reader.nested(|reader| {
        let (mut index, mut capacity) = (0, 0);
        match end {
            End::Count(count) => capacity = allowance(reader, count, 1, size),
            _ => reader.promise(u64::MAX),
        }
        while !has_ended(reader, Some(end), index)? {
            if index == capacity {
                capacity += growth(reader, list_start, index, size)?;
            }
            let start = reader.position();
            let mut result = items.read(reader, endian, capacity - index);
            if result.is_ok() && reader.position() == start {
                result = pay_for_empty(reader, Some(end), size);
            }
            result.map_err(|error| error.in_item(index, start))?;
            index += 1;
        }
        Ok(())
    });
    reader.budget.reserved = reserved;
    result
}

pub(crate) trait Indexed {
    fn write(&self, index: usize, writer: &mut Writer<'_>, endian: Endian) -> Result<()>;
}

impl<T: BinWrite> Indexed for &[T] {
    #[inline]
    fn write(&self, index: usize, writer: &mut Writer<'_>, endian: Endian) -> Result<()> {
        self[index].__write(writer, endian)
    }
}

pub(crate) fn write_items(
    items: &dyn Indexed,
    len: usize,
    writer: &mut Writer<'_>,
    endian: Endian,
    uncounted: bool,
) -> Result<()> {
    writer.nested(|writer| {
        (0..len).try_for_each(|index| {
            write_item(writer, index, uncounted, |writer| items.write(index, writer, endian))
        })
    })
}
