//! Making sure that no earlier variant would claim the bytes that were written for a later one.

use core::marker::PhantomData;

use super::ReadUntagged;
use crate::{
    Endian, Error, ErrorKind, Limit, Limits, Reader, Result, Writer,
    base::limits::Nesting,
    cursor::reader::{Chunk, Window},
};

/// How many bytes after a value are made up, to find a variant that would take whatever follows.
const REACH: usize = 128;

/// Reads the variant with this index, and gives where it ends.
type Trial<'t> = &'t dyn Fn(&mut Reader<'_>, usize) -> Result<u64>;

/// The bytes that are being written for a variant.
pub struct Written {
    start: u64,
    /// How many variants before it must be tried.
    earlier: usize,
}

impl Written {
    #[inline]
    pub fn new(writer: &mut Writer<'_>, earlier: usize) -> Self {
        writer.hold();
        Self { start: writer.position(), earlier }
    }

    /// Fails if an earlier variant would claim the bytes. An enum that `is_origin` ends with its
    /// targets. Only one that `may_point` has any.
    #[inline]
    pub fn confirm(
        self,
        writer: &mut Writer<'_>,
        is_origin: bool,
        may_point: bool,
        trial: Trial<'_>,
    ) -> Result<()> {
        writer.release();
        if self.earlier == 0 || writer.draft {
            return Ok(());
        }
        #[cfg(not(feature = "alloc"))]
        if may_point {
            return self.try_in_place(writer, is_origin, trial);
        }
        let _ = may_point;
        self.try_earlier(writer, is_origin, trial).map(drop)
    }

    /// Says whether one of them looks elsewhere in the origin.
    fn try_earlier(
        &self,
        writer: &mut Writer<'_>,
        is_origin: bool,
        trial: Trial<'_>,
    ) -> Result<bool> {
        let (end, place) = (writer.position(), Place::of(writer, self.start));
        let has_targets = is_origin && writer.heap().is_some_and(|heap| heap > end);
        writer.seen.unchecked |= writer.output.counts();
        let mut looks_elsewhere = false;
        for index in 0..self.earlier {
            let Some(bytes) = writer.output.written(self.start, end) else { break };
            let claim = |bytes: &[u8]| trial(&mut place.reader(bytes), index);
            let Err(failure) = claim(bytes) else { return Err(claimed()) };
            let ran_out = failure.is_incomplete();
            if let Some(len) = ran_out.then(|| takes_what_follows(bytes, &claim)).flatten() {
                writer.take_the_rest(len.saturating_sub(end - self.start + 1));
            }
            writer.seen.trial |= ran_out;
            let is_beyond = ran_out || failure.kind() == ErrorKind::UnexpectedEnd;
            if failure.kind() == ErrorKind::Unsupported || has_targets && is_beyond {
                looks_elsewhere = true;
                #[cfg(feature = "alloc")]
                self.try_with_targets(writer, is_origin, &|reader| trial(reader, index))?;
            }
        }
        Ok(looks_elsewhere)
    }

    /// For a variant that looks elsewhere in the origin.
    #[cfg(feature = "alloc")]
    #[cold]
    fn try_with_targets(
        &self,
        writer: &mut Writer<'_>,
        is_origin: bool,
        claim: &dyn Fn(&mut Reader<'_>) -> Result<u64>,
    ) -> Result<()> {
        let (end, place) = (writer.position(), (self.start, writer.window.start));
        let own = (writer.is_proving() && !is_origin)
            .then(|| writer.output.written(self.start, end).map(|own| own.to_vec()))
            .flatten();
        writer.seen.trial = true;
        writer.prove(&mut |proof| match proof.read_value(own.as_deref(), place, claim)? {
            Ok(_) => Err(claimed()),
            Err(_) => Ok(()),
        })
    }

    /// The same without an allocator, for all the earlier variants at once.
    #[cfg(not(feature = "alloc"))]
    fn try_in_place(
        &self,
        writer: &mut Writer<'_>,
        is_origin: bool,
        trial: Trial<'_>,
    ) -> Result<()> {
        if self.try_earlier(writer, is_origin, trial)? {
            writer.seen.trial = true;
            writer.ask_for_proof();
        }
        let claims = |index| {
            let reader = writer.finished_value(self.start, is_origin);
            reader.is_some_and(|mut reader| trial(&mut reader, index).is_ok())
        };
        let is_claimed = (0..self.earlier).any(claims);
        if is_claimed && writer.fails_proof() { Err(claimed()) } else { Ok(()) }
    }
}

/// Whether a type that a variant holds may have a target.
#[inline]
pub fn may_point<T: crate::BinWrite + ?Sized>() -> bool {
    const { !T::__WRITE_SHAPE.is_simple() && T::__WRITE_SHAPE.stride() == 0 }
}

#[cold]
fn claimed() -> Error {
    let text = "the bytes would be read back as an earlier variant of the `#[untagged]` enum";
    Error::of(ErrorKind::Inconsistent, text)
}

/// Where a variant ends that ran out of `bytes`, if it takes zeros and ones after them alike.
fn takes_what_follows(bytes: &[u8], claim: &dyn Fn(&[u8]) -> Result<u64>) -> Option<u64> {
    let mut short = [0; 2 * REACH];
    #[cfg(feature = "alloc")]
    let mut long = alloc::vec![0; if bytes.len() > REACH { bytes.len() + REACH } else { 0 }];
    #[cfg(not(feature = "alloc"))]
    let mut long = [];
    let longer = if long.is_empty() { &mut short[..] } else { &mut long[..] };
    longer.get_mut(..bytes.len())?.copy_from_slice(bytes);
    let end = claim(longer).ok()?;
    longer[bytes.len()..].fill(0xFF);
    claim(longer).ok().filter(|&other| other == end)
}

/// What a reader of the value's own bytes must know. Positions count from their start.
#[derive(Clone, Copy)]
struct Place {
    window_start: u64,
    origin_at: u64,
    nesting: Nesting,
    limits: Limits,
}

impl Place {
    fn of(writer: &Writer<'_>, start: u64) -> Self {
        let [window_start, origin_at] =
            [writer.window.start, writer.origin_at].map(|at| at.wrapping_sub(start));
        Self { window_start, origin_at, nesting: writer.nesting, limits: writer.limits }
    }

    /// It can reach no target.
    fn reader(self, bytes: &[u8]) -> Reader<'_> {
        let mut reader = Reader::new(bytes).with_limits(self.limits);
        (reader.window.start, reader.budget.nesting) = (self.window_start, self.nesting);
        (reader.origin.start, reader.origin.floor) = (u64::MAX, self.origin_at);
        reader
    }
}

/// The enum `T` with the parameters `A`. `O` is the same with an `Outline` for each type parameter.
///
/// `(&&&Earlier::of(..)).method(..)` resolves to the first of the traits below that applies.
pub struct Earlier<T, O, A>(PhantomData<(T, O, A)>);

impl<T, O, A> Earlier<T, O, A> {
    #[inline]
    pub fn of(_: &A) -> Self {
        Self(PhantomData)
    }
}

macro_rules! readers {
    ($($(#[$doc:meta])* $name:ident for $ty:ty: $enum:ident $all:literal;)*) => {$(
        $(#[$doc])*
        pub trait $name<'de, A> {
            #[inline]
            fn __has_reader(&self) -> bool {
                true
            }

            #[inline]
            fn __has_all(&self) -> bool {
                $all
            }

            fn __try(&self, _: &mut Reader<'de>, _: Endian, index: usize, _: A) -> Result<u64>;

            /// For an enum whose bounds tie its input to a lifetime. It cannot borrow.
            fn __try_copied(&self, _: &mut Reader<'_>, _: Endian, index: usize, _: A) -> Result<u64>;
        }

        impl<'de, T, O, A> $name<'de, A> for $ty
        where
            $enum: ReadUntagged<'de, A, $all>,
        {
            #[inline]
            fn __try(
                &self,
                reader: &mut Reader<'de>,
                endian: Endian,
                index: usize,
                args: A,
            ) -> Result<u64> {
                $enum::read_variants(reader, endian, index, args).map(|_| reader.position())
            }

            fn __try_copied(
                &self,
                reader: &mut Reader<'_>,
                endian: Endian,
                index: usize,
                args: A,
            ) -> Result<u64> {
                let reader = &mut copying(reader);
                $enum::read_variants(reader, endian, index, args).map(|_| reader.position())
            }
        }
    )*};
}

readers! {
    /// The writer's bounds are enough for the whole reader.
    ReadsAll for &&Earlier<T, O, A>: T true;
    ReadsOutlines for &&&Earlier<T, O, A>: O true;
    /// Only the variants that mention no type parameter can be tried.
    ReadsConcrete for &Earlier<T, O, A>: T false;
}

pub trait ReadsNone<A> {
    #[inline]
    fn __has_reader(&self) -> bool {
        false
    }

    #[inline]
    fn __has_all(&self) -> bool {
        false
    }

    fn __try(&self, _: &mut Reader<'_>, _: Endian, _: usize, _: A) -> Result<u64> {
        Err(unknown())
    }

    fn __try_copied(&self, _: &mut Reader<'_>, _: Endian, _: usize, _: A) -> Result<u64> {
        Err(unknown())
    }
}

impl<T, O, A> ReadsNone<A> for Earlier<T, O, A> {}

/// The same reader, but one that lends nothing and so suits any lifetime.
fn copying<'de, 'b>(reader: &mut Reader<'b>) -> Reader<'de, Chunk<'b>> {
    let (start, window) = (reader.position(), reader.swap_window(Window::OPEN));
    // It is a slice, so this cannot fail.
    let _ = reader.move_to(0);
    let mut copy = Reader::over(Chunk(reader.unread()), &[]).with_limits(reader.limits);
    copy.consume(start as usize);
    copy.swap_window(window);
    (copy.origin, copy.budget) = (reader.origin, reader.budget);
    copy
}

/// An error that ends the trial of a variant, and says nothing about it.
#[cold]
pub(super) fn unknown() -> Error {
    Error::of(ErrorKind::Limit(Limit::Work), "")
}
