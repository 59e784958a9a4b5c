//! Conversions between this crate's error and `std::io::Error`.

use std::io;

use super::{Error, ErrorKind};

impl Error {
    /// Names the file that was being read or written.
    #[cold]
    pub(crate) fn in_file(mut self, path: &std::path::Path) -> Self {
        use core::fmt::Write;
        let _ = write!(self.0.file, "{}: ", path.display());
        self
    }

    /// Moves an offset that counts in the input of a value being written into the message.
    #[cold]
    pub(crate) fn out_of_source(mut self) -> Self {
        use core::fmt::Write;
        if self.0.placed {
            let offset = self.0.offset;
            let _ = write!(self.0.message, " (at byte {offset:#x} of the input)");
        }
        self.unplaced()
    }
}

impl From<io::Error> for Error {
    /// Gives back the original if `error` was itself made from an [`Error`].
    fn from(error: io::Error) -> Self {
        error.downcast::<Self>().unwrap_or_else(|error| {
            let kind = match error.kind() {
                io::ErrorKind::UnexpectedEof => ErrorKind::UnexpectedEnd,
                _ => ErrorKind::Io,
            };
            let mut wrapped = Self::new(kind, format_args!("{error}"));
            wrapped.0.source = Some(error);
            wrapped
        })
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match (&error.0.source, error.kind()) {
            (Some(source), _) => source.kind(),
            (None, ErrorKind::UnexpectedEnd) => io::ErrorKind::UnexpectedEof,
            (None, ErrorKind::BufferTooSmall) => io::ErrorKind::WriteZero,
            (None, ErrorKind::Unsupported) => io::ErrorKind::Unsupported,
            (None, _) => io::ErrorKind::InvalidData,
        };
        Self::new(kind, error)
    }
}
