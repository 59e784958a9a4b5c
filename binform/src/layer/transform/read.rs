//! Reading through a transform.

use core::mem::replace;

use crate::{
    Endian, Error, ErrorKind, Reader, Result, Source,
    base::{end::End, show::Plural},
    cursor::reader::Supply,
    layer::{digest::Plaintext, offset, terminator},
    transform::{Decoded, SelfEnding, Transform, decode_at},
};

#[inline]
pub fn is_identity(transform: &impl Transform) -> bool {
    transform.is_identity()
}

/// Reads `body` as the content of a transform that changes nothing.
#[inline]
pub fn read_in_place<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    let outer = replace(&mut reader.window.start, start);
    let result = offset::read_origin(reader, body).and_then(|value| match reader.is_at_end()? {
        true => Ok(value),
        false if reader.fill(1)? => reader.expect_end().map(|()| value).map_err(Error::unplaced),
        false => Err(reader.shortage(1)),
    });
    reader.window.start = outer;
    result
}

/// Decodes the rest of the window, and reads `body` from the result, which is an origin and a
/// window of its own.
pub fn read_transformed<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    transform: &impl Transform,
    plaintext: Option<&Plaintext>,
    body: impl FnOnce(&mut Reader<'de, S::Inner>) -> Result<T>,
) -> Result<T> {
    let len = terminator::measure(reader, End::Rest, 1, Endian::Little)?.len;
    let mut decoded = within_limits(reader);
    let outcome = transform.decode(reader.consume(len), &mut decoded);
    read_content(reader, decoded, outcome.map_err(Error::blame_transform), plaintext, body)
}

/// The same for a transform that has no window.
pub fn read_self_ending<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    transform: &impl SelfEnding,
    plaintext: Option<&Plaintext>,
    body: impl FnOnce(&mut Reader<'de, S::Inner>) -> Result<T>,
) -> Result<T> {
    let mut decoded = within_limits(reader);
    let outcome = decode_at(reader, transform, &mut decoded);
    read_content(reader, decoded, outcome, plaintext, body)
}

fn within_limits<S: Source>(reader: &Reader<'_, S>) -> Decoded {
    let mut decoded = Decoded::new(reader.limits.transform_output, reader.budget.transformed);
    decoded.fit_in(reader.memory_left(), reader.limits.memory);
    decoded
}

#[inline]
fn read_content<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    decoded: Decoded,
    outcome: Result<()>,
    plaintext: Option<&Plaintext>,
    body: impl FnOnce(&mut Reader<'de, S::Inner>) -> Result<T>,
) -> Result<T> {
    let content = decoded.into_bytes();
    // Output counts even if decoding failed, or an `#[untagged]` enum could retry it for free.
    let held = reader.build(content.capacity());
    let budget = reader.lend_budget(content.len() as u64);
    outcome?;
    held?;

    let (end, capacity) = (content.len() as u64, content.capacity());
    let mut inner = Reader::over(reader.source.nest(content), &[]);
    (inner.budget, inner.limits) = (budget, reader.limits);
    inner.swap_window(crate::cursor::reader::Window { start: 0, end });
    let result =
        offset::read_origin(&mut inner, body).and_then(|value| match end - inner.position() {
            0 => Ok(value),
            unread => Err(left_over(unread)),
        });
    reader.reclaim_budget(&inner.budget);
    reader.release(capacity);
    if let Some(plaintext) = plaintext {
        plaintext.offer(inner.source.take_decoded());
    }
    reader.source.unnest(inner.source);
    result.map_err(Error::out_of_transform)
}

#[cold]
fn left_over(unread: u64) -> Error {
    let text = format_args!("{} left over in the transform's content", Plural(unread, "byte"));
    Error::new(ErrorKind::TrailingBytes, text)
}
