//! Numbers that no field holds: lengths, sizes and versions.

use core::any::type_name;

use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Integer, Reader, Result, Source, Writer,
    base::{num::Num, show::ShortName, trace::Label},
};

#[inline]
pub(crate) fn read_unnamed<'de, P: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    name: &'static str,
) -> Result<P> {
    reader.traced(
        Label::Prefix(name, P::__name()),
        #[inline]
        |reader| P::__read(reader, endian),
    )
}

#[inline]
pub fn read_prefix<'de, P: BinRead<'de> + Integer, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    name: &'static str,
) -> Result<u64> {
    let number = Num::of(&read_unnamed::<P, S>(reader, endian, name)?);
    match number.narrow() {
        Some(len) => Ok(len),
        None => Err(no_length(number, name)),
    }
}

#[cold]
fn no_length(number: Num, name: &str) -> Error {
    Error::new(ErrorKind::InvalidValue, format_args!("{number} is not a valid {name}"))
}

#[inline]
pub fn write_prefix<P: BinWrite + Integer>(
    writer: &mut Writer<'_>,
    endian: Endian,
    len: u64,
    name: &'static str,
) -> Result<()> {
    prefix_of::<P>(len, name)?.__write(writer, endian)
}

#[inline]
pub(crate) fn prefix_of<P: Integer>(len: u64, name: &'static str) -> Result<P> {
    match P::from_i128(len.into()) {
        Some(prefix) => Ok(prefix),
        None => Err(too_long(len, name, type_name::<P>())),
    }
}

#[cold]
fn too_long(len: u64, name: &str, ty: &str) -> Error {
    let ty = ShortName(ty);
    Error::new(
        ErrorKind::DoesNotFit,
        format_args!("a {name} of {len} does not fit its {ty} prefix"),
    )
}

#[inline]
pub fn read_version<'de, V: BinRead<'de> + Integer, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    min: Num,
    current: Num,
) -> Result<V> {
    let start = reader.position();
    let (min, current) = (min.value("min")?, current.value("current")?);
    let version = reader.part(
        Label::Prefix("version", V::__name()),
        #[inline]
        |reader| {
            let version = V::__read(reader, endian)?;
            match version.to_i128().unwrap_or(i128::MAX) {
                found if (min..=current).contains(&found) => Ok(version),
                found => Err(unsupported(found, min, current)),
            }
        },
    );
    version.map_err(|error| error.in_field("version", start))
}

#[cold]
fn unsupported(found: i128, min: i128, current: i128) -> Error {
    let kind = ErrorKind::UnsupportedVersion { found, min, current };
    if min == current {
        Error::new(kind, format_args!("unsupported version {found}; only {min} is supported"))
    } else {
        let text = format_args!("unsupported version {found}; supported are {min} to {current}");
        Error::new(kind, text)
    }
}
