//! `#[untagged]`.

mod earlier;
mod outline;

pub use earlier::*;
pub use outline::Outline;

use crate::{Endian, Error, ErrorKind, Reader, Result, Source, cursor::reader::attempt::Attempt};

/// The variants that have failed so far.
#[derive(Default)]
pub struct Failures {
    furthest: Option<Error>,
    /// One of them ran out of input.
    curable: bool,
}

impl Failures {
    /// Starts on a variant.
    #[inline]
    pub fn begin<S: Source>(reader: &mut Reader<'_, S>) -> Attempt {
        Attempt::begin(reader)
    }

    /// Keeps a variant that was read well.
    #[inline]
    pub fn succeed<S: Source>(reader: &mut Reader<'_, S>, attempt: Attempt) {
        let _ = attempt.end(reader, true);
    }

    /// Takes back a variant that failed. An error here ends the enum.
    pub fn fail<S: Source>(
        &mut self,
        reader: &mut Reader<'_, S>,
        attempt: Attempt,
        error: Error,
    ) -> Result<()> {
        let error = error.at(attempt.start);
        attempt.end(reader, false)?;
        if !reader.can_recover(&error) {
            return Err(error);
        }
        reader.budget.ran_out |= error.is_incomplete();
        self.add(error);
        Ok(())
    }

    fn add(&mut self, error: Error) {
        self.curable |= error.is_incomplete();
        if self.furthest.as_ref().is_none_or(|best| error.offset() > best.offset()) {
            self.furthest = Some(error);
        }
    }

    /// The failure that got furthest.
    #[cold]
    pub fn into_error(self) -> Error {
        match self.furthest {
            Some(error) if self.curable => error.curable(),
            Some(error) => error,
            None => Error::of(ErrorKind::UnknownTag, "the enum has no variants"),
        }
    }
}

/// An `#[untagged]` enum that can be read, with its parameters as `A`.
///
/// One that is generic has a second impl, which needs no bounds and leaves out the variants that do.
pub trait ReadUntagged<'de, A, const HAS_ALL: bool>: Sized {
    /// Tries the variant with this index, or with `usize::MAX` each in turn.
    fn read_variants<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        only: usize,
        args: A,
    ) -> Result<Self>;
}
