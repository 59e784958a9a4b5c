//! A `Kept` that has no attributes.

use super::{offers::offers, read_with_order, write_with_order};
use crate::{
    BinRead, BinWrite, Kept, Reader,
    base::shape::Shape,
    layer::kept::{HeldBytes, KeptBytes, is_kept_value, read_kept, write_kept},
    traits::offer::{Offered, TakesValue},
};

impl<'de, T: BinRead<'de>, B: KeptBytes<'de>> BinRead<'de> for Kept<T, B> {
    read_with_order!(Shape::VARIABLE, |reader, endian| {
        read_kept(reader, false, |reader| T::__read(reader, endian))
    });
}

impl<T: BinWrite + for<'de> BinRead<'de> + PartialEq, B: HeldBytes> BinWrite for Kept<T, B> {
    offers!(=> T);

    #[inline]
    fn __offer_value(taker: impl TakesValue<Self>) -> Offered {
        B::offer(taker)
    }

    write_with_order!(Shape::VARIABLE, |self, writer, endian| {
        let value: &T = self;
        let matches = &mut |reader: &mut Reader<'_>| {
            let read = T::__read(reader, endian)?;
            let is_alike = || read.to_bytes().is_ok_and(|own| value.to_bytes().ok() == Some(own));
            Ok(is_kept_value(&read, value, is_alike))
        };
        if write_kept(self, writer, false, false, matches)? {
            return Ok(());
        }
        value.__write(writer, endian)
    });

    #[inline]
    fn __size_hint(&self, depth: u8) -> usize {
        Self::bytes(self).map_or_else(|| T::__size_hint(self, depth), <[u8]>::len)
    }
}
