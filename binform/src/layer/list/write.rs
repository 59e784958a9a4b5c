//! Writing a list, an item at a time.

use crate::{
    Error, ErrorKind, Result, Writer,
    base::end::End,
    cursor::writer::items::{invisible, write_items},
    layer::{memo, window},
};

#[inline]
pub fn write_while_valid<'a, T>(
    items: impl IntoIterator<Item = T>,
    writer: &mut Writer<'a>,
    item: impl FnMut(T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    write_items(writer, items.into_iter().enumerate(), true, item)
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
    write_items(writer, items.into_iter().enumerate(), uncounted, item)?;
    if uncounted {
        window::take_the_rest(writer, 0);
    }
    Ok(())
}

/// `#[until]`: the last item, and no other, must match. `is_last` may `look_into` its fields.
#[inline]
pub fn write_until<'a, T>(
    items: &[T],
    writer: &mut Writer<'a>,
    mut is_last: impl FnMut(&T) -> bool,
    look_into: bool,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let mut left = items.len();
    let advice = if look_into {
        "; the condition sees `#[auto]` fields as held, not as filled in"
    } else {
        ""
    };
    if !writer.provisional && !items.last().is_some_and(&mut is_last) {
        let text = format_args!("the list must end with an item that matches `#[until]`{advice}");
        return Err(Error::new(ErrorKind::Inconsistent, text));
    }
    write_items(
        writer,
        items.iter().enumerate(),
        false,
        #[inline]
        |value, writer| {
            let start = writer.position();
            left -= 1;
            if left > 0 && !writer.provisional && is_last(value) {
                return Err(ends_early("matches `#[until]`", advice));
            }
            item(value, writer)?;
            if left > 0 && writer.position() == start { Err(invisible()) } else { Ok(()) }
        },
    )
}

/// `#[terminator]`: no item may equal it.
#[inline]
pub fn write_terminated<'a, T: PartialEq>(
    items: &[T],
    writer: &mut Writer<'a>,
    terminator: &T,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let mut left = items.len() + 1;
    write_items(
        writer,
        items.iter().chain([terminator]).enumerate(),
        false,
        #[inline]
        |value, writer| {
            left -= 1;
            if left > 0 && value == terminator {
                return Err(ends_early("equals the terminator", ""));
            }
            memo::with_temporaries(writer, left == 0, |writer| item(value, writer))
        },
    )
}

#[cold]
fn ends_early(why: &str, advice: &str) -> Error {
    let text = format_args!("the item {why}, so the list would end here{advice}");
    Error::new(ErrorKind::Inconsistent, text)
}

/// A guess at the length of a list whose items vary, from a few of them.
///
/// It errs upwards by an eighth, as spare capacity costs less than growing. A few large items
/// cannot inflate it beyond a constant for each of the others.
pub(crate) fn sample<T>(items: &[T], depth: u8, hint: impl Fn(&T, u8) -> usize) -> usize {
    const SAMPLES: usize = 16;
    let Some(depth) = depth.checked_sub(1) else { return items.len() };
    let (step, mut count, mut sum) = (items.len().div_ceil(SAMPLES), 0, 0usize);
    while count * step < items.len() {
        sum = sum.saturating_add(hint(&items[count * step], depth));
        count += 1;
    }
    let others = items.len() - count;
    let mean = sum.checked_div(count).unwrap_or(0).min(4 << 10);
    sum.saturating_add(others.saturating_mul(mean + mean / 8 + 1))
}
