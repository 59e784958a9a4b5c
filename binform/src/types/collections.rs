//! The lists and strings that are read through `collection`'s traits.

/// Implements `List` for types that lead to a slice, given how each pushes.
#[cfg(any(feature = "heapless", feature = "arrayvec", feature = "smallvec", feature = "bytes"))]
macro_rules! contiguous {
    ([$($generics:tt)*] $ty:ty, $item:ty, |$list:ident, $value:ident| $push:expr) => {
        impl<$($generics)*> crate::collection::List for $ty {
            type Item = $item;

            #[inline]
            fn try_push(&mut self, $value: $item) -> Result<(), crate::collection::Refusal> {
                let $list = self;
                $push
            }

            #[inline]
            fn items(&self) -> impl ExactSizeIterator<Item = &$item> {
                self.iter()
            }

            #[inline]
            fn contiguous(&self) -> Option<&[$item]> {
                Some(self)
            }
        }

        crate::impl_list!([$($generics)*] $ty);
    };
}

#[cfg(any(feature = "heapless", feature = "arrayvec"))]
macro_rules! bounded {
    ([$($generics:tt)*] $list:ty, $text:ty, $push:ident, $push_str:ident) => {
        contiguous!([T, $($generics)*] $list, T, |list, item| {
            list.$push(item).map_err(|_| crate::collection::Refusal::Full)
        });

        impl<$($generics)*> crate::collection::Text for $text {
            #[inline]
            fn try_push_str(&mut self, piece: &str) -> Result<(), crate::collection::Refusal> {
                Self::$push_str(self, piece).map_err(|_| crate::collection::Refusal::Full)
            }
        }

        crate::impl_text!([$($generics)*] $text);
    };
}

#[cfg(feature = "heapless")]
bounded!(
    [const N: usize, L: heapless::LenType] heapless::Vec<T, N, L>, heapless::String<N, L>,
    push, push_str
);

#[cfg(feature = "arrayvec")]
bounded!([const N: usize] arrayvec::ArrayVec<T, N>, arrayvec::ArrayString<N>, try_push, try_push_str);

#[cfg(feature = "smallvec")]
contiguous!([A: smallvec::Array] smallvec::SmallVec<A>, A::Item, |list, item| {
    list.push(item);
    Ok(())
});

#[cfg(feature = "bytes")]
contiguous!([] bytes::BytesMut, u8, |list, byte| {
    list.extend_from_slice(&[byte]);
    Ok(())
});

#[cfg(feature = "alloc")]
mod standard {
    use alloc::collections::{BTreeSet, VecDeque};
    #[cfg(feature = "std")]
    use std::{
        collections::HashSet,
        hash::{BuildHasher, Hash},
    };

    use crate::collection::{List, Refusal};

    impl<T> List for VecDeque<T> {
        type Item = T;

        fn try_push(&mut self, item: T) -> Result<(), Refusal> {
            self.push_back(item);
            Ok(())
        }

        fn items(&self) -> impl ExactSizeIterator<Item = &T> {
            self.iter()
        }

        fn contiguous(&self) -> Option<&[T]> {
            let (front, back) = self.as_slices();
            back.is_empty().then_some(front)
        }
    }

    impl<T: Ord> List for BTreeSet<T> {
        type Item = T;

        const __IS_SET: bool = true;

        fn try_push(&mut self, item: T) -> Result<(), Refusal> {
            self.insert(item).then_some(()).ok_or(Refusal::Repeated)
        }

        fn items(&self) -> impl ExactSizeIterator<Item = &T> {
            self.iter()
        }
    }

    /// Sorted, so that equal sets have equal bytes.
    #[cfg(feature = "std")]
    impl<T: Ord + Hash, H: BuildHasher + Default> List for HashSet<T, H> {
        type Item = T;

        const __IS_SET: bool = true;

        fn try_push(&mut self, item: T) -> Result<(), Refusal> {
            self.insert(item).then_some(()).ok_or(Refusal::Repeated)
        }

        fn items(&self) -> impl ExactSizeIterator<Item = &T> {
            let mut items: alloc::vec::Vec<_> = self.iter().collect();
            items.sort_unstable();
            items.into_iter()
        }
    }

    crate::impl_list!([T] VecDeque<T>);
    crate::impl_list!([T: Ord] BTreeSet<T>);
    #[cfg(feature = "std")]
    crate::impl_list!([T: Ord + Hash, H: BuildHasher + Default] HashSet<T, H>);
}
