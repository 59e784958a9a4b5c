//! Finding the chunks of a file whose sizes and padding are wrong.

use binform::{Ahead, BinRead, BinWrite, Endian};

use super::LargeSizes;
use crate::common::{Measure, Measured, chunk};

/// The size that RF64 gives where the true one is in the `ds64` chunk.
const SEE_DS64: u64 = u32::MAX as u64;

/// A file's size is wrong too often to go by, so the form is taken to fill the file.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WholeFile;

impl Measure for WholeFile {
    type Stored = u32;

    fn measure(_: u64, form: Ahead<'_>) -> u64 {
        form.len()
    }
}

/// A pad byte, which some writers leave out.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[params(order: Endian)]
pub struct Pad(#[when(ahead = |ahead| is_pad(ahead, order))] pub Option<u8>);

impl Pad {
    pub const ZERO: Self = Self(Some(0));
}

/// A pad byte may have any value. It is absent only if a chunk begins in its place, and none after.
fn is_pad(ahead: Ahead<'_>, order: Endian) -> bool {
    ahead.skip(1).is_some_and(|after| is_chunk(after, order) || !is_chunk(ahead, order))
}

pub(super) fn is_chunk(ahead: Ahead<'_>, order: Endian) -> bool {
    chunk::is_chunk(ahead, order, b"data")
}

pub(super) fn is_ds64(ahead: Ahead<'_>, order: Endian) -> bool {
    let is_whole = |size: u64| size >= LargeSizes::FIXED_LEN && size.is_multiple_of(2);
    chunk::header(ahead, order).is_some_and(|(id, size)| &id == b"ds64" && is_whole(size.into()))
        && is_chunk(ahead, order)
}

/// Only `data` may have a wrong size. A writer that cannot seek leaves zero or a huge number there,
/// and the data then runs to the end of the file.
pub(super) fn chunk_size(
    id: [u8; 4],
    order: Endian,
    large_data_size: Option<u64>,
) -> Measured<impl Fn(u64, Ahead<'_>) -> u64> {
    Measured(move |stated, body: Ahead<'_>| match meant(stated, large_data_size) {
        _ if &id != b"data" => stated,
        0 if !is_chunk(body, order) => body.len(),
        size => size.min(body.len()),
    })
}

/// What a stated size stands for.
pub(super) fn meant(stated: u64, large_size: Option<u64>) -> u64 {
    large_size.filter(|_| stated == SEE_DS64).unwrap_or(stated)
}
