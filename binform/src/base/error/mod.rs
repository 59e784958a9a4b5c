//! The one error type: what went wrong, in which field and at which byte.

mod excerpt;
#[cfg(feature = "std")]
mod io;
mod kind;
mod message;
mod path;

use core::fmt::{self, Write};

pub use kind::ErrorKind;
use message::Message;
pub use path::FieldPath;
use path::Step;

use crate::base::{show::Plural, trace::Site};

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

#[derive(thiserror::Error)]
struct Details {
    kind: ErrorKind,
    /// Set by the innermost field that the error unwinds through.
    offset: Option<u64>,
    incomplete: bool,
    path: FieldPath,
    message: Message,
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
        (self.0.kind, self.0.incomplete) = (kind, kind == ErrorKind::UnexpectedEnd);
        self
    }

    /// Why it failed.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where the failing field begins, from the start of the input or output.
    ///
    /// For a failure inside a `#[transform]`, it is where the transformed field begins. In
    /// hand-written code, it is where the read or write that failed begins.
    pub fn offset(&self) -> u64 {
        self.0.offset.unwrap_or(0)
    }

    /// The failing field.
    pub fn path(&self) -> &FieldPath {
        &self.0.path
    }

    /// The cause in words, without the path and offset.
    pub fn message(&self) -> &str {
        self.0.message.as_str()
    }

    /// Whether more input could cure it. False for a window that ended.
    pub fn is_incomplete(&self) -> bool {
        self.0.incomplete
    }

    /// The hex lines of `input` around [`offset`](Self::offset), with a caret under that byte.
    pub fn excerpt<'a>(&self, input: &'a [u8]) -> impl fmt::Display + use<'a> {
        excerpt::Excerpt { input, offset: self.offset() }
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn new(kind: ErrorKind, text: fmt::Arguments<'_>) -> Self {
        let mut message = Message::default();
        let _ = message.write_fmt(text);
        Self(Repr::from(Details {
            kind,
            offset: None,
            incomplete: kind == ErrorKind::UnexpectedEnd,
            path: FieldPath::default(),
            message,
            #[cfg(feature = "std")]
            file: Message::default(),
            #[cfg(feature = "std")]
            source: None,
        }))
    }

    #[cold]
    pub(crate) fn of(kind: ErrorKind, text: &str) -> Self {
        Self::new(kind, format_args!("{text}"))
    }

    /// `wanted` bytes at `position` could not be had; `found` were there.
    #[cold]
    #[inline(never)]
    pub(crate) fn shortage(position: u64, wanted: u64, found: u64, window_end: u64) -> Self {
        let needed = position.saturating_add(wanted);
        let (kind, what, left) = if needed > window_end {
            (ErrorKind::WindowEnd, "window", window_end.saturating_sub(position))
        } else {
            (ErrorKind::UnexpectedEnd, "input", found)
        };
        let wanted = Plural(wanted, "byte");
        Self::new(kind, format_args!("needs {wanted}, but the {what} has {left} left"))
    }

    /// Says that more input could cure it after all.
    #[cold]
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
        matches!(self.0.kind, ErrorKind::Limit(_) | ErrorKind::Unsupported)
    }

    /// Sets the offset, unless an inner field has.
    #[cold]
    #[inline(never)]
    pub(crate) fn at(mut self, offset: u64) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Forgets an offset that does not count in the real output.
    #[cold]
    pub(crate) fn unplaced(mut self) -> Self {
        self.0.offset = None;
        self
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn in_field(self, site: Site, start: u64) -> Self {
        self.under(crate::base::trace::split_site(site).0).at(start)
    }

    #[cold]
    pub(crate) fn under(mut self, name: &'static str) -> Self {
        self.0.path.push(Step::Field(name));
        self
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn in_item(mut self, index: usize, start: u64) -> Self {
        self.0.path.push(Step::Index(index as u64));
        self.at(start)
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn in_value(mut self, type_name: &'static str, start: u64) -> Self {
        self.0.path.set_root(type_name);
        self.at(start)
    }

    /// Moves an offset that counts in a transform's content into the message.
    #[cfg(feature = "alloc")]
    #[cold]
    pub(crate) fn out_of_transform(mut self) -> Self {
        const NOTE: &str = "of the transform's content)";
        if let Some(offset) = self.0.offset.take().filter(|_| !self.message().ends_with(NOTE)) {
            let _ = write!(self.0.message, " (at byte {offset:#x} {NOTE}");
        }
        self
    }

    /// Turns a transform's own complaint into one that more input cannot cure.
    #[cfg(feature = "alloc")]
    #[cold]
    pub(crate) fn blame_transform(mut self) -> Self {
        if !matches!(self.0.kind, ErrorKind::Limit(_)) {
            (self.0.kind, self.0.incomplete) = (ErrorKind::Transform, false);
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

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        #[cfg(feature = "std")]
        f.write_str(self.file.as_str())?;
        self.path.write(f, 12)?;
        match (self.offset, self.path.is_empty()) {
            (Some(offset), false) => write!(f, " at byte {offset:#x}: ")?,
            (Some(offset), true) => write!(f, "at byte {offset:#x}: ")?,
            (None, false) => f.write_str(": ")?,
            (None, true) => {}
        }
        f.write_str(self.message.as_str())
    }
}

// `main` and `unwrap` print with `Debug`, so it leads with the readable line.
impl fmt::Debug for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} [{:?}]", self.kind)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
