//! Maps, stored as a list of keys each followed by its value, in the order of the keys.

use alloc::{collections::BTreeMap, vec::Vec};
#[cfg(feature = "std")]
use std::{
    collections::HashMap,
    hash::{BuildHasher, Hash},
};

use super::offers::links;
use crate::{
    BinRead, BinWrite, Encoding, Endian, Error, ErrorKind, ReadSequence, Reader, Result, Source,
    WriteSequence, Writer,
    base::{encoding::Text, end::End},
    layer::{
        bit_stream::sequence as bits,
        field::{read_plain, write_plain},
        list,
        reread::with_distinct,
    },
    traits::{
        offer::{Offered, TakesSequence, Then},
        sequence::{Collect, Sealed},
    },
};

/// A map's entries, in the order in which they are written.
pub trait Entries {
    type Key;
    type Value;

    fn entries(&self) -> impl ExactSizeIterator<Item = (&Self::Key, &Self::Value)>;
}

impl<K, V> Entries for BTreeMap<K, V> {
    type Key = K;
    type Value = V;

    fn entries(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
        self.iter()
    }
}

/// Sorted, so that equal maps have equal bytes.
#[cfg(feature = "std")]
impl<K: Ord, V, H> Entries for HashMap<K, V, H> {
    type Key = K;
    type Value = V;

    fn entries(&self) -> impl ExactSizeIterator<Item = (&K, &V)> {
        let mut entries: Vec<_> = self.iter().collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        entries.into_iter()
    }
}

macro_rules! map {
    ([$($generics:tt)*] $ty:ty) => {
        impl<$($generics)*> Sealed for $ty {}

        impl<$($generics)*> Collect for $ty {
            type Item = (K, V);

            fn collect(items: Vec<(K, V)>) -> Result<Self> {
                let mut map = Self::default();
                for (index, (key, value)) in items.into_iter().enumerate() {
                    if map.insert(key, value).is_some() {
                        return Err(repeated(index));
                    }
                }
                Ok(map)
            }
        }

        impl<'de, $($generics)*> ReadSequence<'de> for $ty
        where
            K: BinRead<'de>,
            V: BinRead<'de>,
        {
            fn __read_seq_bits<S: Source>(
                reader: &mut Reader<'de, S>,
                endian: Endian,
                end: End,
                text: Text,
            ) -> Result<Self> {
                bits::read_entries(reader, endian, end, text)
            }

            fn __read_seq<S: Source>(
                reader: &mut Reader<'de, S>,
                endian: Endian,
                end: End,
                _: Text,
            ) -> Result<Self> {
                let entries = list::read_list(reader, end, |reader| {
                    Ok((read_plain(reader, "key", endian)?, read_plain(reader, "value", endian)?))
                })?;
                list::into_map(reader, entries)
            }
        }

        impl<$($generics)*> WriteSequence for $ty
        where
            K: BinWrite,
            V: BinWrite,
        {
            fn __write_seq_bits(
                &self,
                writer: &mut Writer<'_>,
                endian: Endian,
                end: End,
                _: Encoding,
            ) -> Result<()> {
                bits::write_entries(self, self.entries(), writer, endian, end)
            }

            fn __offer_sequence(taker: impl TakesSequence<Self>) -> Offered {
                <K>::__offer_value(Then::<Self, 0, _>::new(taker))
            }

            fn __count(&self, _: Encoding) -> Result<u64> {
                Ok(self.len() as u64)
            }

            fn __write_seq(
                &self,
                writer: &mut Writer<'_>,
                endian: Endian,
                end: End,
                _: Encoding,
            ) -> Result<()> {
                let write = |writer: &mut Writer<'_>| {
                    list::write_list(self.entries(), writer, end, |(key, value), writer| {
                        write_plain(key, writer, "key", endian)?;
                        write_plain(value, writer, "value", endian)
                    })
                };
                if const { K::__WRITE_SHAPE.is_simple() } {
                    return write(writer);
                }
                with_distinct(writer, endian, || self.entries().map(|entry| entry.0), write)
            }

            fn __seq_hint(&self, _: u8) -> usize {
                self.len().saturating_mul(<(K, V)>::BYTE_LEN.unwrap_or(0))
            }
        }

        links!(TakesSequence, [$($generics)*] $ty: K, V);
        crate::__fills_window!([$($generics)*] $ty);
    };
}

map!([K: Ord, V] BTreeMap<K, V>);
#[cfg(feature = "std")]
map!([K: Ord + Hash, V, H: BuildHasher + Default] HashMap<K, V, H>);

#[cold]
fn repeated(index: usize) -> Error {
    Error::new(ErrorKind::InvalidValue, format_args!("entry {index} repeats an earlier key"))
}
