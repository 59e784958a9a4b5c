//! Searching the bytes ahead.

use binform::Ahead;

/// The first offset, up to the end itself, from which the bytes are `wanted`.
pub(crate) fn find(bytes: Ahead<'_>, wanted: impl Fn(Ahead<'_>) -> bool) -> Option<u64> {
    (0..).map_while(|offset| bytes.skip(offset)).position(wanted).map(|offset| offset as u64)
}

/// Whether `wanted` lies just before the offset `end`.
pub(crate) fn ends_with(bytes: Ahead<'_>, end: u64, wanted: &[u8]) -> bool {
    let tail = end.checked_sub(wanted.len() as u64).and_then(|start| bytes.skip(start));
    tail.is_some_and(|tail| tail.starts_with(wanted))
}
