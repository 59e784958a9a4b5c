//! Arrays, tuples and references.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

use super::{
    offers::{links, offers},
    read_with_order,
    within_bits::{reads_through, writes_through},
    write_with_order,
};
use crate::{
    BinRead, BinWrite,
    base::shape::Shape,
    cursor::reader::memory::is_large,
    layer::{
        bit_stream as bits,
        field::{read_plain, write_plain},
        untagged::Outline,
    },
};
#[cfg(feature = "alloc")]
use crate::{Endian, Reader, Result, Source, traits::bulk};

impl<'de, T: BinRead<'de>, const N: usize> BinRead<'de> for [T; N] {
    read_with_order!(T::__READ_SHAPE.times(N), |reader, endian| T::__read_array(reader, endian));
    reads_through!(T::__READS_BITS, T::__READ_BITS.times(N), |reader, endian| {
        bits::gather::read_array(reader, |reader| T::__read_bits(reader, endian))
    });

    const __EXTENDS_IN_PLACE: bool = T::__READ_SHAPE.is_number() && is_large::<Self>();

    #[cfg(feature = "alloc")]
    #[inline]
    fn __read_boxed<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Box<Self>> {
        if const { is_large::<Self>() } {
            super::boxed::read_as_list(reader, endian)
        } else {
            reader.boxed(
                #[inline]
                |reader| Self::__read(reader, endian),
            )
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn __extend(items: &mut Vec<Self>, bytes: &[u8], endian: Endian) {
        if const { Self::__EXTENDS_IN_PLACE } {
            T::__extend_arrays(items, bytes, endian);
        } else {
            bulk::extend(items, bytes, endian);
        }
    }
}

links!(TakesValue, [T, const N: usize] [T; N]: T);

impl<T: BinWrite, const N: usize> BinWrite for [T; N] {
    offers!(T);
    offers!(=> [Outline<T>; N]);
    writes_through!(T::__WRITES_BITS, T::__WRITE_BITS.times(N), |self, writer, endian| {
        bits::list::write_array(self, writer, |item, writer| item.__write_bits(writer, endian))
    });
    write_with_order!(T::__WRITE_SHAPE.times(N), |self, writer, endian| {
        if const { T::__WRITE_SHAPE.is_byte() || (T::__WRITE_SHAPE.is_number() && N > 32) } {
            T::__write_slice(self, writer, endian)
        } else {
            crate::cursor::writer::items::write_array(
                self,
                writer,
                #[inline]
                |item, writer| item.__write(writer, endian),
            )
        }
    });

    #[inline]
    fn __size_hint(&self, depth: u8) -> usize {
        Self::BYTE_LEN.unwrap_or_else(|| {
            self.iter().map(|item| item.__size_hint(depth)).fold(0, usize::saturating_add)
        })
    }
}

impl<'de: 'a, 'a, const N: usize> BinRead<'de> for &'a [u8; N] {
    read_with_order!(Shape::opaque(Some(N)), |reader, endian| {
        reader.require(N as u64)?;
        reader.note_numbers("[u8]", N, endian);
        Ok(reader.lend(N)?.first_chunk().unwrap_or(const { &[0; N] }))
    });
}

impl<T: BinWrite + ?Sized> BinWrite for &T {
    const __MEMBERS: &'static str = T::__MEMBERS;

    writes_through!(T::__WRITES_BITS, T::__WRITE_BITS.times(1), |self, writer, endian| {
        T::__write_bits(self, writer, endian)
    });
    write_with_order!(T::__WRITE_SHAPE.times(1), |self, writer, endian| {
        T::__write(self, writer, endian)
    });

    #[inline]
    fn __size_hint(&self, depth: u8) -> usize {
        T::__size_hint(self, depth)
    }
}

macro_rules! tuples {
    ($([$($ty:ident $index:tt)+])*) => {$(
        impl<'de, $($ty: BinRead<'de>),+> BinRead<'de> for ($($ty,)+) {
            reads_through!($($ty::__READS_BITS)||+, Shape::total(0)$(.then($ty::__READ_BITS))+, |reader, endian| {
                Ok(($(bits::field::read_plain::<$ty, S>(reader, stringify!($index), endian)?,)+))
            });
            read_with_order!(Shape::total(0)$(.then($ty::__READ_SHAPE))+, |reader, endian| {
                Ok(($(read_plain::<$ty, S>(reader, stringify!($index), endian)?,)+))
            });
        }

        links!(TakesValue, [$($ty),+] ($($ty,)+): $($ty),+);

        impl<$($ty: BinWrite),+> BinWrite for ($($ty,)+) {
            offers!($($ty),+);
            offers!(=> ($(Outline<$ty>,)+));
            writes_through!($($ty::__WRITES_BITS)||+, Shape::total(0)$(.then($ty::__WRITE_BITS))+, |self, writer, endian| {
                $(bits::field::write_plain(&self.$index, writer, stringify!($index), endian)?;)+
                Ok(())
            });
            write_with_order!(Shape::total(0)$(.then($ty::__WRITE_SHAPE))+, |self, writer, endian| {
                $(write_plain(&self.$index, writer, stringify!($index), endian)?;)+
                Ok(())
            });

            #[inline]
            fn __size_hint(&self, depth: u8) -> usize {
                0usize$(.saturating_add(self.$index.__size_hint(depth)))+
            }
        }
    )*};
}

tuples! {
    [A 0]
    [A 0 B 1]
    [A 0 B 1 C 2]
    [A 0 B 1 C 2 D 3]
    [A 0 B 1 C 2 D 3 E 4]
    [A 0 B 1 C 2 D 3 E 4 F 5]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10]
    [A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11]
}
