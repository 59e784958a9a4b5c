//! A zoo type behind function pointers, so that each check is compiled once.

use std::{
    fmt::Debug,
    io::{Read, Write},
    path::Path,
};

use binform::{BinRead, BinWrite, FrameCodec, Reader, Result, Stream, Writer, inspect::Inspection};
use bytes::BytesMut;
use tokio_util::codec::Decoder;

use crate::{
    io::Pipe,
    model::{self, Mode, Model, Print},
};

/// A way in which a type's format departs from the plainest case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quirk {
    /// It has `#[at]` fields, which a plain stream refuses.
    Seeks,
    /// It holds references, which only a slice can give.
    Borrows,
    /// It reads to the end of the input.
    Greedy,
    /// It may look past its own end.
    LooksAhead,
    /// Several inputs give the same value, by one of the second law's exceptions.
    Loose,
    /// Its layout on writing may need more room than its fields can express.
    Cramped,
    /// Its encoding decodes characters that it does not encode.
    Lopsided,
}

/// A value of any type in the zoo. The writing methods are [`BinWrite`]'s.
#[allow(missing_docs)]
pub trait Value: Debug {
    /// Bytes that are equal for equal values. The fields that writing fills in or drops count only
    /// `with_filled`.
    fn fingerprint(&self, with_filled: bool) -> Vec<u8>;
    fn bytes(&self) -> Result<Vec<u8>>;
    fn length(&self) -> Result<usize>;
    fn fixed_length(&self) -> Option<usize>;
    fn fill_slice(&self, buffer: &mut [u8]) -> Result<usize>;
    fn send(&self, sink: &mut dyn Write) -> Result<()>;
    fn append(&self, writer: &mut Writer<'_>) -> Result<()>;
}

impl<T: BinWrite + Model + Debug> Value for T {
    fn fingerprint(&self, with_filled: bool) -> Vec<u8> {
        let mut print = Print { bytes: Vec::new(), with_filled };
        self.print(&mut print);
        print.bytes
    }

    fn bytes(&self) -> Result<Vec<u8>> {
        self.to_bytes()
    }

    fn length(&self) -> Result<usize> {
        self.byte_len()
    }

    fn fixed_length(&self) -> Option<usize> {
        T::BYTE_LEN
    }

    fn fill_slice(&self, buffer: &mut [u8]) -> Result<usize> {
        self.to_slice(buffer)
    }

    fn send(&self, sink: &mut dyn Write) -> Result<()> {
        self.to_writer(sink)
    }

    fn append(&self, writer: &mut Writer<'_>) -> Result<()> {
        writer.write(self)
    }
}

pub(crate) type Boxed<'a> = Box<dyn Value + 'a>;

/// A value, and the input that follows it.
type Prefix<'a> = (Boxed<'a>, &'a [u8]);

/// A frame codec's `decode`, or with `true` its `decode_eof`.
type Decode = Box<dyn FnMut(&mut BytesMut, bool) -> Result<Option<Boxed<'static>>>>;

/// One type of the zoo, and each way to read it.
#[allow(missing_docs)]
pub struct Specimen {
    pub name: &'static str,
    pub(crate) quirks: &'static [Quirk],
    pub(crate) draw: fn() -> Boxed<'static>,
    pub from_bytes: fn(&[u8]) -> Result<Boxed<'_>>,
    pub from_prefix: fn(&[u8]) -> Result<Prefix<'_>>,
    pub from_reader: fn(&mut dyn Read) -> Result<Boxed<'static>>,
    pub from_path: fn(&Path) -> Result<Boxed<'static>>,
    pub read: fn(&mut Reader<'static, Stream<Pipe<'_>>>) -> Result<Boxed<'static>>,
    pub inspect: fn(&[u8]) -> Inspection<'_>,
    pub decoder: fn() -> Decode,
}

impl Specimen {
    /// Whether the type has any of `quirks`.
    pub fn has(&self, quirks: &[Quirk]) -> bool {
        quirks.iter().any(|quirk| self.quirks.contains(quirk))
    }

    /// The random value that `seed` stands for.
    pub fn sample(&self, seed: u64, mode: Mode) -> Boxed<'static> {
        model::begin(seed, mode);
        (self.draw)()
    }
}

pub(crate) fn boxed<'a>(value: impl Value + 'a) -> Boxed<'a> {
    Box::new(value)
}

pub(crate) fn decoder<T: BinRead<'static> + Value + Send + 'static>() -> Decode {
    let mut codec = FrameCodec::<T>::new();
    Box::new(move |input, ended| {
        Ok(if ended { codec.decode_eof(input) } else { codec.decode(input) }?.map(boxed))
    })
}

/// Lists types, each with its quirks.
macro_rules! specimens {
    ($($ty:ty $(: $($quirk:ident)+)?),* $(,)?) => {
        pub(super) const SPECIMENS: &[Specimen] = &[$(Specimen {
            name: stringify!($ty),
            quirks: &[$($(Quirk::$quirk),+)?],
            draw: || boxed(<$ty>::draw()),
            from_bytes: |bytes| <$ty>::from_bytes(bytes).map(boxed),
            from_prefix: |bytes| <$ty>::from_prefix(bytes).map(|read| (boxed(read.0), read.1)),
            from_reader: |stream| <$ty>::from_reader(stream).map(boxed),
            from_path: |path| <$ty>::from_path(path).map(boxed),
            read: |reader| reader.read::<$ty>().map(boxed),
            inspect: |bytes| binform::inspect::<$ty>(bytes),
            decoder: decoder::<$ty>,
        }),*];
    };
}
