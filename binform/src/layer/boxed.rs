//! Reading into a `Box`.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
use core::marker::PhantomData;

#[cfg(feature = "alloc")]
use crate::base::end::End;
use crate::{Reader, Result, Source, cursor::reader::items};

/// Reads the inside of a `Box`, through which a type can contain itself.
#[inline]
pub fn read_nested<'de, S: Source, T, B: From<T>>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<B> {
    reader.boxed(body)
}

/// Reads a boxed array an item at a time, so that it is never on the stack.
#[cfg(feature = "alloc")]
#[inline]
pub fn read_boxed_array<'de, S: Source, T, B: From<Box<[T; N]>>, const N: usize>(
    reader: &mut Reader<'de, S>,
    _: PhantomData<[T; N]>,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<B> {
    let mut items = Vec::new();
    items::read_items(reader, Some(End::Count(N as u64)), &mut items, item, |_| false)?;
    Ok(B::from(into_array(items)))
}

#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn into_array<T, const N: usize>(items: Vec<T>) -> Box<[T; N]> {
    items.try_into().unwrap_or_else(|_| unreachable!("the list has `N` items"))
}

#[cfg(not(feature = "alloc"))]
#[inline]
pub fn read_boxed_array<'de, S: Source, T, B: From<[T; N]>, const N: usize>(
    reader: &mut Reader<'de, S>,
    _: PhantomData<[T; N]>,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<B> {
    read_nested(reader, |reader| items::read_array(reader, item))
}
