//! Writing a list, an item at a time.

use crate::{
    BinWrite, Encoding, Endian, Error, ErrorKind, Result, WriteSequence, Writer,
    base::end::End,
    cursor::writer::items::{invisible, write_item},
};

#[inline]
fn write_items<'a, T>(
    writer: &mut Writer<'a>,
    items: impl IntoIterator<Item = T>,
    uncounted: bool,
    mut item: impl FnMut(T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    writer.nested(|writer| {
        for (index, value) in items.into_iter().enumerate() {
            write_item(writer, index, uncounted, |writer| item(value, writer))?;
        }
        Ok(())
    })
}

#[inline]
pub fn write_while_valid<'a, T>(
    items: impl IntoIterator<Item = T>,
    writer: &mut Writer<'a>,
    item: impl FnMut(T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    writer.seen.trial = true;
    write_items(writer, items, true, item)
}

/// A list whose items have attributes, or vary in size.
#[inline]
pub fn write_list<'a, T>(
    items: impl IntoIterator<Item = T>,
    writer: &mut Writer<'a>,
    end: End,
    item: impl FnMut(T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let uncounted = !matches!(end, End::Count(_));
    write_items(writer, items, uncounted, item)?;
    if uncounted {
        writer.take_the_rest(0);
    }
    Ok(())
}

/// A counted list of strings or lists, whose lengths are stored elsewhere and known to be right.
#[inline]
pub fn write_joined<'i, T: WriteSequence + 'i>(
    mut items: impl ExactSizeIterator<Item = &'i T>,
    writer: &mut Writer<'_>,
    endian: Endian,
) -> Result<()> {
    let count = items.len();
    writer.nested(|writer| {
        while let Some(item) = writer.put_while_room(&mut items, T::__as_bytes) {
            write_item(writer, count - items.len() - 1, false, |writer| {
                let end = End::Count(item.__count(Encoding::Utf8)?);
                item.__write_seq(writer, endian, end, Encoding::Utf8)
            })?;
        }
        Ok(())
    })
}

/// `#[until]` and `#[terminator]`: the last item, and no other, must end the list.
///
/// `item` writes one, and says whether a reader would stop there.
#[inline]
pub fn write_until<'a, 'i, T: 'i>(
    items: impl IntoIterator<Item = &'i T>,
    terminator: Option<&'i T>,
    writer: &mut Writer<'a>,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<bool>,
) -> Result<()> {
    // The first item that a reader would not get past: its index, its start, and whether it ends.
    let (mut obstacle, mut count, mut ends) = (None, 0, false);
    write_items(writer, items.into_iter().chain(terminator), false, |value, writer| {
        let start = writer.position();
        ends = item(value, writer)?;
        if ends || writer.position() == start {
            obstacle.get_or_insert((count, start, ends));
        }
        count += 1;
        Ok(())
    })?;
    match obstacle {
        Some((index, ..)) if ends && index + 1 == count => Ok(()),
        _ if writer.draft => Ok(()),
        obstacle => Err(wrong_end(obstacle.filter(|_| ends), terminator.is_some())),
    }
}

#[cold]
pub(crate) fn wrong_end(obstacle: Option<(usize, u64, bool)>, terminated: bool) -> Error {
    let text = match (obstacle, terminated) {
        (Some((index, start, false)), _) => return invisible().in_item(index, start),
        (Some(_), false) => "the item matches `#[until]`, so the list would end here",
        (Some(_), true) => "the item equals the terminator, so the list would end here",
        (None, false) => "the list must end with an item that matches `#[until]`",
        (None, true) => "the terminator would not read back equal, so the list would not end",
    };
    let error = Error::of(ErrorKind::Inconsistent, text);
    match obstacle {
        Some((index, start, _)) => error.in_item(index, start),
        None => error,
    }
}

pub(crate) trait Hints {
    fn hint(&self, index: usize, depth: u8) -> usize;
}

impl<T: BinWrite> Hints for &[T] {
    #[inline]
    fn hint(&self, index: usize, depth: u8) -> usize {
        self[index].__size_hint(depth)
    }
}

/// A guess at the length of a list whose items vary, from a few of them.
///
/// It errs upwards by an eighth, as spare capacity costs less than growing. A few large items
/// cannot inflate it beyond a constant for each of the others.
pub(crate) fn sample(items: &dyn Hints, len: usize, depth: u8) -> usize {
    let Some(depth) = depth.checked_sub(1) else { return len };
    let (step, mut count, mut sum) = (len.div_ceil(SAMPLES), 0, 0usize);
    while count * step < len {
        sum = sum.saturating_add(items.hint(count * step, depth));
        count += 1;
    }
    extrapolate(len, count, sum)
}

/// The same from the first few items, for a list that may have no indices.
pub fn sample_items<T>(
    items: impl ExactSizeIterator<Item = T>,
    depth: u8,
    hint: impl Fn(T, u8) -> usize,
) -> usize {
    let len = items.len();
    let Some(depth) = depth.checked_sub(1) else { return len };
    let sum = items.take(SAMPLES).fold(0usize, |sum, item| sum.saturating_add(hint(item, depth)));
    extrapolate(len, len.min(SAMPLES), sum)
}

const SAMPLES: usize = 16;

fn extrapolate(len: usize, count: usize, sum: usize) -> usize {
    let mean = sum.checked_div(count).unwrap_or(0).min(4 << 10);
    sum.saturating_add((len - count).saturating_mul(mean + mean / 8 + 1))
}
