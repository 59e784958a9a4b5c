//! Lists and blobs whose items have no attributes.

mod read;
mod write;

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, vec::Vec};

#[cfg(feature = "alloc")]
use crate::{
    BinWrite, Result,
    traits::sequence::{Collect, write_as},
};
use crate::{
    Error, ErrorKind,
    traits::sequence::{Items, Sealed, fills_window},
};

#[cold]
fn no_code_unit() -> Error {
    let text = "`#[nul_terminated]` needs items of a fixed size; use `#[terminator]` or `#[until]`";
    Error::of(ErrorKind::Unsupported, text)
}

impl<T> Sealed for [T] {}

impl<T> Items for &[T] {
    type Item = T;

    #[inline]
    fn items(&self) -> &[T] {
        self
    }
}

impl<T, const N: usize> Items for [T; N] {
    type Item = T;

    #[inline]
    fn items(&self) -> &[T] {
        self
    }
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

fills_window!(['a, T] &'a [T]);

#[cfg(feature = "alloc")]
macro_rules! owned_lists {
    ($([$($generics:tt)*] $ty:ty;)*) => {$(
        impl<$($generics)*> Sealed for $ty {}

        impl<$($generics)*> Items for $ty {
            type Item = T;

            #[inline]
            fn items(&self) -> &[T] {
                self
            }
        }

        impl<$($generics)*> Collect for $ty {
            type Item = T;

            #[inline]
            fn collect(items: Vec<T>) -> Result<Self> {
                Ok(items.into())
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
owned_lists! {
    [T] Vec<T>;
    [T] Box<[T]>;
    [T: Clone] Cow<'_, [T]>;
}

#[cfg(feature = "alloc")]
write_as! {
    [T: BinWrite] Vec<T> => |self| self.items();
    [T: BinWrite] Box<[T]> => |self| self.items();
    [T: BinWrite + Clone] Cow<'_, [T]> => |self| self.items();
}

#[cfg(feature = "alloc")]
fills_window!([T] Vec<T>; ['a, T] &'a Vec<T>; [T] Box<[T]>; ['a, T: Clone] Cow<'a, [T]>);
