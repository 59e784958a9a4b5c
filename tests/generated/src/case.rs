//! A generated type behind function pointers, so that each check is compiled once.

use std::{fmt::Debug, io::Cursor};

use binform::{BinRead, BinWrite, Limits, Reader, Result, inspect::Inspection};

use crate::{
    draw::Draw,
    visit::{Model, Visitor},
};

/// A value of any generated type, and each way to write it.
pub trait Value: Model + Debug {
    fn bytes(&self) -> Result<Vec<u8>>;
    fn length(&self) -> Result<usize>;
    fn fill(&self, buffer: &mut [u8]) -> Result<usize>;
    fn send(&self, sink: &mut Vec<u8>) -> Result<()>;
}

impl<T: BinWrite + Model + Debug> Value for T {
    fn bytes(&self) -> Result<Vec<u8>> {
        self.to_bytes()
    }

    fn length(&self) -> Result<usize> {
        self.byte_len()
    }

    fn fill(&self, buffer: &mut [u8]) -> Result<usize> {
        self.to_slice(buffer)
    }

    fn send(&self, sink: &mut Vec<u8>) -> Result<()> {
        self.to_writer(sink)
    }
}

/// A value, and how many bytes it took.
pub type Prefix = Result<(Box<dyn Value>, usize)>;

/// A generated type, and each way to read it.
pub struct Case {
    pub name: &'static str,
    /// The names of the declarations in `source`: all that it holds, and then itself.
    pub parts: &'static [&'static str],
    pub source: &'static str,
    /// Whatever it reads, it must write back byte for byte.
    pub is_exact: bool,
    draw: fn(&mut Draw) -> Box<dyn Value>,
    pub whole: fn(&[u8]) -> Result<Box<dyn Value>>,
    /// The same with far more work allowed.
    pub lenient: fn(&[u8]) -> Result<Box<dyn Value>>,
    pub prefix: fn(&[u8]) -> Prefix,
    pub seekable: fn(&[u8]) -> Prefix,
    pub inspect: fn(&[u8]) -> Inspection<'_>,
}

impl Case {
    pub const fn of<T: for<'de> BinRead<'de> + Value + 'static>(
        name: &'static str,
        parts: &'static [&'static str],
        source: &'static str,
        is_exact: bool,
        draw: fn(&mut Draw) -> Box<dyn Value>,
    ) -> Self {
        Self {
            name,
            parts,
            source,
            is_exact,
            draw,
            whole: |input| Ok(Box::new(T::from_bytes(input)?)),
            lenient: |input| {
                let mut reader = Reader::new(input).with_limits(Limits::new().work(1 << 12));
                Ok(Box::new(reader.read_whole::<T>()?))
            },
            prefix: |input| {
                let (value, rest) = T::from_prefix(input)?;
                Ok((Box::new(value), input.len() - rest.len()))
            },
            seekable: |input| {
                let mut reader = Reader::from_seekable(Cursor::new(input))?;
                Ok((Box::new(reader.read::<T>()?), reader.position() as usize))
            },
            inspect: |input| binform::inspect::<T>(input),
        }
    }

    /// The value with this index, and the choices that follow it.
    pub fn value(&self, index: u64) -> (Box<dyn Value>, Draw) {
        let mut draw = Draw::new(hash(self.source.as_bytes()) ^ index);
        let mut value = (self.draw)(&mut draw);
        value.visit(&mut Visitor::Stale(&mut draw));
        (value, draw)
    }
}

/// FNV-1a, which unlike the standard library's hash is the same in every build.
pub fn hash(bytes: &[u8]) -> u64 {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01B3);
    bytes.iter().fold(0xCBF2_9CE4_8422_2325, step)
}
