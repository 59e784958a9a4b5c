//! Leaving room for some bits, and filling them in later.

use crate::{
    BinWrite, BitOrder, Endian, Error, ErrorKind, Result, Writer, base::trace::Site,
    cursor::writer::bits::Pending,
};

/// A stream gets no bytes while one is open.
#[derive(Clone, Copy)]
pub struct BitHole {
    byte: u64,
    bit: u8,
    width: u32,
    order: BitOrder,
    endian: Endian,
}

#[inline]
pub fn open_bits(writer: &mut Writer<'_>, endian: Endian, width: u32) -> Result<Option<BitHole>> {
    let ((byte, bit), order) = (writer.bit_position(), writer.bits.order);
    writer.hold();
    super::padding::pad(writer, width.into(), 0)?;
    Ok(Some(BitHole { byte, bit, width, order, endian }))
}

/// Leaves room for a `T` in its own encoding.
#[inline]
pub fn open_whole<T: BinWrite>(writer: &mut Writer<'_>, endian: Endian) -> Result<Option<BitHole>> {
    match const { T::__WRITE_BITS.fixed_len() } {
        Some(width @ ..=512) => open_bits(writer, endian, width as u32),
        _ => {
            let text = "a number that depends on later bytes needs a type of fixed width";
            Err(Error::of(ErrorKind::Unsupported, text))
        }
    }
}

/// Fills the room of an `#[auto]` field, if the field was present.
pub fn fill_number(
    writer: &mut Writer<'_>,
    hole: Option<BitHole>,
    site: Site,
    write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
) -> Result<()> {
    let Some(BitHole { byte, bit, width, order, endian }) = hole else { return Ok(()) };
    let mut bytes = [0; 65];
    let written = {
        let mut aside = Writer::from_slice(&mut bytes);
        aside.bits = Pending::none(order);
        aside.bits.len = bit.into();
        write(&mut aside, endian).and_then(|()| aside.finish_byte())
    };
    match written {
        Err(error) if !writer.draft => return Err(error.unplaced().in_bit_field(site, byte, bit)),
        _ => writer.settle()?,
    }
    writer.merge(byte, &bytes[..(u32::from(bit) + width).div_ceil(8) as usize]);
    writer.release();
    Ok(())
}
