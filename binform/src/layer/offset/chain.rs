//! Records that each point to the next.

use alloc::vec::Vec;

use super::{encode_offset, read_at, read_offset};
use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Integer, Reader, Result, Source, Writer,
    base::num::Num,
    cursor::{
        reader::items::{make_room, push, read_item},
        writer::target::Target,
    },
    layer::auto::open_hole,
    traits::sequence::Collect,
};

/// How the links of a chain are stored.
#[derive(Clone, Copy)]
pub struct Links {
    pub endian: Endian,
    /// What they count from, as an offset in the origin.
    pub base: Num,
    pub null: Num,
    /// A link comes before its record's fields, not after them.
    pub leads: bool,
}

pub fn read_chain<'de, S: Source, P: BinRead<'de> + Integer, L: Collect>(
    reader: &mut Reader<'de, S>,
    Links { endian, base, null, leads }: Links,
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    let (mut items, start) = (Vec::new(), reader.position());
    let mut next = read_offset::<P, S>(reader, endian, "offset")?;
    // A cycle comes round to an offset that is noted at each power of two.
    let mut noted = null;
    reader.nested(|reader| {
        while next != null {
            let (index, offset) = (items.len(), next);
            if offset == noted {
                return Err(cycle(offset));
            }
            noted = if (index + 1).is_power_of_two() { offset } else { noted };
            make_room(reader, start, &mut items)?;
            let mut linked = |reader: &mut Reader<'de, S>| {
                read_at(reader, offset.plus(base), "offset", true, |reader| {
                    let link =
                        |reader: &mut Reader<'de, S>| read_offset::<P, S>(reader, endian, "next");
                    next = if leads { link(reader)? } else { null };
                    let value = item(reader)?;
                    next = if leads { next } else { link(reader)? };
                    Ok(value)
                })
            };
            let value = read_item(reader, index, &mut linked)?;
            push(&mut items, value);
        }
        Ok(())
    })?;
    L::collect(items)
}

#[cold]
fn cycle(offset: Num) -> Error {
    Error::new(ErrorKind::InvalidValue, format_args!("the chain comes back to the offset {offset}"))
}

pub fn write_chain<P: BinWrite + Integer, T: Copy>(
    items: impl IntoIterator<Item = T>,
    writer: &mut Writer<'_>,
    Links { endian, base, null, leads }: Links,
    target: &Target,
    mut item: impl FnMut(usize, T, &mut Writer<'_>) -> Result<()>,
) -> Result<()> {
    let (mut items, len) = (items.into_iter().enumerate().peekable(), P::BYTE_LEN.unwrap_or(0));
    if items.peek().is_none() {
        return encode_offset::<P>(writer, endian, null, "offset");
    }
    let first = open_hole::<P>(writer, endian)?.map_or(0, |hole| hole.position);
    let is_placing = writer.is_placing();
    // The origin holds its bytes from here on.
    writer.release();
    // Where the open link lies, and in which target if that may have been set aside.
    let mut link = (first, None);
    let fill = |writer: &mut Writer<'_>, (position, piece): (u64, Option<usize>), offset: Num| {
        let mut encoded = [0; 32];
        let written =
            encode_offset::<P>(&mut Writer::from_slice(&mut encoded), endian, offset, "offset");
        let room = match piece.filter(|piece| writer.loose_count() > *piece) {
            Some(piece) => writer.loose_bytes(piece, position, len),
            None => writer.output.written(position, position + len as u64),
        };
        room.into_iter().flatten().zip(encoded).for_each(|(byte, new)| *byte = new);
        written.or_else(|error| if writer.draft { Ok(()) } else { Err(error) })
    };
    writer.nested(|writer| {
        for (index, value) in items.take_while(|_| is_placing) {
            let (piece, mut position) = (writer.loose_count(), 0);
            let offset = writer.target(target, &mut |writer| {
                let mut leave_link = |writer: &mut Writer<'_>| {
                    position = writer.position();
                    writer.repeat(0, len as u64)
                };
                if leads {
                    leave_link(writer)?;
                    item(index, value, writer)
                } else {
                    item(index, value, writer)?;
                    leave_link(writer)
                }
            });
            let filled = offset.and_then(|offset| fill(writer, link, offset.minus(base)));
            filled.map_err(|error| error.in_item(index, link.0))?;
            link = (position, Some(piece));
        }
        fill(writer, link, null)
    })
}
