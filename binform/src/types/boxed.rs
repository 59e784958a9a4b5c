//! `Box`.

use alloc::boxed::Box;

use super::{read_with_order, write_with_order};
use crate::{BinRead, BinWrite, base::shape::Shape};

// A type can contain itself through a `Box`, so its shape must not be asked for.
impl<'de, T: BinRead<'de>> BinRead<'de> for Box<T> {
    read_with_order!(Shape::VARIABLE, |reader, endian| T::__read_boxed(reader, endian));
}

impl<T: BinWrite> BinWrite for Box<T> {
    write_with_order!(Shape::VARIABLE, |self, writer, endian| {
        writer.nested(
            #[inline]
            |writer| T::__write(self, writer, endian),
        )
    });
}
