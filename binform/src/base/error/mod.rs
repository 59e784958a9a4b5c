//! The one error type: what went wrong, in which field and at which byte.

mod bit;
mod excerpt;
#[cfg(feature = "std")]
mod io;
mod kind;
mod path;

// Features only add, so `small-errors` takes nothing from a program that has an allocator.
cfg_select! {
    all(feature = "small-errors", not(feature = "alloc")) => {
        mod brief;

        use brief::{Message, Trail};
    }
    _ => {
        #[cfg(not(feature = "alloc"))]
        mod first;
        mod message;
        mod trail;

        use message::Message;
        use trail::Trail;
    }
}

use core::fmt;

pub use kind::ErrorKind;
use kind::Packed;
pub use path::FieldPath;
use path::Step;

use crate::base::{
    show::{Decimal, Plural, Text},
    trace::Site,
};

/// The result of every read and write.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// A failed read or write: why, in which field and at which byte.
///
/// ```
/// use binform::{BinRead, ErrorKind};
///
/// #[derive(BinRead, Debug)]
/// struct Track {
///     number: u8,
///     #[magic(b"MTrk")]
///     length: u32,
/// }
///
/// let error = Track::from_bytes(b"\x01XFIH\0\0\0\0").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::BadMagic);
/// assert_eq!(
///     error.to_string(),
///     r#"Track.length at byte 0x1: expected magic "MTrk", found "XFIH""#,
/// );
/// ```
#[derive(thiserror::Error)]
#[error(transparent)]
pub struct Error(Repr);

// Boxed where possible, so that a `Result` is hardly larger than its value.
#[cfg(feature = "alloc")]
type Repr = alloc::boxed::Box<Details>;
#[cfg(not(feature = "alloc"))]
type Repr = Details;

// Without a box, an error is copied from one `Result` to the next, where its first bytes overlap the
// value. That takes the least code with the small fields first.
#[derive(thiserror::Error)]
#[repr(C)]
struct Details {
    /// Set by the innermost field that the error unwinds through, and 0 until then.
    offset: u64,
    placed: bool,
    /// One more than the bit in that byte, in a bit stream.
    bit: Option<core::num::NonZeroU8>,
    incomplete: bool,
    kind: Packed,
    message: Message,
    path: FieldPath,
    #[cfg(feature = "std")]
    file: Message,
    #[cfg(feature = "std")]
    source: Option<std::io::Error>,
}

impl Error {
    /// An error of kind [`ErrorKind::Custom`], for hand-written readers, writers and codecs. The
    /// path and offset are added as it is returned.
    #[cold]
    pub fn custom(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Custom, format_args!("{message}"))
    }

    /// The same error under another kind, for hand-written code whose failure has one.
    #[must_use]
    pub fn with_kind(mut self, kind: ErrorKind) -> Self {
        (self.0.kind, self.0.incomplete) = (kind.into(), kind == ErrorKind::UnexpectedEnd);
        self
    }

    /// Why it failed.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind.unpack()
    }

    /// Where the failing field begins, from the start of the input or output.
    ///
    /// For a failure inside a `#[transform]`, it is where the transformed field begins. In
    /// hand-written code, it is where the read or write that failed begins.
    pub fn offset(&self) -> u64 {
        self.0.offset
    }

    /// The failing field.
    pub fn path(&self) -> &FieldPath {
        &self.0.path
    }

    /// The cause in words, without the path and offset.
    ///
    /// Without the `alloc` feature it is cut at 94 bytes, and if `small-errors` is then on, it is a
    /// fixed phrase for each kind.
    pub fn message(&self) -> &str {
        self.0.message.text(self.kind())
    }

    /// Whether more input could cure it. False for a window that ended.
    pub fn is_incomplete(&self) -> bool {
        self.0.incomplete
    }

    /// The hex lines of `input` around [`offset`](Self::offset), with a caret under that byte.
    pub fn excerpt<'a>(&self, input: &'a [u8]) -> impl fmt::Display + use<'a> {
        excerpt::Excerpt { input, offset: self.offset() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(kind: ErrorKind, text: fmt::Arguments<'_>) -> Self {
        Self::build(kind.into(), text)
    }

    #[cfg_attr(any(feature = "alloc", not(feature = "small-errors")), cold, inline(never))]
    #[cfg_attr(all(feature = "small-errors", not(feature = "alloc")), inline(always))]
    fn build(kind: Packed, text: fmt::Arguments<'_>) -> Self {
        Self(Repr::from(Details {
            kind,
            offset: 0,
            placed: false,
            bit: None,
            incomplete: matches!(kind, Packed::UnexpectedEnd),
            path: FieldPath::default(),
            message: Message::new(text),
            #[cfg(feature = "std")]
            file: Message::default(),
            #[cfg(feature = "std")]
            source: None,
        }))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of(kind: ErrorKind, text: &str) -> Self {
        Self::plain(kind.into(), text)
    }

    #[cfg_attr(any(feature = "alloc", not(feature = "small-errors")), cold, inline(never))]
    #[cfg_attr(all(feature = "small-errors", not(feature = "alloc")), inline(always))]
    fn plain(kind: Packed, text: &str) -> Self {
        Self::build(kind, format_args!("{}", Text(text)))
    }

    /// `wanted` bytes at `position` could not be had; `found` were there.
    #[cfg_attr(any(feature = "alloc", not(feature = "small-errors")), cold, inline(never))]
    #[cfg_attr(all(feature = "small-errors", not(feature = "alloc")), inline(always))]
    pub(crate) fn shortage(position: u64, wanted: u64, found: u64, window_end: u64) -> Self {
        let needed = position.saturating_add(wanted);
        let (kind, what, left) = if needed > window_end {
            (Packed::WindowEnd, "window", window_end.saturating_sub(position))
        } else {
            (Packed::UnexpectedEnd, "input", found)
        };
        let (wanted, what, left) = (Plural(wanted, "byte"), Text(what), Decimal(left));
        Self::build(kind, format_args!("needs {wanted}, but the {what} has {left} left"))
    }

    /// Says that more input could cure it after all.
    #[inline]
    pub(crate) fn curable(mut self) -> Self {
        self.0.incomplete = true;
        self
    }

    /// Whether trying another variant must not hide it.
    pub(crate) fn is_fatal(&self) -> bool {
        #[cfg(feature = "std")]
        if self.0.source.is_some() {
            return true;
        }
        matches!(self.0.kind, Packed::Limit(_) | Packed::Unsupported)
    }

    /// Sets the offset, unless an inner field has.
    ///
    /// Here and below, a call costs less code for a boxed error, but would copy one that is not.
    #[cfg_attr(feature = "alloc", cold, inline(never))]
    #[cfg_attr(not(any(feature = "alloc", debug_assertions)), inline(always))]
    pub(crate) fn at(mut self, offset: u64) -> Self {
        self.0.place(offset);
        self
    }

    /// Forgets an offset that does not count in the real output.
    #[inline]
    pub(crate) fn unplaced(mut self) -> Self {
        (self.0.offset, self.0.placed, self.0.bit) = (0, false, None);
        self
    }

    #[cfg_attr(feature = "alloc", cold, inline(never))]
    #[cfg_attr(not(any(feature = "alloc", debug_assertions)), inline(always))]
    pub(crate) fn in_field(mut self, site: Site, start: u64) -> Self {
        self.0.path.0.push(Step::Field(site));
        self.0.place(start);
        self
    }

    #[inline]
    pub(crate) fn under(mut self, name: &'static str) -> Self {
        self.0.path.0.push(Step::Field(name));
        self
    }

    #[cfg_attr(feature = "alloc", cold, inline(never))]
    #[cfg_attr(not(any(feature = "alloc", debug_assertions)), inline(always))]
    pub(crate) fn in_item(mut self, index: usize, start: u64) -> Self {
        self.0.path.0.push(Step::Index(index as u64));
        self.0.place(start);
        self
    }

    #[cfg_attr(feature = "alloc", cold, inline(never))]
    #[cfg_attr(not(any(feature = "alloc", debug_assertions)), inline(always))]
    pub(crate) fn in_value(mut self, type_name: &'static str, start: u64) -> Self {
        self.0.path.0.set_root(type_name);
        self.0.place(start);
        self
    }

    /// Moves an offset that counts in a transform's content into the message.
    #[cfg(feature = "alloc")]
    #[cold]
    pub(crate) fn out_of_transform(mut self) -> Self {
        use core::fmt::Write;

        const NOTE: &str = "of the transform's content)";
        if self.0.placed && !self.message().ends_with(NOTE) {
            let offset = self.0.offset;
            let _ = write!(self.0.message, " (at byte {offset:#x} {NOTE}");
        }
        self.unplaced()
    }

    /// Turns a transform's own complaint into one that more input cannot cure.
    #[cfg(feature = "alloc")]
    #[cold]
    pub(crate) fn blame_transform(mut self) -> Self {
        if !matches!(self.0.kind, Packed::Limit(_)) {
            (self.0.kind, self.0.incomplete) = (Packed::Transform, false);
        }
        self.out_of_transform()
    }
}

/// Gives an error the offset `start`, unless it has one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn placed<T>(start: u64, result: Result<T>) -> Result<T> {
    match result {
        Ok(value) => Ok(value),
        Err(error) => Err(error.at(start)),
    }
}

impl Details {
    #[inline]
    fn place(&mut self, offset: u64) {
        if !self.placed {
            (self.offset, self.placed) = (offset, true);
        }
    }
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "std")]
        f.write_str(self.file.as_str())?;
        self.path.write(f, 12)?;
        match (self.placed.then_some(bit::Place(self.offset, self.bit)), self.path.is_empty()) {
            (Some(offset), false) => write!(f, " at byte {offset}: ")?,
            (Some(offset), true) => write!(f, "at byte {offset}: ")?,
            (None, false) => f.write_str(": ")?,
            (None, true) => {}
        }
        f.write_str(self.message.text(self.kind.unpack()))
    }
}

// `main` and `unwrap` print with `Debug`, so it leads with the readable line.
impl fmt::Debug for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} [{:?}]", self.kind.unpack())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
