//! `#[untagged]`.

use core::marker::PhantomData;

use crate::{
    Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    cursor::reader::{Budget, Chunk, attempt::Attempt},
};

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
pub trait ReadUntagged<'de, A>: Sized {
    /// Tries the first `variants` variants.
    fn read_first<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        variants: usize,
        args: A,
    ) -> Result<Self>;
}

/// Bytes written for the variant of `T` with this index.
///
/// `(&Written::new(..)).confirm(..)` resolves to [`Readable`] if `T` also derives `BinRead`.
pub struct Written<T> {
    start: u64,
    index: usize,
    value: PhantomData<T>,
}

impl<T> Written<T> {
    #[inline]
    pub fn new(writer: &mut Writer<'_>, index: usize) -> Self {
        super::digest::hold_output(writer);
        Self { start: writer.position(), index, value: PhantomData }
    }
}

pub trait Readable<'de, A> {
    /// Fails if an earlier variant would claim the bytes.
    fn confirm(&self, writer: &mut Writer<'_>, endian: Endian, args: A) -> Result<()>;
}

impl<'de, A: Clone, T: ReadUntagged<'de, A>> Readable<'de, A> for Written<T> {
    fn confirm(&self, writer: &mut Writer<'_>, endian: Endian, args: A) -> Result<()> {
        let (end, window_start, limits) = (writer.position(), writer.window.start, writer.limits);
        let (nesting, verifies) = (writer.nesting, !writer.draft && self.index > 0);
        writer.release();
        writer.seen.unchecked |= verifies && writer.output.counts();
        let Some(bytes) = verifies.then(|| writer.output.written(self.start, end)).flatten() else {
            return Ok(());
        };
        // Where an earlier variant ends, if one takes `bytes`.
        let claim = |bytes: &[u8]| {
            let mut reader = Reader::over(Chunk(bytes), &[]).starting_at(self.start);
            (reader.budget, reader.limits) = (Budget::new(self.start), limits);
            (reader.window.start, reader.origin.start) = (window_start, u64::MAX);
            reader.budget.nesting = nesting;
            T::read_first(&mut reader, endian, self.index, args.clone()).map(|_| reader.position())
        };
        let Err(failure) = claim(bytes) else {
            let text =
                "the bytes would be read back as an earlier variant of the `#[untagged]` enum";
            return Err(Error::of(ErrorKind::Inconsistent, text));
        };

        // A variant that only ran out, and that takes zeros and ones alike, takes what follows.
        let followed_by = |filler: u8| {
            let mut longer = [filler; 128];
            longer.get_mut(..bytes.len())?.copy_from_slice(bytes);
            claim(&longer).ok()
        };
        if failure.is_incomplete()
            && let Some(claimed) = followed_by(0).filter(|&end| Some(end) == followed_by(0xFF))
        {
            writer.take_the_rest(claimed.saturating_sub(end + 1));
        }
        writer.seen.trial |= failure.is_incomplete();
        Ok(())
    }
}

pub trait Unreadable<A> {
    fn confirm(&self, writer: &mut Writer<'_>, _: Endian, _: A) -> Result<()> {
        super::digest::release_output(writer);
        Ok(())
    }
}

impl<A, T> Unreadable<A> for &Written<T> {}
