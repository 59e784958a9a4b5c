//! `Kept`.

use alloc::{borrow::Cow, string::ToString, vec::Vec};
use core::{mem::replace, ops::Range};

use crate::{
    BinRead, Kept, Reader, Result, Source, Writer,
    base::show::Printed,
    cursor::reader::Window,
    traits::offer::{Offered, TakesValue},
};

/// What holds the bytes of a `Kept`.
#[diagnostic::on_unimplemented(
    message = "a `Kept` cannot hold its bytes in `{Self}`",
    note = "write `Kept<T>`, or `Kept<T, Cow<'a, [u8]>>` to borrow them"
)]
pub trait KeptBytes<'de>: Sized {
    fn keep<S: Source>(reader: &mut Reader<'de, S>, range: Range<u64>) -> Result<Self>;
}

impl<'de> KeptBytes<'de> for Vec<u8> {
    fn keep<S: Source>(reader: &mut Reader<'de, S>, range: Range<u64>) -> Result<Self> {
        // Values that nest would each copy the same bytes.
        reader.charge(range.end.saturating_sub(range.start) / 4)?;
        reader.copy(range)
    }
}

impl<'de: 'a, 'a> KeptBytes<'de> for Cow<'a, [u8]> {
    #[inline]
    fn keep<S: Source>(reader: &mut Reader<'de, S>, range: Range<u64>) -> Result<Self> {
        if !S::LENDS {
            return Vec::keep(reader, range).map(Cow::Owned);
        }
        // With no way to fail, the value need not be put aside for its drop.
        let bytes = reader.input().get(range.start as usize..range.end as usize);
        Ok(Cow::Borrowed(bytes.unwrap_or_default()))
    }
}

/// The same for writing. One that borrows cannot offer its reader.
#[diagnostic::on_unimplemented(
    message = "a `Kept` cannot hold its bytes in `{Self}`",
    note = "write `Kept<T>`, or `Kept<T, Cow<'a, [u8]>>` to borrow them"
)]
pub trait HeldBytes: AsRef<[u8]> + Sized {
    #[inline]
    fn offer<T: for<'de> BinRead<'de>>(_: impl TakesValue<Kept<T, Self>>) -> Offered {
        None
    }
}

impl HeldBytes for Vec<u8> {
    #[inline]
    fn offer<T: for<'de> BinRead<'de>>(taker: impl TakesValue<Kept<T>>) -> Offered {
        taker.run()
    }
}

impl HeldBytes for Cow<'_, [u8]> {}

/// `is_open` says that `body` may see values from outside, which can reach a checksum's prefix.
#[inline]
pub fn read_kept<'de, S: Source, T, B: KeptBytes<'de>>(
    reader: &mut Reader<'de, S>,
    is_open: bool,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<Kept<T, B>> {
    let (start, pin, before) = (reader.position(), reader.hold(), reader.budget.prefixes);
    let outer = replace(&mut reader.budget.notes_prefixes, is_open);
    let result = body(reader);
    (reader.pin, reader.budget.notes_prefixes) = (pin, outer);
    match result {
        Ok(value) => {
            let bytes = B::keep(reader, start..reader.position())?;
            Ok(Kept::read_as(value, bytes, reader.budget.prefixes.wrapping_sub(before)))
        }
        Err(error) => Err(error),
    }
}

/// Reads a value, and says whether it equals the one that is held.
type Matches<'m> = &'m mut dyn FnMut(&mut Reader<'_>) -> Result<bool>;

/// Writes the kept bytes if they still read as the value, and says whether it did.
///
/// `fills` says that the value is known to end where its window does. `is_open` is as in reading.
#[inline]
pub fn write_kept<T, B: AsRef<[u8]>>(
    kept: &Kept<T, B>,
    writer: &mut Writer<'_>,
    fills: bool,
    is_open: bool,
    matches: Matches<'_>,
) -> Result<bool> {
    match &kept.source {
        Some((bytes, prefixes)) => {
            write_source(bytes.as_ref(), *prefixes, writer, fills, is_open, matches)
        }
        None => Ok(false),
    }
}

fn write_source(
    bytes: &[u8],
    prefixes: u32,
    writer: &mut Writer<'_>,
    fills: bool,
    is_open: bool,
    matches: Matches<'_>,
) -> Result<bool> {
    let mut reads_back = |input: &[u8]| {
        let mut reader = reader_at(writer, input);
        reader.budget.notes_prefixes = is_open;
        let is_same = matches(&mut reader).unwrap_or(false)
            && reader.origin.sum.is_none()
            && (reader.position(), reader.budget.prefixes) == (bytes.len() as u64, prefixes);
        (is_same, reader.budget.has_trailing)
    };
    // A byte after the value shows whether it would take what follows, or needs it.
    let (ends_itself, may_need) =
        if fills { (false, false) } else { reads_back(&[bytes, &[0]].concat()) };
    let stands_alone = ends_itself && !may_need || reads_back(bytes).0;
    if !ends_itself && !stands_alone {
        return Ok(false);
    }
    writer.put(bytes)?;
    if !stands_alone {
        writer.owe_a_byte()?;
    }
    // It is not known how the value ends.
    writer.seen.trial = true;
    if !ends_itself {
        writer.take_the_rest(0);
    }
    Ok(true)
}

/// A reader that sees `input` as if it lay at the writer's cursor, and can reach no target outside.
fn reader_at<'de>(writer: &Writer<'_>, input: &'de [u8]) -> Reader<'de> {
    // These bytes were read within the limits of their own reader.
    let limits = writer.limits.transform_output(u64::MAX).memory(u64::MAX);
    let mut reader = Reader::new(input).with_limits(limits);
    if writer.nesting.is_top() {
        reader.budget.nesting.leave_top(&limits);
    } else {
        reader.budget.nesting = writer.nesting;
    }
    let start = writer.window.start.wrapping_sub(writer.position());
    reader.swap_window(Window { start, end: input.len() as u64 });
    (reader.origin.start, reader.origin.floor) =
        (u64::MAX, writer.origin_at.wrapping_sub(writer.position()));
    reader
}

/// Whether a value that was read is the one that is held. One with a NaN in it equals nothing, so
/// for that `is_alike` decides.
#[inline]
pub fn is_kept_value<T: PartialEq>(read: &T, held: &T, is_alike: impl FnOnce() -> bool) -> bool {
    read == held || T::ne(held, held) && is_alike()
}

#[cold]
pub fn print_alike<T>(first: Printed<'_, T>, second: Printed<'_, T>) -> bool {
    let texts = first.as_display().zip(second.as_display());
    texts.is_some_and(|(first, second)| first.to_string() == second.to_string())
}

/// Lets the bytes outlast the filling in of members. They are still checked before they are written.
#[inline]
pub fn pin_kept<T, B>(kept: &mut Kept<T, B>) {
    kept.is_pinned = true;
}
