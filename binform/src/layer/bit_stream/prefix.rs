//! Tags, lengths, flags and versions, which may start at any bit and be narrower than a byte.

use core::any::type_name;

use super::number::{read_bits, write_bits};
use crate::{
    BinRead, BinWrite, Endian, Integer, Reader, Result, Source, Writer,
    base::{num::Num, trace::Label},
    layer::{
        bits::{FromBits, ToBits},
        escape, optional, prefix, variant,
    },
};

/// Implements `Integer` for a wrapper of a `T`.
macro_rules! as_inner_integer {
    () => {
        #[inline]
        fn to_i128(&self) -> Option<i128> {
            self.0.to_i128()
        }

        #[inline]
        fn from_i128(value: i128) -> Option<Self> {
            T::from_i128(value).map(Self)
        }
    };
}

/// A `T` that is stored as it is inside a bit stream, for the functions that ordinary types use.
struct Within<T>(T);

impl<'de, T: BinRead<'de>> BinRead<'de> for Within<T> {
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        Self::__read(reader, reader.endian)
    }

    fn __name() -> &'static str {
        type_name::<T>()
    }

    #[inline]
    fn __read<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Self> {
        T::__read_bits(reader, endian).map(Self)
    }
}

impl<T: Integer> Integer for Within<T> {
    as_inner_integer!();
}

#[inline]
pub fn read_prefix<'de, P: BinRead<'de> + Integer, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    name: &'static str,
) -> Result<u64> {
    prefix::read_prefix::<Within<P>, S>(reader, endian, name)
}

#[inline]
pub fn read_presence<'de, P: BinRead<'de> + Integer, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
) -> Result<bool> {
    optional::read_presence::<Within<P>, S>(reader, endian)
}

#[inline]
pub fn read_version<'de, V: BinRead<'de> + Integer, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    min: Num,
    current: Num,
) -> Result<V> {
    prefix::read_version::<Within<V>, S>(reader, endian, min, current).map(|version| version.0)
}

#[inline]
pub fn read_tag<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    given: Option<T>,
) -> Result<T> {
    variant::read_tag(reader, endian, given.map(Within)).map(|tag| tag.0)
}

#[inline]
pub fn read_wider<'de, W: BinRead<'de> + Integer, T: Integer, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
) -> Result<T> {
    escape::read_wider::<Within<W>, T, S>(reader, endian)
}

#[inline]
pub fn write_wider<W: BinWrite + Integer>(
    writer: &mut Writer<'_>,
    endian: Endian,
    value: Num,
) -> Result<()> {
    value.narrow::<W>().ok_or_else(|| escape::no_form(value))?.__write_bits(writer, endian)
}

#[inline]
pub fn write_prefix<P: BinWrite + Integer>(
    writer: &mut Writer<'_>,
    endian: Endian,
    len: u64,
    name: &'static str,
) -> Result<()> {
    prefix::prefix_of::<P>(len, name)?.__write_bits(writer, endian)
}

#[inline]
pub fn write_tag<T: BinWrite>(
    writer: &mut Writer<'_>,
    endian: Endian,
    wanted: bool,
    tag: &T,
) -> Result<()> {
    if wanted { tag.__write_bits(writer, endian) } else { Ok(()) }
}

/// `#[tag_type(T, bits = n)]`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_narrow_tag<T: FromBits + core::fmt::Debug, S: Source>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
    given: Option<T>,
    width: u32,
) -> Result<T> {
    if let Some(tag) = given {
        return Ok(tag);
    }
    reader.enter(Label::Prefix("tag", type_name::<T>()));
    let tag = read_bits(reader, endian, width);
    if let Ok(tag) = &tag {
        reader.note(tag);
    }
    reader.leave(tag.is_ok());
    tag
}

#[inline]
pub fn write_narrow_tag<T: ToBits>(
    writer: &mut Writer<'_>,
    endian: Endian,
    wanted: bool,
    tag: &T,
    width: u32,
) -> Result<()> {
    if wanted { write_bits(tag, writer, endian, width) } else { Ok(()) }
}

/// The prefix in `#[len_prefix(T, bits = N)]` and `#[presence_prefix(T, bits = N)]`.
pub struct BitField<T, const N: u32>(T);

impl<T: Integer, const N: u32> Integer for BitField<T, N> {
    as_inner_integer!();
}

impl<'de, T: FromBits + Integer, const N: u32> BinRead<'de> for BitField<T, N> {
    super::read_as_bits!(|reader, endian| {
        const { assert!(1 <= N && N <= 128, "a prefix has 1 to 128 bits") };
        let prefix = read_bits::<T, S>(reader, endian, N)?;
        reader.note(&prefix.to_i128().unwrap_or(i128::MAX));
        Ok(Self(prefix))
    });
}

impl<T: ToBits, const N: u32> BinWrite for BitField<T, N> {
    super::write_as_bits!(|self, writer, endian| {
        const { assert!(1 <= N && N <= 128, "a prefix has 1 to 128 bits") };
        write_bits(&self.0, writer, endian, N)
    });
}
