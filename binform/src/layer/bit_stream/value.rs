//! The traits as generated code sees them inside a bit stream, where a value may start at any bit.

use crate::{
    Encoding, Endian, Reader, Result, Source, Writer,
    base::{encoding::Text, end::End, shape::Shape},
    traits::sequence,
};

pub trait BinRead<'de>: Sized {
    fn __read<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Self>;
}

impl<'de, T: crate::BinRead<'de>> BinRead<'de> for T {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __read<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Self> {
        T::__read_bits(reader, endian)
    }
}

pub trait BinWrite {
    const BYTE_LEN: Option<usize>;
    const __WRITE_SHAPE: Shape;
    const __MEMBERS: &'static str;

    fn __write(&self, writer: &mut Writer<'_>, endian: Endian) -> Result<()>;
}

impl<T: crate::BinWrite + ?Sized> BinWrite for T {
    const BYTE_LEN: Option<usize> = <T as crate::BinWrite>::BYTE_LEN;
    const __WRITE_SHAPE: Shape = <T as crate::BinWrite>::__WRITE_SHAPE;
    const __MEMBERS: &'static str = <T as crate::BinWrite>::__MEMBERS;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __write(&self, writer: &mut Writer<'_>, endian: Endian) -> Result<()> {
        self.__write_bits(writer, endian)
    }
}

pub trait BinReadWith<'de>: crate::BinReadWith<'de> {
    #[inline]
    fn __read_with<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        args: Self::Args<'_>,
    ) -> Result<Self> {
        Self::__read_with_bits(reader, endian, args)
    }
}

impl<'de, T: crate::BinReadWith<'de>> BinReadWith<'de> for T {}

pub trait BinWriteWith: crate::BinWriteWith {
    const __MEMBERS: &'static str = <Self as crate::BinWriteWith>::__MEMBERS;

    #[inline]
    fn __write_with(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        args: Self::Args<'_>,
    ) -> Result<()> {
        self.__write_with_bits(writer, endian, args)
    }
}

impl<T: crate::BinWriteWith> BinWriteWith for T {}

pub trait ReadVariant<'de>: crate::ReadVariant<'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __read_variant<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        tag: Option<Self::Tag>,
        args: Self::Args<'_>,
    ) -> Result<Self> {
        Self::__read_variant_bits(reader, endian, tag, args)
    }
}

impl<'de, T: crate::ReadVariant<'de>> ReadVariant<'de> for T {}

pub trait WriteVariant {
    type Tag;
    type Args<'a>;

    fn variant_tag(&self) -> Result<Self::Tag>;

    fn __write_variant(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        with_tag: bool,
        args: Self::Args<'_>,
    ) -> Result<()>;
}

impl<T: crate::WriteVariant> WriteVariant for T {
    type Tag = <T as crate::WriteVariant>::Tag;
    type Args<'a> = <T as crate::WriteVariant>::Args<'a>;

    #[inline]
    fn variant_tag(&self) -> Result<Self::Tag> {
        crate::WriteVariant::variant_tag(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __write_variant(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        with_tag: bool,
        args: Self::Args<'_>,
    ) -> Result<()> {
        self.__write_variant_bits(writer, endian, with_tag, args)
    }
}

pub trait ReadSequence<'de>: crate::ReadSequence<'de> {
    #[inline]
    fn __read_seq<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        text: Text,
    ) -> Result<Self> {
        Self::__read_seq_bits(reader, endian, end, text)
    }
}

impl<'de, T: crate::ReadSequence<'de>> ReadSequence<'de> for T {}

pub trait WriteSequence: crate::WriteSequence {
    #[inline]
    fn __count(&self, encoding: Encoding) -> Result<u64> {
        crate::WriteSequence::__count(self, encoding)
    }

    #[inline]
    fn __write_seq(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        end: End,
        encoding: Encoding,
    ) -> Result<()> {
        self.__write_seq_bits(writer, endian, end, encoding)
    }
}

impl<T: crate::WriteSequence + ?Sized> WriteSequence for T {}

pub trait ReadFill<'de>: sequence::ReadFill<'de> {
    #[inline]
    fn read_fill<S: Source>(reader: &mut Reader<'de, S>, endian: Endian, end: End) -> Result<Self> {
        Self::read_fill_bits(reader, endian, end)
    }
}

impl<'de, T: sequence::ReadFill<'de>> ReadFill<'de> for T {}

pub trait WriteFill: sequence::WriteFill {
    const MEMBERS: &'static str = <Self as sequence::WriteFill>::MEMBERS;

    #[inline]
    fn write_fill(&self, writer: &mut Writer<'_>, endian: Endian, end: End) -> Result<()> {
        self.write_fill_bits(writer, endian, end)
    }
}

impl<T: sequence::WriteFill> WriteFill for T {}
