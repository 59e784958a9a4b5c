//! The writing cursor.
//!
//! A value is written in one pass. A number that is known only after what it describes leaves a
//! `hole`. Where that cannot be, because its width or the place of other bytes depends on it, the
//! part in question is first run as a `draft`, which only counts. Offsets are the main such case:
//! see `layout`.

#[cfg(feature = "alloc")]
mod apart;
#[cfg(feature = "alloc")]
mod assemble;
pub(crate) mod bits;
mod brief;
mod buffer;
pub(crate) mod draft;
mod entries;
mod hole;
pub(crate) mod items;
pub(crate) mod layout;
pub(crate) mod least;
mod notes;
mod optional;
mod origin;
pub(crate) mod origin_sum;
mod output;
#[cfg(feature = "alloc")]
pub(crate) mod owner;
#[cfg(feature = "alloc")]
mod pooled;
#[cfg(feature = "alloc")]
pub(crate) mod proof;
#[cfg(not(feature = "alloc"))]
#[path = "recount.rs"]
mod proof;
pub(crate) mod rewrite;
#[cfg(feature = "std")]
mod scatter;
#[cfg(feature = "alloc")]
mod seal;
mod stale;
#[cfg(feature = "std")]
mod stream;
pub(crate) mod target;
mod value;
pub(crate) mod window;
#[cfg(feature = "alloc")]
mod written;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

pub use hole::Hole;
use layout::{Layout, Resume, Targets};
use notes::Notes;
pub(crate) use optional::Optional;
use output::Output;
pub(crate) use stale::Stale;
use window::Window;

use crate::{
    Endian, Error, ErrorKind, Limits, Result,
    base::{end::Reach, limits::Nesting},
};

/// Code that writes a part of a value, and can do so again.
pub(crate) type Body<'b> = &'b mut dyn FnMut(&mut Writer<'_>) -> Result<()>;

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
    stream: Option<alloc::boxed::Box<stream::Sink<'a>>>,
    /// How many things still need the buffered bytes, which a stream therefore cannot have yet.
    pub(crate) holds: usize,
    /// Slots that the user has yet to patch.
    pub(crate) unpatched: usize,
    pub(crate) bits: bits::Pending,
    pub(crate) window: Window,
    /// Where the innermost origin starts.
    pub(crate) origin_at: u64,
    pub(crate) nesting: Nesting,
    /// Padding that the top-level value has written.
    pub(crate) filled: u64,
    pub(crate) limits: Limits,
    pub(crate) endian: Endian,
    /// Sizes and offsets may be stale in this pass, so nothing is verified.
    pub(crate) draft: bool,
    pub(crate) seen: Seen,
    targets: Targets,
    /// In a pass that looks for the cause of an error, the end of a window that fell short.
    blamed: u64,
    // These three stay `None`, and their code is not linked, unless the value has a use for them.
    resume: Option<Resume>,
    layout: Option<Layout>,
    notes: Optional<Notes>,
}

/// What has come up while writing, for whoever asks afterwards.
#[derive(Clone, Copy)]
pub(crate) struct Seen {
    /// A field may read back as another value than it holds.
    pub(crate) stale: Stale,
    /// A value ends where reading on fails.
    pub(crate) trial: bool,
    /// A check was left out because its bytes were only counted.
    pub(crate) unchecked: bool,
    /// An expression has asked for an offset.
    pub(crate) positional: bool,
    /// So a window could not be moved, and must be written again.
    pub(crate) is_pinned: bool,
    /// Where the `Lazy` that comes next ends.
    pub(crate) reach: Reach,
    /// A part was left undrafted before there were notes.
    undrafted: bool,
    /// A target was skipped.
    target: bool,
    /// The top-level value would take the bytes after it.
    greedy: bool,
    /// A window was found, at its end, to have passed its ceiling.
    overran: bool,
    /// Or to lack the byte that a value was owed.
    fell_short: bool,
}

impl Seen {
    const NOTHING: Self = Self {
        stale: Stale::NONE,
        trial: false,
        unchecked: false,
        positional: false,
        is_pinned: false,
        reach: Reach::Window,
        undrafted: false,
        target: false,
        greedy: false,
        overran: false,
        fell_short: false,
    };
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
        Self::over(Output::growing(bytes, 0))
    }

    /// A writer to the start of `buffer`. End with [`finish`](Self::finish) for the length.
    #[inline]
    pub fn from_slice(buffer: &'a mut [u8]) -> Self {
        Self::over(Output::fixed(buffer, 0))
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn with_capacity(hint: usize) -> Self {
        let mut bytes = Vec::new();
        // It is only a guess, so it may fail.
        let _ = bytes.try_reserve_exact(hint);
        Self::from_vec(bytes)
    }

    /// A writer that keeps no bytes, and stands at `position`.
    #[inline]
    pub(crate) fn counting(position: u64) -> Self {
        let mut output = Output::fixed(&mut [], position);
        output.start_counting();
        Self::over(output)
    }

    #[inline]
    fn over(output: Output<'a>) -> Self {
        Self {
            output,
            #[cfg(feature = "std")]
            stream: None,
            holds: 0,
            unpatched: 0,
            bits: const { bits::Pending::none(crate::BitOrder::Msb) },
            window: const { Window::starting(0) },
            origin_at: 0,
            nesting: Nesting::TOP,
            filled: 0,
            limits: const { Limits::new() },
            endian: Endian::Little,
            draft: false,
            seen: Seen::NOTHING,
            blamed: u64::MAX,
            targets: Targets::Unseen,
            resume: None,
            layout: None,
            notes: Optional::NONE,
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
    #[inline]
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
        let result = body(self);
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
