//! `#[checksum]`.

#[cfg(feature = "alloc")]
mod decoded;
mod origin;
mod running;

use core::ops::Range;

#[cfg(feature = "alloc")]
pub use decoded::*;
pub use origin::*;
pub use running::*;

use super::{auto::fill_number, field::blame};
use crate::{
    BinWrite, Endian, Error, ErrorKind, Integer, Reader, Result, Source, Writer,
    base::trace::Site,
    checksum::Checksum,
    cursor::writer::{Hole, Stale},
};

/// Bytes that a checksum covers.
pub enum Part<'a> {
    /// Neighbouring fields.
    Inline(Range<u64>),
    /// The target of an `#[at]` field.
    Target(Range<u64>),
    /// The content of a transform.
    Decoded(&'a [u8]),
}

/// Makes a stream keep the bytes from here on, and returns what `release_input` needs.
#[inline]
pub fn hold_input<S: Source>(reader: &mut Reader<'_, S>) -> u64 {
    reader.hold()
}

#[inline]
pub fn release_input<S: Source>(reader: &mut Reader<'_, S>, pin: u64) {
    reader.pin = pin;
}

#[inline]
pub fn hold_output(writer: &mut Writer<'_>) {
    writer.hold();
}

#[inline]
pub fn release_output(writer: &mut Writer<'_>) {
    writer.release();
}

#[inline]
pub fn verify_checksum<C, T>(algorithm: &C, computed: C::Value, stored: &T) -> Result<()>
where
    C: Checksum,
    T: Clone + TryInto<C::Value>,
{
    let kind = ErrorKind::BadChecksum;
    match stored.clone().try_into() {
        Ok(stored) if algorithm.verify(&computed, &stored) => Ok(()),
        Ok(stored) => Err(Error::new(
            kind,
            format_args!("checksum mismatch: stored {stored:02x?}, computed {computed:02x?} (hex)"),
        )),
        Err(_) => {
            Err(Error::new(kind, format_args!("checksum mismatch: computed {computed:02x?} (hex)")))
        }
    }
}

/// Fills the room of a checksum that is a plain number, if it was present.
#[inline]
pub fn fill_checksum<T: BinWrite + PartialEq>(
    writer: &mut Writer<'_>,
    hole: Option<Hole>,
    site: Site,
    held: Option<&T>,
    digest: impl FnOnce(&mut Writer<'_>) -> Result<T>,
) -> Result<()> {
    let Some(Hole { position, .. }) = hole else { return Ok(()) };
    if writer.only_counts() {
        writer.release();
        return Ok(());
    }
    let value = blame(site, position, || digest(writer))?;
    writer.seen.stale |= Stale::FILLED.only_if(held != Some(&value) || writer.output.counts());
    fill_number(writer, hole, site, |writer, endian| value.__write(writer, endian)).map(drop)
}

/// Says that a checksum is converted or checked, which counting cannot try.
#[inline]
pub fn note_converted(writer: &mut Writer<'_>) {
    writer.seen.stale |= Stale::FILLED;
    writer.seen.unchecked |= writer.output.counts();
}

/// The byte order of a checksum's field.
#[inline]
pub fn order_of(hole: Option<Hole>) -> Endian {
    hole.map_or(Endian::Little, |hole| hole.endian)
}

/// `(&Spelling(held)).__respell(value)` is the held value if that is equal and remembers its bytes.
pub struct Spelling<'a, T>(pub Option<&'a T>);

pub trait HoldsSpelling<T> {
    fn __respell(&self, value: T) -> T;
}

impl<T: Integer + Clone> HoldsSpelling<T> for Spelling<'_, T> {
    #[inline]
    fn __respell(&self, value: T) -> T {
        let is_same = |held: &&T| T::HOLDS_SPELLING && held.to_i128() == value.to_i128();
        self.0.filter(is_same).cloned().unwrap_or(value)
    }
}

pub trait HoldsNoSpelling<T> {
    #[inline]
    fn __respell(&self, value: T) -> T {
        value
    }
}

impl<T> HoldsNoSpelling<T> for &Spelling<'_, T> {}
