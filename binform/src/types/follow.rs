//! Offsets that point into the bytes of another field.

use core::any::type_name;

use super::offers::{links, offers};
use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Integer, Reader, Result, Source, Writer,
    base::{num::Num, show::ShortName},
    cursor::writer::Stale,
};

/// A field of no bytes that remembers where the rest of its window lay, so that each [`Follow`]
/// that points there can move with it. See [offsets](crate::guide::offsets#offsets-into-a-field).
///
/// The default is an anchor that nothing follows. An anchor is no part of the value: any two are
/// equal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Anchor(Option<(u64, u64)>);

impl Anchor {
    /// An anchor for new content, which the offsets from `start` to `start + len` point into.
    pub const fn new(start: u64, len: u64) -> Self {
        Self(Some((start, start.saturating_add(len))))
    }

    /// How far behind the anchor an offset points, if it points into its window at all.
    pub fn locate(&self, offset: u64) -> Option<u64> {
        let (start, end) = self.0?;
        (start..=end).contains(&offset).then(|| offset - start)
    }
}

impl PartialEq for Anchor {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Anchor {}

impl core::hash::Hash for Anchor {
    fn hash<H: core::hash::Hasher>(&self, _: &mut H) {}
}

/// An offset from the origin. If it points behind an [`Anchor`] that has moved, it is written as
/// the offset that the same byte has now.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Follow<T>(pub T);

/// The start of the origin, unless the reader has a few bytes out of their place.
fn origin<S: Source>(reader: &Reader<'_, S>) -> Result<u64> {
    match reader.origin.start {
        u64::MAX => Err(Error::of(ErrorKind::Unsupported, "the origin is not among these bytes")),
        _ => Ok(reader.origin.floor),
    }
}

impl<'de> BinRead<'de> for Anchor {
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        let start = reader.position().wrapping_sub(origin(reader)?);
        Ok(Self::new(start, reader.remaining().unwrap_or(u64::MAX)))
    }
}

impl BinWrite for Anchor {
    offers!();

    fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
        if let Some((start, end)) = self.0 {
            writer.anchor(start..=end);
        }
        Ok(())
    }
}

impl<'de, T: BinRead<'de> + Integer> BinRead<'de> for Follow<T> {
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        Self::__read(reader, reader.endian)
    }

    #[inline]
    fn __read<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Self> {
        origin(reader)?;
        T::__read(reader, endian).map(Self)
    }
}

links!(TakesValue, [T: Integer] Follow<T>: T);

impl<T: BinWrite + Integer> BinWrite for Follow<T> {
    offers!(T);

    const __MEMBERS: &'static str = "!0 ";

    fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
        let (endian, held) = (writer.endian, Num::of(&self.0).narrow());
        let Some(moved) = held.map(|held| writer.follow(held)).filter(|now| Some(*now) != held)
        else {
            return self.0.__write(writer, endian);
        };
        writer.seen.stale |= Stale::FILLED.and(Stale::DEEPER);
        match T::from_i128(moved.into()) {
            Some(offset) => offset.__write(writer, endian),
            None => {
                let ty = ShortName(type_name::<T>());
                let text =
                    format_args!("the offset has moved to {moved}, which does not fit in a {ty}");
                Err(Error::new(ErrorKind::DoesNotFit, text))
            }
        }
    }
}
