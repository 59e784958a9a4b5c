//! Writing `#[at]` and `#[origin]`.

use crate::{
    Error, ErrorKind, Result, Writer,
    base::num::Num,
    cursor::writer::{Body, target::Target},
};

/// Writes a value that offsets count from, followed by its targets.
#[inline]
pub fn write_origin(writer: &mut Writer<'_>, body: Body<'_>) -> Result<()> {
    writer.origin(body)
}

/// Writes a target, and returns its offset once that is known. The cursor stays.
#[inline]
pub fn write_at(writer: &mut Writer<'_>, target: &Target, body: Body<'_>) -> Result<Option<u64>> {
    writer.target(target, body)
}

/// The same for text or numbers, which have nothing to lay out.
#[inline]
pub fn write_plain_at(
    writer: &mut Writer<'_>,
    target: &Target,
    body: impl FnMut(&mut Writer<'_>) -> Result<()>,
) -> Result<Option<u64>> {
    writer.plain_target(target, body)
}

/// The offset of the cursor in its origin.
#[inline]
pub fn offset_here(writer: &Writer<'_>) -> Num {
    Num::of(&writer.position().wrapping_sub(writer.origin_at))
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
pub fn agree_offset(stated: Num, actual: u64, text: &'static str) -> Result<()> {
    if stated == Num::of(&actual) {
        return Ok(());
    }
    let text = format_args!("`{text}` is {stated}, but the value was laid out at offset {actual}");
    Err(Error::new(ErrorKind::Inconsistent, text))
}
