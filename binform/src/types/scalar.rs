//! `bool`, non-zero integers, IP addresses and the types of no width.

use core::{
    marker::PhantomData,
    net::{Ipv4Addr, Ipv6Addr},
    num::NonZero,
};

use super::{offers::offers, read_with_order, write_with_order};
use crate::{BinRead, BinWrite, base::shape::Shape, layer::bits::invalid};

impl<'de> BinRead<'de> for bool {
    read_with_order!(Shape::total(1).checked(), |reader, _| match *reader.take_array()? {
        [byte @ (0 | 1)] => {
            reader.note(&(byte == 1));
            Ok(byte == 1)
        }
        [byte] => Err(invalid(byte.into(), "bool")),
    });
}

impl BinWrite for bool {
    offers!();

    const __IS_BRIEF: bool = true;

    write_with_order!(Shape::total(1).sparse(), |self, writer, _| writer
        .put_array([u8::from(*self)]));
}

macro_rules! non_zero {
    ($($ty:ident)*) => {$(
        impl<'de> BinRead<'de> for NonZero<$ty> {
            read_with_order!(<$ty>::__READ_SHAPE.checked(), |reader, endian| {
                Self::new(<$ty>::__read(reader, endian)?)
                    .ok_or_else(|| invalid(0, concat!("NonZero<", stringify!($ty), ">")))
            });
        }

        impl BinWrite for NonZero<$ty> {
            offers!();

            const __IS_BRIEF: bool = true;

            write_with_order!(Shape::total(size_of::<Self>()).sparse(), |self, writer, endian| {
                self.get().__write(writer, endian)
            });
        }
    )*};
}

non_zero!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128);

macro_rules! addresses {
    ($($ty:ident)*) => {$(
        /// The octets in network order, whatever the byte order in force.
        impl<'de> BinRead<'de> for $ty {
            read_with_order!(Shape::total($ty::BITS as usize / 8), |reader, _| {
                let address = Self::from(*reader.take_array::<{ $ty::BITS as usize / 8 }>()?);
                reader.note(&address);
                Ok(address)
            });
        }

        impl BinWrite for $ty {
            offers!();

            const __IS_BRIEF: bool = true;

            write_with_order!(Shape::total($ty::BITS as usize / 8), |self, writer, _| {
                writer.put_array(self.octets())
            });
        }
    )*};
}

addresses!(Ipv4Addr Ipv6Addr);

impl<'de> BinRead<'de> for () {
    read_with_order!(Shape::total(0), |_reader, _| Ok(()));
}

impl BinWrite for () {
    offers!();

    write_with_order!(Shape::total(0), |self, _, _| Ok(()));
}

impl<'de, T: ?Sized> BinRead<'de> for PhantomData<T> {
    read_with_order!(Shape::total(0), |_reader, _| Ok(Self));
}

impl<T: ?Sized> BinWrite for PhantomData<T> {
    offers!();

    write_with_order!(Shape::total(0), |self, _, _| Ok(()));
}
