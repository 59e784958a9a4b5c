//! The reading cursor.

pub(crate) mod ahead;
pub(crate) mod attempt;
pub(crate) mod bits;
mod budget;
mod buffer;
#[cfg(feature = "alloc")]
mod claims;
pub(crate) mod items;
pub(crate) mod leap;
pub(crate) mod memory;
pub(crate) mod origin_sum;
#[cfg(feature = "std")]
mod pages;
mod resume;
pub(crate) mod shifted;
mod source;
#[cfg(feature = "std")]
pub(crate) mod span;
#[cfg(feature = "std")]
mod stream;
mod value;

use core::fmt;

pub(crate) use budget::Budget;
pub use buffer::Outer;
#[cfg(feature = "alloc")]
pub use source::Held;
#[cfg(feature = "tokio")]
pub(crate) use source::plain_inner;
pub use source::{Chunk, Slice, Source, Supply};
#[cfg(feature = "std")]
pub use stream::Stream;

use crate::{Endian, Limits};

/// A cursor that reads from a slice, a stream or a seekable file.
///
/// The derive's code runs on it, and it serves as well by hand. This is a MIDI file's header:
///
/// ```
/// use binform::{Endian, Reader};
///
/// let mut reader = Reader::new(b"MThd\0\0\0\x06\0\x01\0\x02\0\x60").with_endian(Endian::Big);
/// reader.expect_magic(b"MThd")?;
/// let size: u32 = reader.read()?;
/// let (format, tracks, division) = reader.sub_reader(size.into(), |header| {
///     Ok((header.read::<u16>()?, header.read::<u16>()?, header.read::<i16>()?))
/// })?;
/// assert_eq!((format, tracks, division), (1, 2, 96));
/// assert!(reader.is_at_end()?);
/// # Ok::<(), binform::Error>(())
/// ```
///
/// After an error in the bytes, the cursor may have moved into the failed value. Use
/// [`attempt`](Self::attempt) to go on from where it began.
///
/// After an error of the stream, such as a timeout, the cursor is back where the call began, and
/// the call can be made again. A stream that cannot seek keeps 64 KiB for this. If the call had got
/// further, every later read is an error.
pub struct Reader<'de, S = Slice> {
    pub(crate) source: S,
    /// For a source that lends: the whole input, and the unread part of the window.
    input: &'de [u8],
    rest: &'de [u8],
    /// For other sources: the cursor in the source's buffer, and the position of that buffer.
    index: usize,
    base: u64,
    /// Where the buffer or the window ends, whichever comes first, as an index into the buffer.
    visible: usize,
    /// A stream keeps the bytes from this position on.
    pub(crate) pin: u64,
    /// Where the outermost call that reads several values began.
    anchor: u64,
    /// The stream failed in a value whose start it no longer has.
    is_lost: bool,
    /// The value being read is sure to reach this position.
    owed: u64,
    pub(crate) bits: bits::BitCursor,
    pub(crate) window: Window,
    pub(crate) origin: Origin,
    /// The targets of the innermost `#[layout]` origin. Only that fills it, and empties it again.
    #[cfg(feature = "alloc")]
    slots: core::mem::ManuallyDrop<alloc::vec::Vec<crate::base::layout::Slot>>,
    pub(crate) budget: Budget,
    pub(crate) limits: Limits,
    pub(crate) endian: Endian,
    #[cfg(feature = "std")]
    lent: Option<alloc::boxed::Box<span::Lent>>,
}

/// The bytes that may be read. Alignment counts from `start`.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) start: u64,
    pub(crate) end: u64,
}

impl Window {
    /// No window. A real one may reach past the input, but ends before `u64::MAX`.
    pub(crate) const OPEN: Self = Self { start: 0, end: u64::MAX };

    #[inline]
    pub(crate) fn is_open(self) -> bool {
        self.end == u64::MAX
    }
}

/// The value that offsets count from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// Where offsets count from, and where the origin starts. Only `origin(shared)` parts the two.
    pub(crate) start: u64,
    pub(crate) floor: u64,
    /// How many targets have been noted for its `Layout`, or `usize::MAX` if it has none.
    pub(crate) claims: usize,
    /// The value that comes next is all of its window, and has a `Layout` to keep the rest in.
    pub(crate) is_whole: bool,
    /// The window that it lies in, which also bounds its targets.
    pub(crate) window: Window,
    /// The end of its furthest target.
    pub(crate) furthest: u64,
    pub(crate) sum: Option<origin_sum::OriginSum>,
}

impl Origin {
    #[inline]
    pub(crate) const fn new(start: u64, window: Window) -> Self {
        Self {
            start,
            floor: start,
            claims: usize::MAX,
            is_whole: false,
            window,
            furthest: 0,
            sum: None,
        }
    }
}

impl<'de> Reader<'de> {
    /// A reader over `bytes`, which the values read may borrow from.
    #[inline]
    pub fn new(bytes: &'de [u8]) -> Self {
        Self::over(Slice, bytes)
    }

    #[inline]
    pub(crate) fn unread(&self) -> &'de [u8] {
        self.rest
    }
}

impl<'de, S: Source> Reader<'de, S> {
    /// `input` is for a source that lends, and otherwise empty.
    #[inline]
    pub(crate) fn over(source: S, input: &'de [u8]) -> Self {
        Self {
            visible: if S::LENDS { input.len() } else { source.buffered().len() },
            source,
            input,
            rest: input,
            index: 0,
            base: 0,
            pin: u64::MAX,
            anchor: u64::MAX,
            is_lost: false,
            owed: 0,
            bits: bits::BitCursor::START,
            window: Window::OPEN,
            origin: Origin::new(0, Window::OPEN),
            #[cfg(feature = "alloc")]
            slots: core::mem::ManuallyDrop::new(alloc::vec::Vec::new()),
            budget: Budget::new(0),
            limits: const { Limits::new() },
            endian: Endian::Little,
            #[cfg(feature = "std")]
            lent: None,
        }
    }

    /// The whole input if the source lends, and else nothing.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn input(&self) -> &'de [u8] {
        self.input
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

    #[inline]
    pub(crate) fn in_order<T>(&mut self, endian: Endian, body: impl FnOnce(&mut Self) -> T) -> T {
        let outer = core::mem::replace(&mut self.endian, endian);
        let result = body(self);
        self.endian = outer;
        result
    }
}

impl<S: Source> fmt::Debug for Reader<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("position", &self.position())
            .field("endian", &self.endian)
            .finish_non_exhaustive()
    }
}
