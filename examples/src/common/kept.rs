//! Values that remember their bytes.

use std::{
    borrow::Cow,
    fmt,
    ops::{Deref, DerefMut},
};

use binform::{
    BinRead, BinReadWith, BinWriteWith, Extent, ReadCodec, Reader, Result, Source, WriteCodec,
    Writer,
};

/// A `T` that is written as the bytes it was read from, until it or its argument `A` is changed.
///
/// It serves where decoding loses something: a compressor's choices, or sloppy text.
#[derive(Clone)]
pub struct Kept<'a, T, A> {
    value: T,
    source: Option<(Cow<'a, [u8]>, A)>,
}

impl<T, A> From<T> for Kept<'_, T, A> {
    fn from(value: T) -> Self {
        Self { value, source: None }
    }
}

impl<T, A> Deref for Kept<'_, T, A> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T, A> DerefMut for Kept<'_, T, A> {
    /// Forgets the bytes, so that the value is encoded anew.
    fn deref_mut(&mut self) -> &mut T {
        self.source = None;
        &mut self.value
    }
}

impl<T: PartialEq, A> PartialEq for Kept<'_, T, A> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: fmt::Debug, A> fmt::Debug for Kept<'_, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

/// The codec of a [`Kept`] value that fills its window and has one parameter.
pub(crate) struct Keep<A> {
    argument: A,
    keeps: bool,
}

impl<A> Keep<A> {
    pub fn with(argument: A) -> Self {
        Self { argument, keeps: true }
    }

    pub fn only_if(self, keeps: bool) -> Self {
        Self { keeps, ..self }
    }
}

#[derive(BinRead)]
struct Rest<'a>(#[rest] Cow<'a, [u8]>);

impl<'de: 'a, 'a, T, A: Copy> ReadCodec<'de, Kept<'a, T, A>> for Keep<A>
where
    T: for<'p> BinReadWith<'de, Args<'p> = A>,
{
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Kept<'a, T, A>> {
        let source =
            if self.keeps { Some((reader.peek::<Rest>()?.0, self.argument)) } else { None };
        Ok(Kept { value: reader.read_with(self.argument)?, source })
    }
}

impl<T, A: Copy + PartialEq> WriteCodec<Kept<'_, T, A>> for Keep<A>
where
    T: for<'p> BinWriteWith<Args<'p> = A>,
{
    #[inline]
    fn write(&mut self, kept: &Kept<'_, T, A>, writer: &mut Writer<'_>) -> Result<()> {
        match &kept.source {
            Some((bytes, argument)) if *argument == self.argument => {
                writer.write_seq(&bytes[..], Extent::Rest)
            }
            _ => writer.write_with(&kept.value, self.argument),
        }
    }
}
