//! `#[when]`, `#[presence_prefix]` and `#[rest]` on an `Option`.

use super::prefix;
use crate::{
    BinRead, Endian, Error, ErrorKind, Integer, Reader, Result, Source, Writer, base::num::Num,
};

/// Lets generated code name the inside of an `Option` that is behind an alias.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an `Option`",
    note = "make the field an `Option`, or give the value that it has when absent: `#[when(..., \
        default = ...)]`"
)]
pub trait Optional {
    type Inner;

    fn of(option: Option<Self::Inner>) -> Self;

    fn get(&self) -> &Option<Self::Inner>;
}

impl<T> Optional for Option<T> {
    type Inner = T;

    #[inline]
    fn of(option: Self) -> Self {
        option
    }

    #[inline]
    fn get(&self) -> &Self {
        self
    }
}

#[inline]
pub fn read_presence<'de, P: BinRead<'de> + Integer, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
) -> Result<bool> {
    let flag = Num::of(&prefix::read_unnamed::<P, S>(reader, endian, "present")?);
    flag.narrow().ok_or_else(|| {
        Error::new(ErrorKind::InvalidValue, format_args!("a presence flag is 0 or 1, not {flag}"))
    })
}

/// Holds an optional field to its condition `text`.
#[inline]
pub fn agree_present(
    condition: bool,
    present: bool,
    text: &'static str,
    advice: &'static str,
) -> Result<()> {
    if condition == present { Ok(()) } else { Err(disagreement(condition, text, advice)) }
}

#[cold]
fn disagreement(condition: bool, text: &str, advice: &str) -> Error {
    let state = if condition { "is `None`" } else { "has a value that would not be stored" };
    let text = format_args!("`{text}` is {condition}, but the field {state}{advice}");
    Error::new(ErrorKind::Inconsistent, text)
}

/// Refuses `None` in a field that is stored with no flag.
#[inline]
pub fn agree_stored(present: bool) -> Result<()> {
    let text = "the field is stored here, so it cannot be `None`; add `#[presence_prefix(bool)]`";
    if present { Ok(()) } else { Err(Error::of(ErrorKind::Inconsistent, text)) }
}

/// Whether an `Option` with `#[rest]` is present.
#[inline]
pub fn read_trailing<S: Source>(reader: &mut Reader<'_, S>) -> Result<bool> {
    #[cfg(feature = "alloc")]
    {
        reader.budget.has_trailing = true;
    }
    reader.is_at_end().map(|is_at_end| !is_at_end)
}

#[inline]
pub fn write_trailing<'a, T>(
    value: &Option<T>,
    writer: &mut Writer<'a>,
    body: impl FnOnce(&T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let Some(value) = value else {
        writer.take_the_rest(0);
        return Ok(());
    };
    let (start, ceiling) = (writer.position(), writer.window.ceiling);
    body(value, writer)?;
    if writer.position() > ceiling && !writer.draft {
        let why = "the value follows a `#[rest]` field that would take its bytes on reading";
        return Err(Error::of(ErrorKind::Inconsistent, why));
    }
    if writer.position() == start { writer.owe_a_byte() } else { Ok(()) }
}
