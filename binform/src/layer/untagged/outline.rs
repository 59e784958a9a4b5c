//! A stand-in that lets a generic enum be tried where no value of its type parameter can be read.

use core::{fmt, mem::MaybeUninit};

use super::earlier::unknown;
use crate::{
    BinRead, BinWrite, Endian, Reader, Result, Source,
    traits::offer::{Offered, TakesValue, skim},
};

/// Reads as a `T` would, as far as the writer of that tells, and keeps nothing. Code without bounds
/// cannot look into either.
pub struct Outline<T>(MaybeUninit<T>);

impl<'de, T: BinWrite> BinRead<'de> for Outline<T> {
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        let endian = reader.endian;
        let read = match T::__WRITE_SHAPE.dense_len() {
            Some(len) => reader.pass(len as u64),
            None => T::__offer_value(Skim(reader, endian))
                .or_else(|| T::__skim(reader, endian))
                .ok_or_else(unknown)?
                .map(drop),
        };
        read.map(|()| Self::default())
    }
}

struct Skim<'r, 'de, S>(&'r mut Reader<'de, S>, Endian);

impl<T, S: Source> TakesValue<T> for Skim<'_, '_, S> {
    fn run(self) -> Offered
    where
        T: for<'de> BinRead<'de>,
    {
        skim::<T, S>(self.0, self.1)
    }
}

impl<T> Default for Outline<T> {
    fn default() -> Self {
        Self(MaybeUninit::uninit())
    }
}

impl<T> Clone for Outline<T> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl<T: Copy> Copy for Outline<T> {}

impl<T> fmt::Debug for Outline<T> {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}
