//! Finding where chunks and tracks end in a damaged file.

use binform::{Ahead, Endian, Error, ErrorKind};

use crate::common::{
    Measure, chunk,
    search::{ends_with, find},
};

pub(super) const END_OF_TRACK: &[u8] = b"\xFF\x2F\0";

/// A track's length is believed if it leads to another chunk or to the end of the file. Otherwise
/// the track runs up to the next one, to an End of Track that ends the file, or as far as the
/// length and the file allow.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TrackLength;

impl Measure for TrackLength {
    type Stored = u32;

    fn measure(stated: u64, events: Ahead<'_>) -> u64 {
        let is_track = |ahead: Ahead<'_>| ahead.starts_with(b"MTrk");
        let is_end = |ahead: Ahead<'_>| {
            ahead.starts_with(END_OF_TRACK)
                && ahead.skip(3).is_some_and(|after| after.is_empty() || is_track(after))
        };
        match events.skip(stated) {
            Some(after) if after.is_empty() || is_chunk(after) => stated,
            Some(after) if ends_with(events, stated, END_OF_TRACK) => {
                stated + find(after, is_track).unwrap_or(0)
            }
            _ => find(events, is_end).map_or_else(|| stated.min(events.len()), |last| last + 3),
        }
    }
}

pub(super) fn is_chunk(ahead: Ahead<'_>) -> bool {
    chunk::is_chunk(ahead, Endian::Big, b"MTrk")
}

/// An event that is cut off does not make the file unreadable.
pub(super) fn is_cut_off(error: &Error) -> bool {
    error.kind() == ErrorKind::WindowEnd
}
