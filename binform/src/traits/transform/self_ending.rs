//! Transforms that find their own end.

use core::fmt;

use super::{Decoded, Transform};
use crate::{Error, ErrorKind, Reader, Result, Source, base::show::Plural};

/// A transform whose stored bytes say where they end, so that it needs no window.
///
/// ```
/// use binform::{BinRead, BinWrite, Result, transform::*};
///
/// /// Blocks of up to 255 bytes, each after its length, up to an empty one.
/// struct Blocks;
///
/// impl SelfEnding for Blocks {
///     fn decode_from(&self, stored: &mut Stored<'_>, content: &mut Decoded) -> Result<()> {
///         while let len @ 1.. = stored.byte()? {
///             content.push(stored.take(len.into())?)?;
///         }
///         Ok(())
///     }
/// }
///
/// impl Transform for Blocks {
///     fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
///         self.decode_whole(stored, content)
///     }
///
///     fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
///         let blocks = content.chunks(255).chain([&[][..]]);
///         Ok(blocks.flat_map(|block| [&[block.len() as u8], block].concat()).collect())
///     }
/// }
///
/// #[derive(BinRead, BinWrite)]
/// struct Comment { #[transform(Blocks)] text: String, next: u8 }
///
/// assert_eq!(Comment::from_bytes(b"\x01h\x01i\0\x07")?.to_bytes()?, b"\x02hi\0\x07");
/// # Ok::<(), binform::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not find its own end, so it needs a window",
    note = "add `#[size(...)]`, `#[size_prefix(T)]` or `#[rest]`, or implement \
        `binform::transform::SelfEnding`"
)]
pub trait SelfEnding: Transform {
    /// Takes from `stored` the bytes that [`encode`](Transform::encode) made and no more, and
    /// decodes them.
    fn decode_from(&self, stored: &mut Stored<'_>, content: &mut Decoded) -> Result<()>;

    /// Decodes bytes that must end where the transform does, as [`Transform::decode`] has to.
    fn decode_whole(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        let mut reader = Reader::new(stored);
        decode_at(&mut reader, self, content)?;
        match reader.unread().len() as u64 {
            0 => Ok(()),
            left => Err(Error::new(
                ErrorKind::Transform,
                format_args!("{} left over after the transform's end", Plural(left, "byte")),
            )),
        }
    }
}

impl<T: SelfEnding + ?Sized> SelfEnding for &T {
    fn decode_from(&self, stored: &mut Stored<'_>, content: &mut Decoded) -> Result<()> {
        T::decode_from(self, stored, content)
    }
}

/// The input of a [`SelfEnding`] transform. Asking for more than there is gives an error.
pub struct Stored<'a> {
    input: &'a mut dyn Input,
    /// The input has failed, so an error is not the transform's own.
    has_failed: bool,
}

trait Input {
    fn require(&mut self, len: usize) -> Result<usize>;
    fn fill(&mut self, len: usize) -> Result<bool>;
    fn available(&self) -> &[u8];
    fn consume(&mut self, len: usize) -> &[u8];
}

impl<S: Source> Input for Reader<'_, S> {
    fn require(&mut self, len: usize) -> Result<usize> {
        Reader::require(self, len as u64)
    }

    fn fill(&mut self, len: usize) -> Result<bool> {
        Reader::fill(self, len)
    }

    fn available(&self) -> &[u8] {
        Reader::available(self)
    }

    fn consume(&mut self, len: usize) -> &[u8] {
        Reader::consume(self, len)
    }
}

impl Stored<'_> {
    /// Takes the next byte.
    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?.first().copied().unwrap_or(0))
    }

    /// Takes the next `len` bytes.
    pub fn take(&mut self, len: usize) -> Result<&[u8]> {
        self.peek(len)?;
        Ok(self.input.consume(len))
    }

    /// Shows the bytes that are at hand, `at_least` so many, without taking them. A stream is asked
    /// for those, so ask only for bytes that are surely the transform's.
    pub fn peek(&mut self, at_least: usize) -> Result<&[u8]> {
        self.input.require(at_least).inspect_err(|_| self.has_failed = true)?;
        Ok(self.input.available())
    }

    /// As [`peek`](Self::peek), but it shows fewer if the window or the input ends first. This is
    /// for a transform that ends with those, or at a marker that is not its own.
    pub fn peek_or_end(&mut self, wanted: usize) -> Result<&[u8]> {
        self.input.fill(wanted).inspect_err(|_| self.has_failed = true)?;
        Ok(self.input.available())
    }
}

impl fmt::Debug for Stored<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stored").finish_non_exhaustive()
    }
}

/// Decodes at the cursor. Input that runs out stays an error that more input may cure.
pub(crate) fn decode_at<S: Source>(
    reader: &mut Reader<'_, S>,
    transform: &(impl SelfEnding + ?Sized),
    content: &mut Decoded,
) -> Result<()> {
    let mut stored = Stored { input: reader, has_failed: false };
    transform.decode_from(&mut stored, content).map_err(|error| match error.kind() {
        _ if !stored.has_failed => error.blame_transform(),
        kind @ ErrorKind::UnexpectedEnd => {
            Error::of(kind, "the input ends before the transform does")
        }
        kind @ ErrorKind::WindowEnd => Error::of(kind, "the window ends before the transform does"),
        _ => error.unplaced(),
    })
}
