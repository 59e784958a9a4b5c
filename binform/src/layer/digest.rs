//! `#[checksum]`.

use core::{fmt::Debug, ops::Range};

use crate::{Error, ErrorKind, Reader, Result, Source, Writer, checksum::Checksum};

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
    writer.holds = writer.holds.saturating_sub(1);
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
        if range.start <= own.start && own.end <= range.end {
            reader.reread(range.start..own.start, &mut update)?;
            own.clone().for_each(|_| update(&[0]));
            reader.reread(own.end..range.end, &mut update)?;
        } else {
            reader.reread(range.clone(), &mut update)?;
        }
    }
    Ok(algorithm.finish(state))
}

#[inline]
pub fn verify_checksum<V, T>(computed: V, stored: &T) -> Result<()>
where
    V: Debug + PartialEq,
    T: Clone + TryInto<V>,
{
    let kind = ErrorKind::BadChecksum;
    match stored.clone().try_into() {
        Ok(stored) if stored == computed => Ok(()),
        Ok(stored) => Err(Error::new(
            kind,
            format_args!("checksum mismatch: stored {stored:02x?}, computed {computed:02x?} (hex)"),
        )),
        Err(_) => {
            Err(Error::new(kind, format_args!("checksum mismatch: computed {computed:02x?} (hex)")))
        }
    }
}

/// The checksum of bytes already written, in which its own room still holds zeros.
#[inline]
pub fn digest_output<C: Checksum, T: TryFrom<C::Value>>(
    writer: &mut Writer<'_>,
    algorithm: &C,
    parts: &[Part],
) -> Result<T> {
    let mut state = algorithm.start();
    for part in parts {
        let (Part::Inline(range) | Part::Target(range)) = part;
        if let Part::Target(_) = part
            && let Some(bytes) = writer.layout.piece(range.start, range.end)
        {
            algorithm.update(&mut state, bytes);
        } else if let Some(bytes) = writer.output.written(range.start, range.end) {
            // They are missing only in a pass whose bytes are not kept.
            algorithm.update(&mut state, bytes);
        }
    }
    T::try_from(algorithm.finish(state))
        .map_err(|_| Error::of(ErrorKind::DoesNotFit, "the checksum does not fit its field"))
}
