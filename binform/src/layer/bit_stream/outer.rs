//! Where a bit stream begins and ends, and where its order changes.

use core::mem::{ManuallyDrop, replace};

use crate::{
    BitOrder, Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    base::{shape::Shape, show::Plural, trace::Label},
    cursor::{
        reader::{Chunk, bits::BitCursor},
        writer::bits::Pending,
    },
    layer::bits::BitPlace,
};

/// A type's shape inside a bit stream, with its length in bits.
pub const fn bits_read<'de, T: crate::BinRead<'de>>() -> Shape {
    T::__READ_BITS
}

pub const fn bits_written<T: crate::BinWrite>() -> Shape {
    T::__WRITE_BITS
}

#[inline]
pub fn input_order<S: Source>(reader: &Reader<'_, S>) -> BitOrder {
    reader.bits.order
}

#[inline]
pub fn output_order(writer: &Writer<'_>) -> BitOrder {
    writer.bits.order
}

/// Reads an outermost bit stream, or the content of a window, and skips the padding after it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_padded<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    order: BitOrder,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let outer = replace(&mut reader.bits, BitCursor { offset: 0, order });
    let result = body(reader);
    if result.is_ok() {
        skip_padding(reader);
    }
    reader.bits = outer;
    result
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn skip_padding<S: Source>(reader: &mut Reader<'_, S>) {
    if S::TRACES && reader.bits.offset != 0 {
        reader.enter(Label::Padding);
        reader.finish_byte();
        reader.leave(true);
    }
    reader.finish_byte();
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_padded<'a>(
    writer: &mut Writer<'a>,
    order: BitOrder,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let outer = replace(&mut writer.bits, Pending::none(order));
    let result = match body(writer) {
        Ok(()) => writer.finish_byte(),
        Err(error) => Err(error),
    };
    writer.bits = outer;
    result
}

#[inline]
pub fn set_input_order<S: Source>(reader: &mut Reader<'_, S>, order: BitOrder) -> Result<()> {
    if reader.bits.order != order {
        require_boundary(reader.bits.offset, NEW_ORDER)?;
        reader.bits.order = order;
    }
    Ok(())
}

#[inline]
pub fn set_output_order(writer: &mut Writer<'_>, order: BitOrder) -> Result<()> {
    if writer.bits.order != order {
        if !writer.draft {
            require_boundary(writer.bit_position().1, NEW_ORDER)?;
        }
        writer.finish_byte()?;
        writer.bits.order = order;
    }
    Ok(())
}

/// Runs `body`, which may set another order. That then ends with its byte.
#[inline]
pub fn read_ordered<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let outer = reader.bits.order;
    let result = body(reader);
    if reader.bits.order != outer && result.is_ok() {
        skip_padding(reader);
        reader.bits.order = outer;
    }
    result
}

#[inline]
pub fn write_ordered<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let outer = writer.bits.order;
    body(writer)?;
    if writer.bits.order != outer {
        writer.finish_byte()?;
        writer.bits.order = outer;
    }
    Ok(())
}

const NEW_ORDER: &str = "the bit order cannot change";

/// `what` cannot be, unless `offset` is zero.
#[inline]
pub(super) fn require_boundary(offset: u8, what: &'static str) -> Result<()> {
    if offset == 0 { Ok(()) } else { Err(off_boundary(offset, what)) }
}

#[cold]
fn off_boundary(offset: u8, what: &str) -> Error {
    let offset = Plural(offset.into(), "bit");
    let text = format_args!("{what} {offset} into a byte; align it with `#[align_before(1)]`");
    Error::new(ErrorKind::Unsupported, text)
}

/// Reads a bit stream from the bits of a field in a run. It may have an order of its `own`.
#[inline]
pub fn unpack<'de, T: crate::BinRead<'de>>(
    bits: u128,
    place: BitPlace,
    own: Option<BitOrder>,
) -> Result<T> {
    let order = own.unwrap_or(place.order());
    let bytes = match order {
        BitOrder::Msb => (bits << (128 - place.width)).to_be_bytes(),
        BitOrder::Lsb => bits.to_le_bytes(),
    };
    let mut reader = Reader::over(Chunk(&bytes), &[]);
    reader.bits.order = order;
    let value = T::__read_bits(&mut reader, place.endian).map_err(misread)?;
    match reader.position() * 8 + u64::from(reader.bits.offset) {
        used if used == u64::from(place.width) => Ok(value),
        used => Err(other_width(ErrorKind::InvalidValue, used, place.width)),
    }
}

#[inline]
pub fn pack<T: crate::BinWrite>(value: &T, place: BitPlace, own: Option<BitOrder>) -> Result<u128> {
    let (order, mut bytes) = (own.unwrap_or(place.order()), [0; 16]);
    // Leaving out its drop lets it dissolve into registers.
    let mut writer = ManuallyDrop::new(Writer::from_slice(&mut bytes));
    writer.bits.order = order;
    let written = write_all(value, &mut writer, place.endian);
    writer.forget_notes();
    match (written.map_err(misread)?, order) {
        (used, _) if used != u64::from(place.width) => {
            Err(other_width(ErrorKind::DoesNotFit, used, place.width))
        }
        (_, BitOrder::Msb) => Ok(u128::from_be_bytes(bytes) >> (128 - place.width)),
        (_, BitOrder::Lsb) => Ok(u128::from_le_bytes(bytes)),
    }
}

/// Says how many bits it took.
#[inline]
fn write_all<T: crate::BinWrite>(
    value: &T,
    writer: &mut Writer<'_>,
    endian: Endian,
) -> Result<u64> {
    value.__write_bits(writer, endian)?;
    // Only a target turns this writer to counting.
    if writer.output.counts() || !writer.window.is_free() {
        let text = "a value in a run can have no `#[at]` target, and nothing that takes the rest";
        return Err(Error::of(ErrorKind::Unsupported, text));
    }
    let used = writer.position() * 8 + u64::from(writer.bits.len);
    writer.finish_byte().map(|()| used)
}

/// The field gives the error its place, and no more input or room could cure it.
#[cold]
fn misread(error: Error) -> Error {
    match error.kind() {
        ErrorKind::UnexpectedEnd => error.with_kind(ErrorKind::InvalidValue).unplaced(),
        ErrorKind::BufferTooSmall => error.with_kind(ErrorKind::DoesNotFit).unplaced(),
        _ => error.unplaced(),
    }
}

#[cold]
fn other_width(kind: ErrorKind, used: u64, width: u32) -> Error {
    let used = Plural(used, "bit");
    Error::new(kind, format_args!("the value takes {used}, but its field has {width}"))
}
