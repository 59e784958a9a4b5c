//! Primitive integers and floats, singly and in bulk.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{offers::offers, read_with_order, write_with_order};
use crate::{
    BinRead, BinWrite, Endian, Reader, Result, Source, Writer,
    base::{end::End, shape::Shape, simd},
    cursor::reader::items,
    layer::{run::Plain, terminator::write_bytes},
    traits::bulk,
};

/// The order whose bytes must be swapped.
const FOREIGN: Endian = if cfg!(target_endian = "big") { Endian::Little } else { Endian::Big };

/// A number of `N` bytes.
trait Number<const N: usize>: Copy {
    fn decode(bytes: [u8; N], endian: Endian) -> Self;

    fn encode(self, endian: Endian) -> [u8; N];
}

macro_rules! numbers {
    ($($ty:ident)*) => {$(
        impl Number<{ size_of::<$ty>() }> for $ty {
            #[inline]
            fn decode(bytes: [u8; size_of::<$ty>()], endian: Endian) -> Self {
                match endian {
                    Endian::Little => Self::from_le_bytes(bytes),
                    Endian::Big => Self::from_be_bytes(bytes),
                }
            }

            #[inline]
            fn encode(self, endian: Endian) -> [u8; size_of::<$ty>()] {
                match endian {
                    Endian::Little => self.to_le_bytes(),
                    Endian::Big => self.to_be_bytes(),
                }
            }
        }

        impl Plain for $ty {
            #[inline]
            fn get(bytes: &[u8], offset: usize, endian: Endian) -> Self {
                Self::decode(Plain::get(bytes, offset, endian), endian)
            }

            #[inline]
            fn set(&self, bytes: &mut [u8], offset: usize, endian: Endian) {
                self.encode(endian).set(bytes, offset, endian);
            }
        }
    )*};
}

numbers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64);

macro_rules! wider_than_a_blob {
    ($($ty:ident)*) => {$(
        impl<'de> BinRead<'de> for $ty {
            read_with_order!(Shape::number(size_of::<Self>()), |reader,
                endian| read(reader, endian));

            #[inline]
            fn __read_array<S: Source, const N: usize>(
                reader: &mut Reader<'de, S>,
                endian: Endian,
            ) -> Result<[Self; N]> {
                if !reader.fill(size_of::<[Self; N]>())? {
                    return items::read_array(reader, #[inline] |reader| read(reader, endian));
                }
                reader.note_numbers(stringify!($ty), N, endian);
                let bytes = reader.consume(size_of::<[Self; N]>());
                Ok(core::array::from_fn(|index| Self::get(bytes, index * size_of::<Self>(),
                    endian)))
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn __extend(items: &mut Vec<Self>, bytes: &[u8], endian: Endian) {
                extend(items, bytes, endian);
            }

            #[cfg(feature = "alloc")]
            fn __extend_arrays<const N: usize>(
                items: &mut Vec<[Self; N]>,
                bytes: &[u8],
                endian: Endian,
            ) {
                let mut numbers = Vec::new();
                for array in bytes.chunks_exact(size_of::<[Self; N]>()) {
                    numbers.clear();
                    extend(&mut numbers, array, endian);
                    items.extend_from_slice(numbers.as_chunks().0);
                }
            }
        }

        impl BinWrite for $ty {
            offers!();

            write_with_order!(Shape::number(size_of::<Self>()), |self, writer, endian| {
                writer.put_array(self.encode(endian))
            });

            #[inline]
            fn __write_slice(items: &[Self], writer: &mut Writer<'_>,
                endian: Endian) -> Result<()> {
                write_slice(items, writer, endian)
            }
        }
    )*};
}

wider_than_a_blob!(u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64);

impl<'de> BinRead<'de> for u8 {
    read_with_order!(Shape::BYTE, |reader, endian| read(reader, endian));

    #[inline]
    fn __read_array<S: Source, const N: usize>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
    ) -> Result<[Self; N]> {
        reader.note_numbers("[u8]", N, endian);
        reader.take_array().copied()
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn __extend(items: &mut Vec<Self>, bytes: &[u8], _: Endian) {
        items.extend_from_slice(bytes);
    }

    #[cfg(feature = "alloc")]
    fn __extend_arrays<const N: usize>(items: &mut Vec<[Self; N]>, bytes: &[u8], _: Endian) {
        items.extend_from_slice(bytes.as_chunks().0);
    }
}

impl BinWrite for u8 {
    offers!();

    write_with_order!(Shape::BYTE, |self, writer, _| writer.put_array([*self]));

    #[cfg_attr(all(feature = "alloc", not(debug_assertions)), inline(always))]
    #[cfg_attr(any(not(feature = "alloc"), debug_assertions), inline)]
    fn __write_slice(items: &[Self], writer: &mut Writer<'_>, _: Endian) -> Result<()> {
        write_bytes(items, writer, End::Count(0))
    }

    #[inline]
    fn __slice_bytes(items: &[Self]) -> Option<&[u8]> {
        Some(items)
    }
}

#[inline]
fn read<T: Number<N> + core::fmt::Debug, const N: usize, S: Source>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
) -> Result<T> {
    let value = T::decode(*reader.take_array()?, endian);
    reader.note(&value);
    Ok(value)
}

#[cfg(feature = "alloc")]
fn extend<T: Number<N>, const N: usize>(items: &mut Vec<T>, bytes: &[u8], endian: Endian) {
    let chunks = bytes.as_chunks::<N>().0;
    if bytes.len() < simd::WORTHWHILE {
        return items.extend(chunks.iter().map(|bytes| T::decode(*bytes, endian)));
    }
    items.reserve(chunks.len());
    let (head, chunks) = chunks.split_at(chunks.len().min(gap_to_cache_line(items) / N));
    items.extend(head.iter().map(|bytes| T::decode(*bytes, endian)));
    if endian == Endian::NATIVE {
        simd::dispatch!(
            bytes.len(),
            items.extend(chunks.iter().map(|bytes| T::decode(*bytes, Endian::NATIVE)))
        );
    } else {
        simd::dispatch!(
            bytes.len(),
            items.extend(chunks.iter().map(|bytes| T::decode(*bytes, FOREIGN)))
        );
    }
}

#[inline]
fn write_slice<T: Number<N> + BinWrite, const N: usize>(
    items: &[T],
    writer: &mut Writer<'_>,
    endian: Endian,
) -> Result<()> {
    let fill = |bytes: &mut [u8]| encode(items, bytes, endian);
    if writer.try_fill(size_of_val(items), fill) {
        Ok(())
    } else {
        write_beyond(items, writer, endian)
    }
}

/// Writes more numbers than the buffer has room for.
#[inline(never)]
fn write_beyond<T: Number<N> + BinWrite, const N: usize>(
    items: &[T],
    writer: &mut Writer<'_>,
    endian: Endian,
) -> Result<()> {
    #[cfg(feature = "alloc")]
    if writer.append(size_of_val(items), |tail| append(tail, items, endian))? {
        return Ok(());
    }
    bulk::write_blocks(items, writer, endian, |items, bytes| encode(items, bytes, endian))
}

#[cfg(feature = "alloc")]
fn append<T: Number<N>, const N: usize>(tail: &mut Vec<u8>, items: &[T], endian: Endian) {
    let (head, items) = items.split_at(items.len().min(gap_to_cache_line(tail) / N));
    head.iter().for_each(|item| tail.extend_from_slice(&item.encode(endian)));
    let (start, groups) = (tail.len(), items.as_chunks().0);
    if endian == Endian::NATIVE {
        simd::dispatch!(size_of_val(items), append_groups(tail, groups, Endian::NATIVE));
    } else {
        simd::dispatch!(size_of_val(items), append_groups(tail, groups, FOREIGN));
    }
    let rest = items.iter().skip((tail.len() - start) / N);
    rest.for_each(|item| tail.extend_from_slice(&item.encode(endian)));
}

/// Appends the groups that there is room for. One of constant length goes through registers, and
/// so does the length of a list that is local and cannot grow.
#[cfg(feature = "alloc")]
#[inline(always)]
fn append_groups<T: Number<N>, const N: usize>(
    tail: &mut Vec<u8>,
    groups: &[[T; 32]],
    endian: Endian,
) {
    let mut bytes = core::mem::take(tail);
    for group in groups {
        let mut encoded = [[0; N]; 32];
        for index in 0..32 {
            encoded[index] = group[index].encode(endian);
        }
        if bytes.capacity() - bytes.len() < size_of_val(group) {
            break;
        }
        bytes.extend_from_slice(encoded.as_flattened());
    }
    *tail = bytes;
}

/// Wide stores that straddle cache lines cost some CPUs twice as much, so loops go singly up to one.
#[cfg(feature = "alloc")]
fn gap_to_cache_line<T>(written: &[T]) -> usize {
    written.as_ptr_range().end.addr().wrapping_neg() % 64
}

/// Fills `bytes`, and returns true as every number is valid.
#[inline]
fn encode<T: Number<N>, const N: usize>(items: &[T], bytes: &mut [u8], endian: Endian) -> bool {
    let chunks = bytes.as_chunks_mut().0;
    if endian == Endian::NATIVE {
        chunks.iter_mut().zip(items).for_each(|(to, item)| *to = item.encode(Endian::NATIVE));
    } else {
        swap(items, chunks);
    }
    true
}

#[inline(never)]
fn swap<T: Number<N>, const N: usize>(items: &[T], chunks: &mut [[u8; N]]) {
    // A short array takes whole groups, the last overlapping, where the loop below would end in
    // two more loops whose lengths the CPU cannot predict.
    const GROUP: usize = 8;
    if size_of_val(items) < simd::WORTHWHILE
        && chunks.len() == items.len()
        && let Some(last) = items.len().checked_sub(GROUP)
    {
        let mut swap_group = |start: usize| {
            if let (Some(to), Some(from)) =
                (chunks[start..].first_chunk_mut::<GROUP>(), items[start..].first_chunk::<GROUP>())
            {
                *to = from.map(|item| item.encode(FOREIGN));
            }
        };
        let mut start = 0;
        while start < last {
            swap_group(start);
            start += GROUP;
        }
        return swap_group(last);
    }
    simd::dispatch!(
        size_of_val(items),
        chunks.iter_mut().zip(items).for_each(|(to, item)| *to = item.encode(FOREIGN))
    );
}
