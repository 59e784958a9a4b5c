//! `#[wire]` and `#[with]`.

use core::any::type_name;

use crate::{
    Endian, Error, ErrorKind, ReadCodec, Reader, Result, Source, WriteCodec, Writer,
    base::show::{Printed, ShortName},
};

/// The error for a `From` that did not convert to a `To`.
#[cold]
pub fn unconvertible<From, To, E>(cause: Printed<'_, E>, kind: ErrorKind) -> Error {
    let (from, to) = (ShortName(type_name::<From>()), ShortName(type_name::<To>()));
    match cause.as_display() {
        Some(cause) => Error::new(kind, format_args!("cannot convert {from} to {to}: {cause}")),
        None => Error::new(kind, format_args!("cannot convert {from} to {to}")),
    }
}

/// Calls a conversion, and gives a closure the type of its argument.
#[inline]
pub fn convert_with<From, To>(value: From, function: impl FnOnce(From) -> To) -> To {
    function(value)
}

/// What `try_read` and `try_write` return.
#[diagnostic::on_unimplemented(
    message = "the conversion returns `{Self}`, not a `Result` or `Option` of `{T}`",
    note = "for a conversion that cannot fail, write `read` or `write`, without `try_`"
)]
pub trait Outcome<T> {
    type Cause;

    fn into_result(self) -> core::result::Result<T, Self::Cause>;
}

impl<T, E> Outcome<T> for core::result::Result<T, E> {
    type Cause = E;

    #[inline]
    fn into_result(self) -> Self {
        self
    }
}

impl<T> Outcome<T> for Option<T> {
    type Cause = ();

    #[inline]
    fn into_result(self) -> core::result::Result<T, ()> {
        self.ok_or(())
    }
}

#[inline]
pub fn read_codec<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    codec: &mut impl ReadCodec<'de, T>,
) -> Result<T> {
    reader.in_order(
        endian,
        #[inline]
        |reader| codec.read(reader),
    )
}

#[inline]
pub fn write_codec<T>(
    value: &T,
    writer: &mut Writer<'_>,
    endian: Endian,
    codec: &mut impl WriteCodec<T>,
) -> Result<()> {
    writer.in_order(
        endian,
        #[inline]
        |writer| codec.write(value, writer),
    )
}
