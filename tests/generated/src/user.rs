//! The users' own code that declarations call. Each pair of directions is an exact inverse.

use binform::{
    BinRead, BinWrite, Endian, Error, ReadCodec, Reader, Result, Source, WriteCodec, Writer,
    transform::{Decoded, Transform},
};

use crate::{
    draw::Draw,
    visit::{Model, Visitor},
};

pub fn order(mark: u8) -> Endian {
    if mark & 1 == 1 { Endian::Big } else { Endian::Little }
}

/// A byte with some bits flipped.
pub struct Masked(pub u8);

impl<'de> ReadCodec<'de, u8> for Masked {
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<u8> {
        Ok(reader.read::<u8>()? ^ self.0)
    }
}

impl WriteCodec<u8> for Masked {
    fn write(&mut self, value: &u8, writer: &mut Writer<'_>) -> Result<()> {
        writer.write(&(value ^ self.0))
    }
}

/// Adds a key to each byte.
pub struct Shift(pub u8);

impl Transform for Shift {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        content.push(&Self(self.0.wrapping_neg()).encode(stored)?)
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        Ok(content.iter().map(|byte| byte.wrapping_add(self.0)).collect())
    }
}

/// Doubles each byte that is 1, so that the stored size depends on every filled-in number.
pub struct Stuffed;

impl Transform for Stuffed {
    fn decode(&self, mut stored: &[u8], content: &mut Decoded) -> Result<()> {
        loop {
            let (byte, rest) = match stored {
                [] => return Ok(()),
                [1, 1, rest @ ..] => (1, rest),
                [1, ..] => return Err(Error::custom("a 1 stands alone")),
                [byte, rest @ ..] => (*byte, rest),
            };
            content.push(&[byte])?;
            stored = rest;
        }
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        let stuffed = |&byte| std::iter::repeat_n(byte, if byte == 1 { 2 } else { 1 });
        Ok(content.iter().flat_map(stuffed).collect())
    }
}

/// A field-less enum, which can be a bit field.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Colour {
    Red,
    Green,
    Blue,
}

impl Colour {
    pub fn draw(draw: &mut Draw) -> Self {
        [Self::Red, Self::Green, Self::Blue][draw.below(3)]
    }
}

impl Model for Colour {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        visitor.stored(&[*self as u8]);
    }
}

/// Bytes that are stored as a [`Counted`].
#[derive(Clone, Debug, PartialEq)]
pub struct Blob(Vec<u8>);

impl Blob {
    pub fn draw(draw: &mut Draw) -> Self {
        let len = draw.long_len();
        Self(draw.list(len, Draw::byte))
    }
}

impl Model for Blob {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        visitor.stored(&self.0);
    }
}

#[derive(BinRead, BinWrite)]
pub struct Counted {
    #[auto]
    size: binform::Leb128,
    #[size(size)]
    bytes: Vec<u8>,
}

impl From<Blob> for Counted {
    fn from(blob: Blob) -> Self {
        Self { size: 1_u8.into(), bytes: blob.0 }
    }
}

impl From<Counted> for Blob {
    fn from(counted: Counted) -> Self {
        Self(counted.bytes)
    }
}
