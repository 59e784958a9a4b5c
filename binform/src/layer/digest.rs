//! `#[checksum]`.

use core::ops::Range;

use super::{auto::fill_number, field::blame};
use crate::{
    BinWrite, Error, ErrorKind, Reader, Result, Source, Writer, base::trace::Site,
    checksum::Checksum, cursor::writer::Hole,
};

/// Bytes that a checksum covers.
pub enum Part {
    /// Neighbouring fields.
    Inline(Range<u64>),
    /// The target of an `#[at]` field.
    Target(Range<u64>),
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
    writer.holds += 1;
}

#[inline]
pub fn release_output(writer: &mut Writer<'_>) {
    writer.release();
}

/// The checksum of bytes already read, with those in `own` taken as zeros.
#[inline]
pub fn digest_input<S: Source, C: Checksum>(
    reader: &mut Reader<'_, S>,
    algorithm: &C,
    parts: &[Part],
    own: &Range<u64>,
) -> Result<C::Value> {
    let mut state = algorithm.start();
    for Part::Inline(range) | Part::Target(range) in parts {
        let mut update = |bytes: &[u8]| algorithm.update(&mut state, bytes);
        around(range, own, |range| match range {
            Some(range) => reader.reread(range, &mut update),
            None => {
                update(&[0]);
                Ok(())
            }
        })?;
    }
    Ok(algorithm.finish(state))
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

/// The checksum of bytes already written. It is to go in `hole`, which counts as zeros.
#[inline]
pub fn digest_output<C: Checksum, T: TryFrom<C::Value>>(
    writer: &mut Writer<'_>,
    algorithm: &C,
    parts: &[Part],
    hole: Option<Hole>,
) -> Result<T> {
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    let own = hole.map_or(0..0, |hole| hole.position..hole.position + hole.len as u64);
    let may_not_fit = size_of::<core::result::Result<(), T::Error>>() > 0;
    writer.seen.unchecked |= may_not_fit && writer.output.counts();
    let mut state = algorithm.start();
    for part in parts {
        let (Part::Inline(range) | Part::Target(range)) = part;
        #[cfg(feature = "alloc")]
        if let (Part::Target(_), Some(_)) = (part, writer.loose_target(range.start, range.end)) {
            around(range, &own, |range| {
                let bytes = range.and_then(|range| writer.loose_target(range.start, range.end));
                algorithm.update(&mut state, bytes.unwrap_or(&[0]));
                Ok(())
            })?;
            continue;
        }
        if let Some(bytes) = writer.output.written(range.start, range.end) {
            // They are missing only in a pass whose bytes are not kept. The hole holds zeros.
            algorithm.update(&mut state, bytes);
        }
    }
    T::try_from(algorithm.finish(state))
        .map_err(|_| Error::of(ErrorKind::DoesNotFit, "the checksum does not fit its field"))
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
    writer.seen.stale |= held != Some(&value);
    fill_number(writer, hole, site, |writer, endian| value.__write(writer, endian)).map(drop)
}

/// Says that a checksum is converted or checked, which counting cannot try.
#[inline]
pub fn note_converted(writer: &mut Writer<'_>) {
    writer.seen.stale = true;
    writer.seen.unchecked |= writer.output.counts();
}

/// Hands `each` the pieces of `range`, with `None` for each byte of `own` if that lies in it.
#[inline]
fn around(
    range: &Range<u64>,
    own: &Range<u64>,
    mut each: impl FnMut(Option<Range<u64>>) -> Result<()>,
) -> Result<()> {
    if own.start < range.start || range.end < own.end {
        return each(Some(range.clone()));
    }
    each(Some(range.start..own.start))?;
    own.clone().try_for_each(|_| each(None))?;
    each(Some(own.end..range.end))
}
