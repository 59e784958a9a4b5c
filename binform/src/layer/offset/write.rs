//! Writing targets and origins.

use core::any::type_name;

use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Integer, Reader, Result, Writer,
    base::{num::Num, show::ShortName},
    cursor::writer::{Body, Hole, target::Target},
};

/// Writes a value that offsets count from, followed by its targets.
#[inline]
pub fn write_origin(writer: &mut Writer<'_>, body: Body<'_>) -> Result<()> {
    writer.kept_origin(None, body)
}

/// `origin(shared)`.
#[inline]
pub fn write_shared<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let (start, outer) = (writer.position(), writer.origin_at);
    (writer.origin_at, writer.seen.positional) = (start, true);
    let result = body(writer);
    writer.origin_at = outer;
    result
}

#[cfg(feature = "alloc")]
pub fn write_laid_out(
    writer: &mut Writer<'_>,
    layout: &crate::Layout,
    body: Body<'_>,
) -> Result<()> {
    if layout.is_blank() {
        return write_origin(writer, body);
    }
    #[cfg(feature = "std")]
    let measured = layout.measured().transpose()?;
    #[cfg(feature = "std")]
    let layout = measured.as_ref().unwrap_or(layout);
    writer.kept_origin(Some(layout), &mut |writer| {
        writer.require_assembly();
        body(writer)
    })
}

/// Writes a target, and returns its offset once that is known. The cursor stays.
#[inline]
pub fn write_at(writer: &mut Writer<'_>, target: &Target, body: Body<'_>) -> Result<Num> {
    writer.target(target, body)
}

/// The same for text or numbers, which have nothing to lay out.
#[inline]
pub fn write_plain_at<'a>(
    writer: &mut Writer<'a>,
    target: &Target,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<Num> {
    writer.plain_target(target, body)
}

/// The same in a type that is an entry of a table.
#[inline]
pub fn write_entry_at(
    writer: &mut Writer<'_>,
    target: &Target,
    body: impl FnOnce(&mut Writer<'_>) -> Result<()>,
) -> Result<Num> {
    writer.entry_target(target, body)
}

/// The same for a list, which has the null offset if it `is_empty` and nothing says otherwise.
pub fn write_unless_empty(
    writer: &mut Writer<'_>,
    target: &Target,
    is_empty: bool,
    body: Body<'_>,
) -> Result<Num> {
    #[cfg(feature = "alloc")]
    let is_stated = !target.is_auto || writer.keeps_places();
    #[cfg(not(feature = "alloc"))]
    let is_stated = !target.is_auto;
    let points = is_stated && target.offset.0.is_some() && target.offset != target.null;
    if points || target.is_auto && !is_empty {
        return writer.target(target, body);
    } else if !is_empty {
        let (text, null) = (target.line.2, target.null);
        let text = format_args!("`{text}` is {null}, which means empty, but the value is not");
        return Err(Error::new(ErrorKind::Inconsistent, text));
    }
    // It is only counted, which fills in its size.
    let mut counter = Writer::counting(0);
    counter.draft = true;
    body(&mut counter).map(|()| target.null).map_err(Error::unplaced)
}

/// The same for a value that lies in the bytes of its offset, a `P` at the offset `slot`, if it
/// takes no more than `len`. The offset is then the number that those bytes are.
pub fn write_inline<P: for<'de> BinRead<'de> + BinWrite + Integer>(
    writer: &mut Writer<'_>,
    target: &Target,
    (slot, len): (Num, u64),
    endian: Endian,
    body: Body<'_>,
) -> Result<Num> {
    let (mut bytes, width) = ([0; 32], P::BYTE_LEN.unwrap_or(0).min(32));
    if len > width as u64 {
        return Err(Error::of(ErrorKind::Unsupported, "`inline` is more than the offset's bytes"));
    } else if !writer.is_placing() {
        return Ok(Num(None));
    }
    let start = super::read::slot_position(slot, writer.origin_at);
    let Some(len) = writer.in_slot(start..start + len, body)? else {
        return writer.target(target, body);
    };
    writer.seen.unchecked |= writer.output.counts() && !writer.draft;
    let Some(value) = writer.output.written(start, start + len) else { return Ok(Num(None)) };
    // The bytes that an unchanged value leaves over stay as they are.
    let held = encode_offset::<P>(&mut Writer::from_slice(&mut bytes), endian, target.offset, "");
    if held.is_err() || !bytes.starts_with(value) {
        bytes = [0; 32];
        bytes.iter_mut().zip(value).for_each(|(byte, new)| *byte = *new);
    }
    Ok(Num::of(&P::__read(&mut Reader::new(&bytes[..width]), endian).map_err(Error::unplaced)?))
}

/// Whether an offset's type has negative numbers, as a bit of a target's `manner`.
#[inline]
pub fn sign_of<T: Integer>(_: Option<&T>) -> u8 {
    if T::from_i128(-1).is_some() { Target::SIGNED } else { 0 }
}

#[inline]
pub(super) fn encode_offset<P: BinWrite + Integer>(
    writer: &mut Writer<'_>,
    endian: Endian,
    number: Num,
    name: &'static str,
) -> Result<()> {
    match number.narrow::<P>() {
        Some(number) => number.__write(writer, endian),
        None => Err(too_far(number, name, type_name::<P>())),
    }
}

#[cold]
fn too_far(number: Num, name: &str, ty: &str) -> Error {
    let text = format_args!("the {name} {number} does not fit its {} prefix", ShortName(ty));
    Error::new(ErrorKind::DoesNotFit, text)
}

/// Fills the room of an `#[at_prefix]`, or of the count or size beside it.
#[inline]
pub fn fill_prefix<P: BinWrite + Integer>(
    writer: &mut Writer<'_>,
    hole: Option<Hole>,
    number: Num,
    name: &'static str,
) -> Result<()> {
    let Some(hole) = hole else { return Ok(()) };
    if number.0.is_none() {
        // This pass keeps no bytes.
        writer.release();
        return Ok(());
    }
    let write = |writer: &mut Writer<'_>, endian| encode_offset::<P>(writer, endian, number, name);
    writer.fill_with_number(hole, write).map(drop).map_err(Error::unplaced)
}

/// Holds a target that is searched for to the distances from the end at which it will be.
pub fn agree_distance(distance: Num, least: u64, most: u64) -> Result<()> {
    if distance.narrow().is_none_or(|distance| (least..=most).contains(&distance)) {
        return Ok(());
    }
    let text = format_args!("it starts {distance} bytes before the end, not {least} to {most}");
    Err(Error::new(ErrorKind::DoesNotFit, text))
}

/// The offset of the cursor in its origin.
#[inline]
pub fn offset_here(writer: &Writer<'_>) -> Num {
    Num::of(&(writer.position().wrapping_sub(writer.origin_at) as i64))
}

/// Refuses a present target whose offset means that there is none.
#[inline]
pub fn agree_null(offset: Num, null: Num, present: bool, text: &'static str) -> Result<()> {
    if (offset != null) == present {
        return Ok(());
    }
    let kind = ErrorKind::Inconsistent;
    Err(if present {
        Error::new(
            kind,
            format_args!("`{text}` is {null}, which means `None`, but there is a value"),
        )
    } else {
        Error::new(
            kind,
            format_args!("the field is `None`, so `{text}` must be {null}, not {offset}"),
        )
    })
}

/// Holds an offset that several targets share to where this one was laid out.
#[inline]
pub fn agree_offset(stated: Num, actual: Num, text: &'static str) -> Result<()> {
    if stated == actual {
        return Ok(());
    }
    let text = format_args!("`{text}` is {stated}, but the value was laid out at offset {actual}");
    Err(Error::new(ErrorKind::Inconsistent, text))
}
