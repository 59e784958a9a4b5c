//! The writing cursor.

mod buffer;
pub(crate) mod items;
mod output;
mod slot;
#[cfg(feature = "std")]
mod stream;
mod value;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

pub(crate) use buffer::Tail;
pub(crate) use output::Output;
pub use slot::{Hole, Slot};
pub(crate) use value::Top;

use crate::{
    Endian, Error, ErrorKind, Limits, Result,
    base::limits::Nesting,
    layer::{
        layout::Layout,
        memo::{self, Memo},
    },
};

/// A cursor that writes to a growing buffer, a fixed one, a stream or a seekable file.
///
/// The derive's code runs on it, and it serves as well by hand:
///
/// ```
/// use binform::{Endian, Extent, Writer};
///
/// let mut writer = Writer::new().with_endian(Endian::Big);
/// writer.write_bytes(b"NAME")?;
/// let size = writer.reserve::<u16>()?;
/// let start = writer.position();
/// writer.write_seq("hi", Extent::NulTerminated)?;
/// writer.patch(size, &((writer.position() - start) as u16))?;
/// assert_eq!(writer.into_bytes()?, b"NAME\0\x03hi\0");
/// # Ok::<(), binform::Error>(())
/// ```
///
/// When a top-level value fails, what it appended is taken back, unless a stream has had it.
pub struct Writer<'a> {
    pub(crate) output: Output<'a>,
    #[cfg(feature = "std")]
    stream: Option<stream::Sink<'a>>,
    /// How many things still need the buffered bytes, which a stream therefore cannot have yet.
    pub(crate) holds: usize,
    /// Slots that the user has yet to patch.
    unpatched: usize,
    /// Only the length matters, and sizes and offsets may be stale, so nothing is verified.
    pub(crate) provisional: bool,
    pub(crate) window: Window,
    /// A window was found, at its end, to have passed its ceiling.
    pub(crate) overran: bool,
    pub(crate) layout: Layout,
    pub(crate) memo: Memo,
    pub(crate) nesting: Nesting,
    /// Padding that the top-level value has written.
    pub(crate) filled: u64,
    pub(crate) limits: Limits,
    pub(crate) endian: Endian,
}

/// The innermost window, or the top-level value.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) start: u64,
    /// Known in advance when an expression gives the size, and else `u64::MAX`.
    pub(crate) end: u64,
    /// Bytes beyond this would be taken, on reading, by a value that is already written.
    pub(crate) ceiling: u64,
}

impl Window {
    #[inline]
    pub(crate) const fn starting(start: u64) -> Self {
        Self { start, end: u64::MAX, ceiling: u64::MAX }
    }
}

#[cfg(feature = "alloc")]
impl Default for Writer<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Writer<'a> {
    /// A writer to a buffer that grows. End with [`into_bytes`](Self::into_bytes).
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn new() -> Self {
        Self::from_vec(Vec::new())
    }

    /// A writer that appends to `bytes`. Positions count from the start of `bytes`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn from_vec(bytes: Vec<u8>) -> Self {
        let mut writer = Self::over(Output::growing(bytes, 0));
        // It allocates anyway, so it need not spend passes to avoid that.
        writer.memo.in_place = 2;
        writer
    }

    /// A writer to the start of `buffer`. End with [`finish`](Self::finish) for the length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from_slice(buffer: &'a mut [u8]) -> Self {
        Self::over(Output::fixed(buffer))
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn with_capacity(hint: usize) -> Self {
        let mut bytes = Vec::new();
        // It is only a guess, so it may fail.
        let _ = bytes.try_reserve_exact(hint);
        Self::from_vec(bytes)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn counting() -> Self {
        Self::over(Output::counting(0))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn over(output: Output<'a>) -> Self {
        Self {
            output,
            #[cfg(feature = "std")]
            stream: None,
            holds: 0,
            unpatched: 0,
            provisional: false,
            window: Window::starting(0),
            overran: false,
            layout: Layout::new(0, 0),
            memo: Memo::new(),
            nesting: Nesting::TOP,
            filled: 0,
            limits: const { Limits::new() },
            endian: Endian::Little,
        }
    }

    /// Sets the byte order of all that does not state its own. It starts as little-endian.
    #[must_use]
    pub fn with_endian(mut self, endian: Endian) -> Self {
        self.endian = endian;
        self
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// The byte order in force.
    #[inline]
    pub fn endian(&self) -> Endian {
        self.endian
    }

    /// Changes the byte order. Inside a hand-written type or codec, it holds until that returns.
    #[inline]
    pub fn set_endian(&mut self, endian: Endian) {
        self.endian = endian;
    }

    /// The offset of the cursor from the start of the output.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn position(&self) -> u64 {
        self.output.position()
    }

    /// Ends the writing, flushes a stream, and returns the length of the output.
    ///
    /// A writer that is dropped also flushes, but cannot report a failure.
    #[inline]
    pub fn finish(mut self) -> Result<u64> {
        self.check_patched()?;
        #[cfg(feature = "std")]
        if self.stream.is_some() {
            return self.close_stream();
        }
        Ok(self.output.end())
    }

    /// Ends the writing and returns the bytes. It is an error on a writer to a stream.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn into_bytes(mut self) -> Result<Vec<u8>> {
        self.check_patched()?;
        #[cfg(feature = "std")]
        if self.stream.is_some() {
            return Err(Error::of(ErrorKind::Unsupported, "end a stream's writer with `finish`"));
        }
        Ok(self.output.take_bytes())
    }

    #[inline]
    fn check_patched(&mut self) -> Result<()> {
        if self.unpatched > 0 {
            return Err(Error::of(ErrorKind::Inconsistent, "a reserved slot was never patched"));
        }
        Ok(())
    }

    /// Runs hand-written code.
    #[inline]
    pub(crate) fn in_order<T>(&mut self, endian: Endian, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = core::mem::replace(&mut self.endian, endian);
        let result = memo::with_temporaries(self, true, body);
        self.endian = outer;
        result
    }
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("position", &self.position())
            .field("endian", &self.endian)
            .finish_non_exhaustive()
    }
}
