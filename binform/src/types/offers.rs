//! The standard types' part in [`offer`](crate::traits::offer).

/// The items of `BinWrite` for a type that can always be read, or can if its `$first` part and the
/// rest of its `links!` can. A `$skimmed` type reads as it does, from the outlines of its parts.
macro_rules! offers {
    () => {
        #[inline]
        fn __offer_value(
            taker: impl $crate::traits::offer::TakesValue<Self>,
        ) -> $crate::traits::offer::Offered {
            taker.run()
        }
    };
    ($first:ty $(, $_rest:ty)*) => {
        #[inline]
        fn __offer_value(
            taker: impl $crate::traits::offer::TakesValue<Self>,
        ) -> $crate::traits::offer::Offered {
            <$first>::__offer_value($crate::traits::offer::Then::<Self, 0, _>::new(taker))
        }
    };
    (=> $skimmed:ty) => {
        #[inline]
        fn __skim<S: $crate::Source>(
            reader: &mut $crate::Reader<'_, S>,
            endian: $crate::Endian,
        ) -> $crate::traits::offer::Offered {
            $crate::traits::offer::skim::<$skimmed, S>(reader, endian)
        }
    };
}
pub(super) use offers;

/// The chain of a type that has the reader which `$taker` wants if all these parts can be read.
macro_rules! links {
    ($taker:ident, $generics:tt $ty:ty: $($part:ty),+) => {
        links!(@ $taker, $generics $ty, 0, [] $($part),+);
    };
    (@ $taker:ident, [$($generics:tt)*] $ty:ty, $n:expr, [$($known:ty,)*] $part:ty
        $(, $next:ty $(, $rest:ty)*)?) => {
        impl<$($generics)*, Taker: $crate::traits::offer::$taker<Self>>
            $crate::traits::offer::ValueLink<{ $n }, $part, Taker> for $ty
        where
            $($known: for<'de> $crate::BinRead<'de>,)*
            $($next: $crate::BinWrite, $($rest: $crate::BinWrite,)*)?
        {
            #[inline]
            fn run(taker: Taker) -> $crate::traits::offer::Offered
            where
                $part: for<'de> $crate::BinRead<'de>,
            {
                links!(@run taker, $n $(, $next)?)
            }
        }

        links!(@ $taker, [$($generics)*] $ty, $n + 1, [$($known,)* $part,] $($next $(, $rest)*)?);
    };
    (@ $taker:ident, $generics:tt $ty:ty, $n:expr, $known:tt) => {};
    (@run $taker:ident, $n:expr) => { $taker.run() };
    (@run $taker:ident, $n:expr, $next:ty) => {
        <$next>::__offer_value($crate::traits::offer::Then::<Self, { $n + 1 }, _>::new($taker))
    };
}
pub(super) use links;
