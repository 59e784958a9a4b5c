//! Finding where chunks and tracks end in a damaged file.

use binform::{Endian, Error, ErrorKind, Result};

use crate::common::{chunk::Candidate, end_of_list, is_end_of_list};

const END_OF_TRACK: &[u8] = b"\xFF\x2F\0";

/// By how much the size of the chunk ahead overstates its body.
///
/// A size is believed if it leads to another chunk or to the end of the file. Otherwise the track
/// runs up to the next one, or as far as the size and the file allow.
pub(super) fn excess(ahead: &[u8]) -> Result<i64> {
    let chunk = chunk_at(ahead).ok_or_else(end_of_list)?;
    let (body, after) = match chunk.split() {
        Some((_, after)) if after.is_empty() || chunk_at(after).is_some() => return Ok(0),
        Some(_) if &chunk.id != b"MTrk" => return Ok(0),
        parts => parts.unwrap_or((chunk.rest, &[])),
    };
    let next_track = if body.ends_with(END_OF_TRACK) && !after.is_empty() {
        find(after, b"MTrk").map(|junk| body.len() + junk)
    } else {
        find(chunk.rest, b"\xFF\x2F\0MTrk").map(|events| events + END_OF_TRACK.len())
    };
    Ok(chunk.excess_over(next_track.unwrap_or(body.len())))
}

/// Whether an event is cut off or follows End of Track, and so does not make the file unreadable.
pub(super) fn ends_events(error: &Error) -> bool {
    error.kind() == ErrorKind::WindowEnd || is_end_of_list(error)
}

fn chunk_at(bytes: &[u8]) -> Option<Candidate<'_>> {
    Candidate::at(bytes, Endian::Big)
        .filter(|chunk| &chunk.id == b"MTrk" || chunk.split().is_some())
}

fn find(bytes: &[u8], wanted: &[u8]) -> Option<usize> {
    bytes.windows(wanted.len()).position(|window| window == wanted)
}
