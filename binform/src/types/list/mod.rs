//! Lists and blobs whose items have no attributes.

pub(crate) mod pushed;
mod read;
mod write;

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, vec::Vec};

#[cfg(feature = "alloc")]
use crate::{BinWrite, Result, traits::sequence::Collect};
use crate::{
    Error, ErrorKind,
    traits::sequence::{Items, Sealed},
};

#[cold]
fn no_code_unit() -> Error {
    let text = "`#[nul_terminated]` needs items of a fixed size; use `#[terminator]` or `#[until]`";
    Error::of(ErrorKind::Unsupported, text)
}

impl<T> Sealed for [T] {}

macro_rules! side_by_side {
    ($([$($generics:tt)*] $ty:ty, $item:ty;)*) => {$(
        impl<$($generics)*> Items for $ty {
            type Item = $item;

            #[inline]
            fn items(&self) -> impl ExactSizeIterator<Item = &$item> {
                self.iter()
            }
        }
    )*};
}

side_by_side! {
    [T] &[T], T;
    [T, const N: usize] [T; N], T;
}

/// For an alias of an array in a window, which the derive takes for a list.
#[cfg(feature = "alloc")]
impl<T, const N: usize> Collect for [T; N] {
    type Item = T;

    fn collect(items: Vec<T>) -> Result<Self> {
        items.try_into().map_err(|items: Vec<T>| {
            let kind =
                if items.len() < N { ErrorKind::WindowEnd } else { ErrorKind::TrailingBytes };
            Error::new(kind, format_args!("found {} items for an array of {N}", items.len()))
        })
    }
}

crate::__fills_window!(['a, T] &'a [T]);

/// Lists that are made of a `Vec`, and lead to a slice.
#[cfg(feature = "alloc")]
macro_rules! owned_lists {
    ($([$($generics:tt)*] $ty:ty $(, $offer:ident)?;)*) => {$(
        impl<$($generics)*> Sealed for $ty {}

        impl<$($generics)*> Collect for $ty {
            type Item = T;

            #[inline]
            fn collect(items: Vec<T>) -> Result<Self> {
                Ok(items.into())
            }
        }

        side_by_side!([$($generics)*] $ty, T;);
        crate::__write_as!([$($generics)* + BinWrite] $ty => |self| &self[..] $(, $offer)?;);
        crate::__fills_window!([$($generics)*] $ty);
    )*};
}

#[cfg(feature = "alloc")]
owned_lists! {
    [T: Sized] Vec<T>, items;
    [T: Sized] Box<[T]>, items;
    [T: Sized] alloc::rc::Rc<[T]>, items;
    ['a, T: Clone] Cow<'a, [T]>;
}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
owned_lists!([T: Sized] alloc::sync::Arc<[T]>, items;);

#[cfg(feature = "alloc")]
crate::__offers_list!([T] Vec<T>, T);
#[cfg(feature = "alloc")]
crate::__offers_list!([T] Box<[T]>, T);
#[cfg(feature = "alloc")]
crate::__offers_list!([T] alloc::rc::Rc<[T]>, T);
#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
crate::__offers_list!([T] alloc::sync::Arc<[T]>, T);

#[cfg(feature = "alloc")]
crate::__fills_window!(['a, T] &'a Vec<T>);

#[cfg(feature = "bytes")]
mod shared_bytes {
    use bytes::Bytes;

    use super::{Collect, Items, Result, Sealed, Vec};

    impl Sealed for Bytes {}

    impl Collect for Bytes {
        type Item = u8;

        fn collect(items: Vec<u8>) -> Result<Self> {
            Ok(items.into())
        }
    }

    side_by_side!([] Bytes, u8;);
    crate::traits::sequence::read_as!([] Bytes => Vec<u8>;);
    crate::__write_as!([] Bytes => |self| &self[..], itself;);
    crate::__fills_window!([] Bytes);
}
