//! Lists and strings of your own.
//!
//! A type that implements [`List`] or [`Text`], and is named in [`impl_list!`](crate::impl_list) or
//! [`impl_text!`](crate::impl_text), takes the attributes that a `Vec` or a `String` does. Neither
//! needs an allocator.
//!
//! ```
//! use binform::{BinRead, BinWrite, collection::{List, Refusal}};
//!
//! #[derive(Default)]
//! struct Few<T> { items: [T; 2], len: usize }
//!
//! impl<T: Default> List for Few<T> {
//!     type Item = T;
//!
//!     fn try_push(&mut self, item: T) -> Result<(), Refusal> {
//!         *self.items.get_mut(self.len).ok_or(Refusal::Full)? = item;
//!         self.len += 1;
//!         Ok(())
//!     }
//!
//!     fn items(&self) -> impl ExactSizeIterator<Item = &T> {
//!         self.items[..self.len].iter()
//!     }
//! }
//!
//! binform::impl_list!([T: Default] Few<T>);
//!
//! #[derive(BinRead, BinWrite)]
//! struct Ports(#[len_prefix(u8)] #[each(endian(big))] Few<u16>);
//!
//! assert_eq!(Ports::from_bytes(&[1, 0, 80])?.0.items[0], 80);
//! assert!(Ports::from_bytes(&[3, 0, 1, 0, 2, 0, 3]).is_err());
//! # Ok::<(), binform::Error>(())
//! ```

use crate::{Error, ErrorKind};

/// Why a collection did not take something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// It has no room. Reading fails with `DoesNotFit`.
    Full,
    /// It has an equal item already. Reading fails with `InvalidValue`.
    Repeated,
}

impl Refusal {
    #[cold]
    pub(crate) fn into_error(self) -> Error {
        match self {
            Self::Full => Error::of(ErrorKind::DoesNotFit, "the collection is full"),
            Self::Repeated => Error::of(ErrorKind::InvalidValue, "the item repeats an earlier one"),
        }
    }
}

/// A list that is read an item at a time, starting from its default.
pub trait List: Default {
    /// What it holds.
    type Item;

    /// No two of its items may read back equal.
    #[doc(hidden)]
    const __IS_SET: bool = false;

    /// Adds an item.
    fn try_push(&mut self, item: Self::Item) -> Result<(), Refusal>;

    /// The items, in the order in which they are written.
    fn items(&self) -> impl ExactSizeIterator<Item = &Self::Item>;

    /// The same items if they lie side by side, which makes writing numbers faster.
    fn contiguous(&self) -> Option<&[Self::Item]> {
        None
    }
}

/// A string that is read a piece at a time, starting from its default.
pub trait Text: Default + AsRef<str> {
    /// Adds a piece.
    fn try_push_str(&mut self, piece: &str) -> Result<(), Refusal>;
}

/// Lets a [`List`](crate::collection::List) take the length attributes and `each`. The brackets hold
/// its generic parameters: `impl_list!([T, const N: usize] Ring<T, N>)`.
///
/// The type must not also implement `BinRead` or `BinWrite`.
#[macro_export]
macro_rules! impl_list {
    ([$($generics:tt)*] $ty:ty) => {
        const _: () = {
            use $crate::{__private as __rt, collection::List as __List};

            impl<$($generics)*> __rt::Sealed for $ty {}

            impl<$($generics)*> __rt::Items for $ty {
                type Item = <Self as __List>::Item;

                #[inline]
                fn items(&self) -> impl ::core::iter::ExactSizeIterator<Item = &<Self as __List>::Item> {
                    __List::items(self)
                }
            }

            impl<$($generics)*> __rt::Gather for $ty {
                type Item = <Self as __List>::Item;
                type By = __rt::Pushing;
            }

            impl<'__de, $($generics)*> __rt::ReadSequence<'__de> for $ty
            where
                <Self as __List>::Item: __rt::BinRead<'__de>,
            {
                #[inline]
                fn __read_seq<__S: __rt::Source>(
                    reader: &mut __rt::Reader<'__de, __S>,
                    endian: __rt::Endian,
                    end: __rt::End,
                    _: __rt::Text,
                ) -> __rt::Result<Self> {
                    __rt::read_pushed(reader, endian, end)
                }

                #[inline]
                fn __read_seq_bits<__S: __rt::Source>(
                    reader: &mut __rt::Reader<'__de, __S>,
                    endian: __rt::Endian,
                    end: __rt::End,
                    text: __rt::Text,
                ) -> __rt::Result<Self> {
                    __rt::bit_stream::read_items(reader, endian, end, text)
                }
            }

            // The lifetime keeps a bound that does not hold from being an error.
            impl<$($generics)*> __rt::WriteSequence for $ty
            where
                for<'__a> <Self as __List>::Item: __rt::BinWrite,
            {
                $crate::__offers_list!(items);

                #[inline]
                fn __count(&self, _: __rt::Encoding) -> __rt::Result<__rt::u64> {
                    __rt::Ok(::core::iter::ExactSizeIterator::len(&__List::items(self)) as __rt::u64)
                }

                #[inline]
                fn __write_seq(
                    &self,
                    writer: &mut __rt::Writer<'_>,
                    endian: __rt::Endian,
                    end: __rt::End,
                    _: __rt::Encoding,
                ) -> __rt::Result<()> {
                    __rt::write_pushed(self, writer, endian, end)
                }

                #[inline]
                fn __write_seq_bits(
                    &self,
                    writer: &mut __rt::Writer<'_>,
                    endian: __rt::Endian,
                    end: __rt::End,
                    _: __rt::Encoding,
                ) -> __rt::Result<()> {
                    __rt::bit_stream::write_items(self, __List::items(self), writer, endian, end)
                }

                #[inline]
                fn __seq_hint(&self, depth: __rt::u8) -> __rt::usize {
                    __List::contiguous(self).map_or(0, |items| __rt::WriteSequence::__seq_hint(items, depth))
                }
            }

            $crate::__offers_list!([$($generics)*] $ty, <Self as __List>::Item);
            $crate::__fills_window!([$($generics)*] $ty);
        };
    };
}

/// Lets a [`Text`](crate::collection::Text) take the length attributes and `encoding`, in the form
/// of [`impl_list!`].
///
/// The derive knows other crates' strings only by the names `String` and `ArrayString`. Give one of
/// another name an `#[encoding]` along with a `#[terminator]`.
#[macro_export]
macro_rules! impl_text {
    ([$($generics:tt)*] $ty:ty) => {
        const _: () = {
            use $crate::__private as __rt;

            impl<$($generics)*> __rt::Sealed for $ty {}

            impl<'__de, $($generics)*> __rt::ReadSequence<'__de> for $ty {
                #[inline]
                fn __read_seq<__S: __rt::Source>(
                    reader: &mut __rt::Reader<'__de, __S>,
                    endian: __rt::Endian,
                    end: __rt::End,
                    text: __rt::Text,
                ) -> __rt::Result<Self> {
                    __rt::read_pushed_text(reader, endian, end, text)
                }
            }

            $crate::__write_as! {
                [$($generics)*] $ty => |self| ::core::convert::AsRef::<__rt::str>::as_ref(self),
                itself;
            }
            $crate::__fills_window!([$($generics)*] $ty);
        };
    };
}
