//! Sizes that a file may get wrong.

use std::{fmt, marker::PhantomData};

use binform::{
    Ahead, BinRead, BinWrite, Error, Integer, ReadCodec, Reader, Result, Source, WriteCodec, Writer,
};

/// A size that is checked against what follows it, by the rule `M`.
///
/// Attributes see the true length. What the file stated is written back until that length changes.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Size<M = ()> {
    len: u64,
    stated: u64,
    rule: PhantomData<M>,
}

/// How a [`Size`] is stored and checked.
pub trait Measure {
    type Stored: for<'de> BinRead<'de> + BinWrite + Integer;

    /// The true length of the content ahead.
    fn measure(stated: u64, content: Ahead<'_>) -> u64;
}

/// A size that is believed.
impl Measure for () {
    type Stored = u32;

    fn measure(stated: u64, _: Ahead<'_>) -> u64 {
        stated
    }
}

impl<M> Size<M> {
    /// The length of the content, as it was read.
    pub fn get(&self) -> u64 {
        self.len
    }

    /// The number in the file.
    pub fn stated(&self) -> u64 {
        self.stated
    }

    pub(crate) fn warning(&self, what: impl fmt::Display) -> Option<String> {
        let Self { len, stated, .. } = self;
        (len != stated).then(|| format!("{what} has a size of {stated}, but a length of {len}"))
    }
}

impl<M> fmt::Debug for Size<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { len, stated, .. } = self;
        if len == stated { write!(f, "{len}") } else { write!(f, "{stated} (in truth {len})") }
    }
}

impl<M> Integer for Size<M> {
    const HOLDS_SPELLING: bool = true;

    fn to_i128(&self) -> Option<i128> {
        Some(self.len.into())
    }

    fn from_i128(len: i128) -> Option<Self> {
        len.try_into().ok().map(|len| Self { len, stated: len, rule: PhantomData })
    }
}

impl<'de, M: Measure> BinRead<'de> for Size<M> {
    #[inline]
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        Measured(M::measure).read(reader)
    }
}

impl<M: Measure> BinWrite for Size<M> {
    const BYTE_LEN: Option<usize> = M::Stored::BYTE_LEN;

    fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
        let stored = M::Stored::from_i128(self.stated.into());
        writer.write(&stored.ok_or_else(|| Error::custom("the content is too long for its size"))?)
    }
}

/// The codec of a [`Size`] whose rule needs other fields.
pub(crate) struct Measured<F: Fn(u64, Ahead<'_>) -> u64>(pub F);

impl<'de, M: Measure, F: Fn(u64, Ahead<'_>) -> u64> ReadCodec<'de, Size<M>> for Measured<F> {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Size<M>> {
        let stated = reader.read::<M::Stored>()?.to_i128().and_then(u64::from_i128);
        let stated = stated.ok_or_else(|| Error::custom("the size is out of range"))?;
        let len = reader.ahead(|content| self.0(stated, content))?;
        Ok(Size { len, stated, rule: PhantomData })
    }
}

impl<M: Measure, F: Fn(u64, Ahead<'_>) -> u64> WriteCodec<Size<M>> for Measured<F> {
    fn write(&mut self, size: &Size<M>, writer: &mut Writer<'_>) -> Result<()> {
        writer.write(size)
    }
}
