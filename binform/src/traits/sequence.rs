//! The traits of strings and lists, which need to be told where they end.

use crate::{
    BinRead, BinWrite, Encoding, Endian, Reader, Result, Source, Writer,
    base::{encoding::Text, end::End},
    cursor::reader::shifted::any_bit,
    traits::offer::{AsFill, Offered, TakesFill, TakesSequence},
};

pub trait Sealed {}

impl<T: Sealed + ?Sized> Sealed for &T {}

/// A string or list that can be read: `String`, `&str`, `Cow<str>`, `Box<str>`, `CString`,
/// `Vec<T>`, `Box<[T]>`, `&[u8]`, `Cow<[u8]>`, maps, sets and the
/// [other collections](crate::guide::wire_format#types).
///
/// For a type of your own, see [`collection`](crate::collection).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a string or list that can be read",
    note = "of slices only `&[u8]` can be borrowed; use a `Vec` for other items",
    note = "`#[len_prefix]`, `#[count]`, `#[nul_terminated]` and `#[rest]` are for strings and \
        lists; to bound another type, use `#[size]` or `#[size_prefix]`",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait ReadSequence<'de>: Sealed + Sized {
    #[doc(hidden)]
    fn __read_seq<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        text: Text,
    ) -> Result<Self>;

    /// The same inside a bit stream.
    #[doc(hidden)]
    #[inline]
    fn __read_seq_bits<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        text: Text,
    ) -> Result<Self> {
        any_bit!(reader, Self::__read_seq(reader, endian, end, text))
    }
}

/// A string or list that can be written: those of [`ReadSequence`], `str` and `[T]`.
///
/// For a type of your own, see [`collection`](crate::collection).
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a string or list that can be written",
    note = "`#[len_prefix]`, `#[count]`, `#[nul_terminated]` and `#[rest]` are for strings and \
        lists; to bound another type, use `#[size]` or `#[size_prefix]`",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait WriteSequence: Sealed {
    /// The number of items or code units.
    #[doc(hidden)]
    fn __count(&self, encoding: Encoding) -> Result<u64>;

    /// The caller has seen to it that an `End::Count` is right.
    #[doc(hidden)]
    fn __write_seq(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        end: End,
        encoding: Encoding,
    ) -> Result<()>;

    /// The same inside a bit stream.
    #[doc(hidden)]
    #[inline]
    fn __write_seq_bits(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        end: End,
        encoding: Encoding,
    ) -> Result<()> {
        writer.whole_bytes(|writer| self.__write_seq(writer, endian, end, encoding))
    }

    /// What it writes with a count and in UTF-8, if it holds just that.
    #[doc(hidden)]
    #[inline]
    fn __as_bytes(&self) -> Option<&[u8]> {
        None
    }

    /// As `BinWrite::__offer_value`.
    #[doc(hidden)]
    #[inline]
    fn __offer_sequence(_: impl TakesSequence<Self>) -> Offered
    where
        Self: Sized,
    {
        None
    }

    #[doc(hidden)]
    fn __seq_hint(&self, depth: u8) -> usize;
}

/// Implements `WriteSequence` as the type that `$self` leads to does.
#[doc(hidden)]
#[macro_export]
macro_rules! __write_as {
    ($([$($generics:tt)*] $ty:ty => |$self:ident| $target:expr $(, $offer:ident)?;)*) => {$(
        impl<$($generics)*> $crate::WriteSequence for $ty {
            $($crate::__offers_list!($offer);)?

            #[inline]
            fn __count(&$self, encoding: $crate::Encoding) -> $crate::Result<u64> {
                $crate::WriteSequence::__count($target, encoding)
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn __write_seq(
                &$self,
                writer: &mut $crate::Writer<'_>,
                endian: $crate::Endian,
                end: $crate::__private::End,
                encoding: $crate::Encoding,
            ) -> $crate::Result<()> {
                $crate::WriteSequence::__write_seq($target, writer, endian, end, encoding)
            }

            #[inline]
            fn __write_seq_bits(
                &$self,
                writer: &mut $crate::Writer<'_>,
                endian: $crate::Endian,
                end: $crate::__private::End,
                encoding: $crate::Encoding,
            ) -> $crate::Result<()> {
                $crate::WriteSequence::__write_seq_bits($target, writer, endian, end, encoding)
            }

            #[inline]
            fn __as_bytes(&$self) -> ::core::option::Option<&[u8]> {
                $crate::WriteSequence::__as_bytes($target)
            }

            #[inline]
            fn __seq_hint(&$self, depth: u8) -> usize {
                $crate::WriteSequence::__seq_hint($target, depth)
            }
        }
    )*};
}

__write_as! { [T: WriteSequence + ?Sized] &T => |self| *self; }

/// What can stand in a window: a string or list, which fills it, or a type with a length of its
/// own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs a derive or an attribute to be read",
    label = "add `#[derive(BinRead)]` to this type, or `#[args(...)]` here if it has `#[params]`",
    note = "for `usize` or a foreign type, add `#[wire(T)]` or `#[with(codec)]`",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait ReadFill<'de>: Sized {
    fn read_fill<S: Source>(reader: &mut Reader<'de, S>, endian: Endian, end: End) -> Result<Self>;

    /// Reads it at the start of a window that is not its own.
    fn read_unbounded<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Self> {
        Self::read_fill(reader, endian, End::Rest)
    }

    fn read_fill_bits<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
    ) -> Result<Self>;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` needs a derive or an attribute to be written",
    label = "add `#[derive(BinWrite)]` to this type, or `#[args(...)]` here if it has `#[params]`",
    note = "for `usize` or a foreign type, add `#[wire(T)]` or `#[with(codec)]`",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait WriteFill {
    const MEMBERS: &'static str = "";
    const IS_BRIEF: bool = false;

    fn write_fill(&self, writer: &mut Writer<'_>, endian: Endian, end: End) -> Result<()>;

    fn write_fill_bits(&self, writer: &mut Writer<'_>, endian: Endian, end: End) -> Result<()>;

    fn fill_hint(&self, depth: u8) -> usize;

    /// As `BinWrite::__offer_value`.
    fn __offer_fill(taker: impl TakesFill<Self>) -> Offered;

    /// The same for a string or list whose reader is at hand.
    #[inline]
    fn fill_as_sequence(_: impl TakesFill<Self>) -> Offered
    where
        Self: for<'de> ReadSequence<'de>,
    {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<'de, T: BinRead<'de>> ReadFill<'de> for T {
    #[inline]
    fn read_fill<S: Source>(reader: &mut Reader<'de, S>, endian: Endian, _: End) -> Result<Self> {
        if T::__KEEPS_REST {
            reader.origin.is_whole = true;
        }
        T::__read(reader, endian)
    }

    fn read_unbounded<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Self> {
        T::__read(reader, endian)
    }

    #[inline]
    fn read_fill_bits<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        _: End,
    ) -> Result<Self> {
        T::__read_bits(reader, endian)
    }
}

#[diagnostic::do_not_recommend]
impl<T: BinWrite> WriteFill for T {
    const MEMBERS: &'static str = T::__MEMBERS;
    const IS_BRIEF: bool = T::__IS_BRIEF;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_fill(&self, writer: &mut Writer<'_>, endian: Endian, _: End) -> Result<()> {
        self.__write(writer, endian)
    }

    #[inline]
    fn write_fill_bits(&self, writer: &mut Writer<'_>, endian: Endian, _: End) -> Result<()> {
        self.__write_bits(writer, endian)
    }

    #[inline]
    fn fill_hint(&self, depth: u8) -> usize {
        self.__size_hint(depth)
    }

    #[inline]
    fn __offer_fill(taker: impl TakesFill<Self>) -> Offered {
        T::__offer_value(AsFill(taker))
    }
}

/// Lets strings and lists stand in a window.
#[doc(hidden)]
#[macro_export]
macro_rules! __fills_window {
    ($([$($generics:tt)*] $ty:ty);*) => {$(
        impl<'__de, $($generics)*> $crate::__private::ReadFill<'__de> for $ty
        where
            Self: $crate::ReadSequence<'__de>,
        {
            #[inline]
            fn read_fill<__S: $crate::Source>(
                reader: &mut $crate::Reader<'__de, __S>,
                endian: $crate::Endian,
                end: $crate::__private::End,
            ) -> $crate::Result<Self> {
                let text = $crate::__private::Text::strict($crate::Encoding::Utf8);
                $crate::ReadSequence::__read_seq(reader, endian, end, text)
            }

            #[inline]
            fn read_fill_bits<__S: $crate::Source>(
                reader: &mut $crate::Reader<'__de, __S>,
                endian: $crate::Endian,
                end: $crate::__private::End,
            ) -> $crate::Result<Self> {
                let text = $crate::__private::Text::strict($crate::Encoding::Utf8);
                $crate::ReadSequence::__read_seq_bits(reader, endian, end, text)
            }
        }

        impl<$($generics)*> $crate::__private::WriteFill for $ty
        where
            for<'__a> Self: $crate::WriteSequence,
        {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn write_fill(
                &self,
                writer: &mut $crate::Writer<'_>,
                endian: $crate::Endian,
                end: $crate::__private::End,
            ) -> $crate::Result<()> {
                $crate::WriteSequence::__write_seq(self, writer, endian, end,
                    $crate::Encoding::Utf8)
            }

            #[inline]
            fn write_fill_bits(
                &self,
                writer: &mut $crate::Writer<'_>,
                endian: $crate::Endian,
                end: $crate::__private::End,
            ) -> $crate::Result<()> {
                $crate::WriteSequence::__write_seq_bits(self, writer, endian, end,
                    $crate::Encoding::Utf8)
            }

            #[inline]
            fn fill_hint(&self, depth: u8) -> usize {
                $crate::WriteSequence::__seq_hint(self, depth)
            }

            #[inline]
            fn __offer_fill(
                taker: impl $crate::__private::TakesFill<Self>,
            ) -> $crate::__private::Offered {
                <Self as $crate::WriteSequence>::__offer_sequence($crate::__private::AsFill(taker))
            }

            #[inline]
            fn fill_as_sequence(
                taker: impl $crate::__private::TakesFill<Self>,
            ) -> $crate::__private::Offered
            where
                Self: for<'__de> $crate::ReadSequence<'__de>,
            {
                taker.run()
            }
        }
    )*};
}

/// Implements `ReadSequence` by converting another string or list.
#[cfg(feature = "alloc")]
macro_rules! read_as {
    ($([$($generics:tt)*] $ty:ty => $via:ty;)*) => {$(
        impl<'de, $($generics)*> $crate::ReadSequence<'de> for $ty {
            #[inline]
            fn __read_seq<S: $crate::Source>(
                reader: &mut $crate::Reader<'de, S>,
                endian: $crate::Endian,
                end: $crate::base::end::End,
                text: $crate::base::encoding::Text,
            ) -> $crate::Result<Self> {
                <$via as $crate::ReadSequence<'de>>::__read_seq(reader, endian, end, text).map(Self::from)
            }

            #[inline]
            fn __read_seq_bits<S: $crate::Source>(
                reader: &mut $crate::Reader<'de, S>,
                endian: $crate::Endian,
                end: $crate::base::end::End,
                text: $crate::base::encoding::Text,
            ) -> $crate::Result<Self> {
                <$via>::__read_seq_bits(reader, endian, end, text).map(Self::from)
            }
        }
    )*};
}
#[cfg(feature = "alloc")]
pub(crate) use read_as;

/// A list that can be made from its items.
#[cfg(feature = "alloc")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list that owns its items",
    note = "use a `Vec`, or implement `binform::collection::List` for it"
)]
pub trait Collect: Sized {
    type Item;

    fn collect(items: alloc::vec::Vec<Self::Item>) -> Result<Self>;
}

/// The items of a list, in the order in which they are written.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list",
    note = "`#[each]`, `#[until]` and `#[terminator]` are for `Vec<T>`, `Box<[T]>`, slices and \
        the lists of `binform::collection`",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait Items {
    type Item;

    fn items(&self) -> impl ExactSizeIterator<Item = &Self::Item>;
}
