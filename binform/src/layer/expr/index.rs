//! Indexing, which is an error where a standard collection would panic.
//!
//! `base.__indexed(&i)` dereferences `base` as far as `base[i]` does. `__has_index` then looks into
//! the collections that are known here, and lets every other `Index` pass.

#[cfg(feature = "alloc")]
use alloc::{
    collections::{BTreeMap, VecDeque},
    string::String,
    vec::Vec,
};
#[cfg(feature = "alloc")]
use core::borrow::Borrow;
use core::{fmt::Debug, ops::Index, slice::SliceIndex};

use super::operator::Operands;
use crate::{Error, ErrorKind, Result};

pub trait Indexed<I> {
    #[inline]
    fn __indexed(&self, _: &I) -> &Self {
        self
    }

    /// Coerces an index as the brackets would.
    #[inline]
    fn __index(&self, index: I) -> I {
        index
    }
}

impl<T: Index<I> + ?Sized, I> Indexed<I> for T {}

/// Copies a short array, since one in a packed struct cannot be borrowed.
pub trait IndexedCopy: Sized {
    #[inline]
    fn __indexed<I>(self, _: &I) -> Self {
        self
    }
}

macro_rules! short {
    ($($len:literal)*) => {$(impl<T: Copy> IndexedCopy for [T; $len] {})*};
}

short!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);
short!(33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62);
short!(63 64 80 96 100 128 256);

pub trait Bounded {
    fn __has_index(&self, text: &'static str) -> Result<()>;
}

macro_rules! sequences {
    ($($(#[$gate:meta])? [$($generics:tt)*] $ty:ty => $slice:ty;)*) => {$(
        $(#[$gate])?
        impl<I: SliceIndex<$slice> + Clone + Debug, $($generics)*> Bounded for Operands<'_, $ty, I> {
            #[inline]
            fn __has_index(&self, text: &'static str) -> Result<()> {
                match self.0.get(self.1.clone()) {
                    Some(_) => Ok(()),
                    None => Err(outside(text, self.1, self.0.len())),
                }
            }
        }
    )*};
}

sequences! {
    [T] &[T] => [T];
    [T, const N: usize] [T; N] => [T];
    [T, const N: usize] &[T; N] => [T];
    [] &str => str;
    #[cfg(feature = "alloc")] [T] &Vec<T> => [T];
    #[cfg(feature = "alloc")] [] &String => str;
}

#[cfg(feature = "alloc")]
impl<T> Bounded for Operands<'_, &VecDeque<T>, usize> {
    #[inline]
    fn __has_index(&self, text: &'static str) -> Result<()> {
        if *self.1 < self.0.len() { Ok(()) } else { Err(outside(text, self.1, self.0.len())) }
    }
}

#[cfg(feature = "alloc")]
impl<K: Borrow<Q> + Ord, V, Q: Ord + ?Sized> Bounded for Operands<'_, &BTreeMap<K, V>, &Q> {
    #[inline]
    fn __has_index(&self, text: &'static str) -> Result<()> {
        if self.0.contains_key(*self.1) { Ok(()) } else { Err(no_key(text)) }
    }
}

#[cfg(feature = "std")]
impl<K, V, H, Q> Bounded for Operands<'_, &std::collections::HashMap<K, V, H>, &Q>
where
    K: Borrow<Q> + Eq + core::hash::Hash,
    Q: Eq + core::hash::Hash + ?Sized,
    H: core::hash::BuildHasher,
{
    #[inline]
    fn __has_index(&self, text: &'static str) -> Result<()> {
        if self.0.contains_key(*self.1) { Ok(()) } else { Err(no_key(text)) }
    }
}

pub trait Unbounded {
    #[inline]
    fn __has_index(&self, _: &str) -> Result<()> {
        Ok(())
    }
}

impl<T, I> Unbounded for &Operands<'_, T, I> {}

#[cold]
fn outside(text: &str, index: &dyn Debug, len: usize) -> Error {
    let text = format_args!("`{text}` has no index {index:?}; the length is {len}");
    Error::new(ErrorKind::Arithmetic, text)
}

#[cfg(feature = "alloc")]
#[cold]
fn no_key(text: &str) -> Error {
    Error::new(ErrorKind::Arithmetic, format_args!("`{text}` has no such key"))
}
