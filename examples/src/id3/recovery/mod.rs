//! Telling what a tagger wrote from what its flags and sizes claim.

mod ends;
mod frames;
mod strings;

use binform::{Ahead, Syncsafe};
pub(super) use ends::Ends;
pub use frames::{FrameSize, SizeForm};
pub(super) use frames::{SizeIn, first_frame, is_frame};
pub(super) use strings::Decoder;

use super::{Format, mpeg};
use crate::common::Measure;

/// So many zeros are passed over in search of a tag or of the audio.
const MAX_ZEROS: u64 = 64 << 10;

/// A tag is as long as it says, unless the file ends first, or its end lies within an audio frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TagSize;

impl Measure for TagSize {
    type Stored = Syncsafe;

    #[inline]
    fn measure(stated: u64, body: Ahead<'_>) -> u64 {
        let Some(after) = body.skip(stated) else { return body.len() };
        let is_boundary = after.is_empty()
            || [b"ID3", b"3DI", b"TAG"].iter().any(|magic| after.starts_with(*magic))
            || mpeg::is_frame(after);
        let covers_the_end = |&start: &u64| {
            body.skip(start)
                .and_then(mpeg::confirmed_frame_len)
                .is_some_and(|len| start + len > stated)
        };
        let mut starts = (stated.saturating_sub(mpeg::MAX_FRAME_LEN)..stated).rev();
        if is_boundary { stated } else { starts.find(covers_the_end).unwrap_or(stated) }
    }
}

pub(super) fn leading_zeros(ahead: Ahead<'_>) -> u64 {
    let is_zero = |&offset: &u64| ahead.skip(offset).and_then(Ahead::first) == Some([0]);
    (0..MAX_ZEROS).take_while(is_zero).count() as u64
}

pub(super) fn zeros_before_tag(ahead: Ahead<'_>) -> u64 {
    let zeros = leading_zeros(ahead);
    match ahead.skip(zeros).and_then(Ahead::first::<10>) {
        Some([b'I', b'D', b'3', 2..=4, _, _, size @ ..]) if size.is_ascii() => zeros,
        _ => 0,
    }
}

/// Some taggers flag an extended header and write none. One begins with a small size, where a frame
/// has letters and padding has zeros.
pub(super) fn is_extended_header(ahead: Ahead<'_>) -> bool {
    matches!(ahead.first(), Some([0, 0, high, low]) if high | low != 0)
}

/// Compression requires a data length. Some taggers omit its flag, and some the length itself.
#[inline]
pub(super) fn is_data_length(ahead: Ahead<'_>, format: Format) -> bool {
    const ZLIB_HEADER: u8 = 0x78;
    if format.compressed { ahead.first() != Some([ZLIB_HEADER]) } else { format.has_length }
}

/// Four, unless an ID3v1 tag is too short. The comment and the genre follow.
pub(super) fn year_len(ahead: Ahead<'_>) -> u64 {
    ahead.len().saturating_sub(31).min(4)
}
