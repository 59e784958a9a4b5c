//! How a type that can be written offers its reader to code that knows only of its writer.
//!
//! Each writing trait has a hidden method that takes a *taker*. A type that has the matching
//! reading trait runs it, and so brings that bound into the taker's scope. A generic type first
//! takes the offers of the types that it is bounded by, in a chain with a *link* for each.

use core::{marker::PhantomData, ops::Deref};

use crate::{
    BinRead, BinReadWith, Endian, ReadSequence, ReadVariant, Reader, Result, Source, WriteVariant,
    traits::{
        names::WriteNames,
        sequence::{ReadFill, WriteFill},
    },
};

/// Where the reading ended, or `None` if no reader was offered.
pub type Offered = Option<Result<u64>>;

/// A taker that runs link `N` of the type `O`, and hands it `K`.
pub struct Then<O: ?Sized, const N: usize, K>(PhantomData<O>, pub(crate) K);

impl<O: ?Sized, const N: usize, K> Then<O, N, K> {
    #[inline]
    pub fn new(payload: K) -> Self {
        Self(PhantomData, payload)
    }
}

/// The reader of a generic type needs nothing of lifetimes that its writer could not promise. The
/// choice of a method is blind to those, so one that did would not compile.
pub trait Unpinned<const IS_GENERIC: bool> {}

impl<T: ?Sized> Unpinned<false> for T {}

/// Its methods run a taker if `T` has the reader, and else resolve to those of [`Nothing`].
pub struct Offer<'de, T: ?Sized, const IS_GENERIC: bool>(PhantomData<&'de ()>, PhantomData<T>);

pub struct Nothing;

impl<T: ?Sized, const IS_GENERIC: bool> Offer<'_, T, IS_GENERIC> {
    pub const NEW: Self = Self(PhantomData, PhantomData);
}

impl<T: ?Sized, const IS_GENERIC: bool> Deref for Offer<'_, T, IS_GENERIC> {
    type Target = Nothing;

    #[inline]
    fn deref(&self) -> &Nothing {
        &Nothing
    }
}

impl<'de, T: BinRead<'de> + Unpinned<true>> Offer<'de, T, true> {
    /// Reads a `T` and drops it.
    #[inline]
    pub fn skim<S: Source>(&self, reader: &mut Reader<'de, S>, endian: Endian) -> Offered {
        skim::<T, S>(reader, endian)
    }
}

impl Nothing {
    #[inline]
    pub fn skim<S: Source>(&self, _: &mut Reader<'_, S>, _: Endian) -> Offered {
        None
    }
}

#[inline]
pub(crate) fn skim<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
) -> Offered {
    Some(T::__read(reader, endian).map(|_| reader.position()))
}

/// Declares the taker, the link and the method of `Offer` for one reading trait of `T`.
macro_rules! way {
    ($taker:ident, $link:ident, $method:ident: $($bound:tt)*) => {
        pub trait $taker<T: ?Sized> {
            fn run(self) -> $crate::traits::offer::Offered where T: $($bound)*;
        }

        pub trait $link<const N: usize, T: ?Sized, K> {
            fn run(payload: K) -> $crate::traits::offer::Offered where T: $($bound)*;
        }

        const _: () = {
            use $crate::traits::offer::{Nothing, Offer, Offered, Then, Unpinned};

            impl<O: $link<N, T, K> + ?Sized, const N: usize, T: ?Sized, K> $taker<T>
                for Then<O, N, K>
            {
                #[inline]
                fn run(self) -> Offered where T: $($bound)* {
                    O::run(self.1)
                }
            }

            impl<T: Unpinned<G> + $($bound)*, const G: bool> Offer<'_, T, G> {
                #[inline]
                pub fn $method(&self, taker: impl $taker<T>) -> Offered {
                    taker.run()
                }
            }

            impl Nothing {
                #[inline]
                pub fn $method<K>(&self, _: K) -> Offered {
                    None
                }
            }
        };
    };
}
pub(crate) use way;

way!(TakesValue, ValueLink, value: for<'de> BinRead<'de>);
way!(TakesFill, FillLink, fill: for<'de> ReadFill<'de>);
way!(TakesSequence, SequenceLink, sequence: for<'de> ReadSequence<'de>);
way!(TakesWith, WithLink, with:
    WriteNames + for<'de, 'p> BinReadWith<'de, Args<'p> = <T as WriteNames>::Tuple<'p>>);
way!(TakesVariant, VariantLink, variant: WriteVariant + for<'de, 'p>
    ReadVariant<'de, Tag = <T as WriteVariant>::Tag, Args<'p> = ()>);

/// Takes the reader of a value or a list for that of what fills a window.
pub struct AsFill<K>(pub K);

impl<T, K: TakesFill<T>> TakesValue<T> for AsFill<K> {
    #[inline]
    fn run(self) -> Offered
    where
        T: for<'de> BinRead<'de>,
    {
        self.0.run()
    }
}

impl<T: WriteFill, K: TakesFill<T>> TakesSequence<T> for AsFill<K> {
    #[inline]
    fn run(self) -> Offered
    where
        T: for<'de> ReadSequence<'de>,
    {
        T::fill_as_sequence(self.0)
    }
}

/// A list that can be read if its items can. It is a link that needs no parameter for its payload.
pub trait ReadAsItems {
    type Item;

    fn run(taker: impl TakesSequence<Self>) -> Offered
    where
        Self::Item: for<'de> BinRead<'de>;
}

/// Takes the reader of an item for that of the list `L`.
pub struct AsItems<L, K>(pub PhantomData<L>, pub K);

impl<T, L: ReadAsItems<Item = T>, K: TakesSequence<L>> TakesValue<T> for AsItems<L, K> {
    #[inline]
    fn run(self) -> Offered
    where
        T: for<'de> BinRead<'de>,
    {
        L::run(self.1)
    }
}

/// Implements `ReadAsItems`, or gives the method of `WriteSequence` that uses it. With `itself` the
/// method is for a type that can always be read.
#[doc(hidden)]
#[macro_export]
macro_rules! __offers_list {
    (itself) => {
        #[inline]
        fn __offer_sequence(
            taker: impl $crate::__private::TakesSequence<Self>,
        ) -> $crate::__private::Offered {
            taker.run()
        }
    };
    (items) => {
        #[inline]
        fn __offer_sequence(
            taker: impl $crate::__private::TakesSequence<Self>,
        ) -> $crate::__private::Offered {
            <<Self as $crate::__private::ReadAsItems>::Item as $crate::BinWrite>::__offer_value(
                $crate::__private::AsItems::<Self, _>($crate::__private::PhantomData, taker),
            )
        }
    };
    ([$($generics:tt)*] $ty:ty, $item:ty) => {
        impl<$($generics)*> $crate::__private::ReadAsItems for $ty {
            type Item = $item;

            #[inline]
            fn run(taker: impl $crate::__private::TakesSequence<Self>) -> $crate::__private::Offered
            where
                $item: for<'__de> $crate::BinRead<'__de>,
            {
                taker.run()
            }
        }
    };
}
