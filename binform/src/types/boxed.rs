//! `Box`, `Rc` and `Arc`.

use alloc::{boxed::Box, vec::Vec};

use super::{
    offers::{links, offers},
    read_with_order,
    within_bits::{reads_through, writes_through},
    write_with_order,
};
use crate::{
    BinRead, BinWrite, Encoding, Endian, ReadSequence, Reader, Result, Source,
    base::{encoding::Text, end::End, shape::Shape},
    layer::{boxed::into_array, untagged::Outline},
};

macro_rules! pointers {
    ($($ty:ty),*) => {$(
        // A type can contain itself through a pointer, so its shape must not be asked for.
        impl<'de, T: BinRead<'de>> BinRead<'de> for $ty {
            read_with_order!(Shape::VARIABLE, |reader, endian| {
                T::__read_boxed(reader, endian).map(<Self as From<Box<T>>>::from)
            });
            reads_through!(T::__READS_BITS, Shape::VARIABLE, |reader, endian| {
                reader.boxed(|reader| T::__read_bits(reader, endian))
            });
        }

        links!(TakesValue, [T] $ty: T);

        impl<T: BinWrite> BinWrite for $ty {
            const __MEMBERS: &'static str = T::__MEMBERS;

            offers!(T);
            offers!(=> Box<Outline<T>>);
            write_with_order!(Shape::VARIABLE, |self, writer, endian| {
                writer.nested(#[inline] |writer| T::__write(self, writer, endian))
            });
            writes_through!(T::__WRITES_BITS, Shape::VARIABLE, |self, writer, endian| {
                writer.nested(|writer| T::__write_bits(self, writer, endian))
            });
        }
    )*};
}

pointers!(Box<T>, alloc::rc::Rc<T>);
#[cfg(target_has_atomic = "ptr")]
pointers!(alloc::sync::Arc<T>);

/// Reads an array straight into the heap.
pub(super) fn read_as_list<'de, T: BinRead<'de>, S: Source, const N: usize>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
) -> Result<Box<[T; N]>> {
    let (end, text) = (End::Count(N as u64), Text::strict(Encoding::Utf8));
    Vec::__read_seq(reader, endian, end, text).map(into_array)
}
