//! Tagged enums.

use core::any::type_name;

use super::prefix::read_unnamed;
use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    base::{
        show::{Printed, ShortName, Text},
        trace::Event,
    },
};

#[inline]
pub fn read_tag<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    given: Option<T>,
) -> Result<T> {
    match given {
        Some(tag) => Ok(tag),
        None => read_unnamed(reader, endian, "tag"),
    }
}

#[inline]
pub fn write_tag<T: BinWrite>(
    writer: &mut Writer<'_>,
    endian: Endian,
    wanted: bool,
    tag: &T,
) -> Result<()> {
    if wanted { tag.__write(writer, endian) } else { Ok(()) }
}

/// Runs a variant's own magic or checks.
#[inline]
pub fn in_variant(name: &'static str, body: impl FnOnce() -> Result<()>) -> Result<()> {
    body().map_err(|error| error.under(name))
}

#[inline]
pub fn note_variant<S: Source>(reader: &mut Reader<'_, S>, name: &'static str) {
    if S::TRACES {
        reader.source.record(Event::Value(format_args!("{name}")));
    }
}

#[cold]
#[inline(never)]
pub fn unknown_tag<T>(tag: Printed<'_, T>, name: &str) -> Error {
    let name = Text(name);
    Error::new(ErrorKind::UnknownTag, format_args!("no variant of {name} has the tag {tag}"))
}

#[cold]
#[inline(never)]
pub fn foreign_tag<T>(tag: Printed<'_, T>, variant: &str) -> Error {
    let text = format_args!("the tag {tag} would not be read back as the variant {variant}");
    Error::new(ErrorKind::Inconsistent, text)
}

#[cold]
#[inline(never)]
pub fn wrong_tag<T>(
    stated: Printed<'_, T>,
    own: Printed<'_, T>,
    text: &str,
    advice: &str,
) -> Error {
    let text = format_args!("`{text}` is {stated}, but the variant's tag is {own}{advice}");
    Error::new(ErrorKind::Inconsistent, text)
}

/// Converts between a tag and the field that holds it, which are mostly of one type.
#[inline]
pub fn convert_tag<From: Clone, To: TryFrom<From>>(tag: &From) -> Result<To> {
    To::try_from(tag.clone()).map_err(|_| misfit(type_name::<To>()))
}

#[cold]
fn misfit(ty: &str) -> Error {
    Error::new(ErrorKind::DoesNotFit, format_args!("the tag does not fit in a {}", ShortName(ty)))
}
