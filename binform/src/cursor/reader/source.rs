//! Where a reader's bytes come from.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::{Result, base::trace::Event};

/// A kind of input for a [`Reader`](crate::Reader): a [`Slice`] or a stream.
///
/// Name it in signatures, as in `&mut Reader<'de, impl Source>`, and the same code serves every
/// kind, each at full speed. It cannot be implemented outside this crate.
pub trait Source: Supply {}

impl<S: Supply> Source for S {}

/// The sealed side of [`Source`]. The defaults suit bytes that are all in memory.
pub trait Supply: Sized {
    /// The reader holds the input itself and can lend it out.
    const LENDS: bool = false;
    /// More bytes may arrive.
    const STREAMS: bool = false;
    /// `seekable_len` is only a bound on the input, which has not all arrived.
    const ARRIVES: bool = false;
    /// An inspection is listening.
    const TRACES: bool = false;
    /// The bytes are the output of a transform.
    const DECODED: bool = false;

    /// `TRACES` as a type.
    type Audience: super::shifted::Audience;

    /// The source of a transform's content. It is its own `Inner`, so recursion ends.
    #[cfg(feature = "alloc")]
    type Inner: Source;

    #[cfg(feature = "alloc")]
    fn nest(&mut self, content: Vec<u8>) -> Self::Inner;

    #[cfg(feature = "alloc")]
    fn unnest(&mut self, _inner: Self::Inner) {}

    /// Gives up the output of a transform, once it has been read.
    #[cfg(feature = "alloc")]
    fn take_decoded(&mut self) -> Vec<u8> {
        Vec::new()
    }

    /// The bytes in memory, unless the reader holds them.
    fn buffered(&self) -> &[u8] {
        &[]
    }

    /// Drops `discard` bytes from the buffer's front, then reads until it holds `need` or the
    /// input ends. The value being read is sure to reach `owed` bytes into the buffer.
    fn refill(&mut self, _discard: usize, _need: usize, _owed: u64) -> Result<()> {
        Ok(())
    }

    /// The length of a stream that can seek.
    fn seekable_len(&self) -> Option<u64> {
        None
    }

    /// Changes the buffer of a stream that can seek for one that holds `position` or ends there,
    /// and says how far into it that is. After an error the buffer is empty and starts there.
    fn jump(&mut self, _position: u64) -> Result<usize> {
        Ok(0)
    }

    /// What holds the input beyond the reader's life, if anything does.
    #[cfg(feature = "std")]
    fn backing(&mut self) -> Result<Option<alloc::sync::Arc<crate::base::span::Backing>>> {
        Ok(None)
    }

    /// The memory that an inspection's tree takes.
    fn recorded(&self) -> u64 {
        0
    }

    fn record(&mut self, _event: Event<'_>) {}
}

/// Declares that a source's transforms are read from plain memory, and that nothing listens.
macro_rules! plain_inner {
    () => {
        type Audience = $crate::cursor::reader::shifted::Listening<false>;
        plain_inner!(alone);
    };
    (alone) => {
        #[cfg(feature = "alloc")]
        type Inner = $crate::cursor::reader::Held;

        #[cfg(feature = "alloc")]
        fn nest(&mut self, content: alloc::vec::Vec<u8>) -> Self::Inner {
            $crate::cursor::reader::Held(content)
        }
    };
}
pub(crate) use plain_inner;

/// The source of [`Reader::new`](crate::Reader::new): bytes that values can borrow from.
#[derive(Debug)]
#[non_exhaustive]
pub struct Slice;

impl Supply for Slice {
    const LENDS: bool = true;
    plain_inner!();
}

/// The bytes of one fixed-size item. Their length is a constant, so bounds checks fold away.
pub struct Chunk<'a>(pub(crate) &'a [u8]);

impl Supply for Chunk<'_> {
    plain_inner!();

    #[inline]
    fn buffered(&self) -> &[u8] {
        self.0
    }
}

/// The output of a transform.
#[cfg(feature = "alloc")]
pub struct Held(pub(crate) Vec<u8>);

#[cfg(feature = "alloc")]
impl Supply for Held {
    const DECODED: bool = true;
    plain_inner!();

    fn take_decoded(&mut self) -> Vec<u8> {
        core::mem::take(&mut self.0)
    }

    #[inline]
    fn buffered(&self) -> &[u8] {
        &self.0
    }
}
