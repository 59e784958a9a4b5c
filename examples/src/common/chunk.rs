//! Telling a chunk of a MIDI or RIFF file from other bytes.

use binform::{Ahead, Endian, Reader};

/// Whether a printable id lies ahead, and a size that the bytes can satisfy. A chunk with the id
/// `lenient` may have any size.
pub(crate) fn is_chunk(ahead: Ahead<'_>, order: Endian, lenient: &[u8; 4]) -> bool {
    header(ahead, order).is_some_and(|(id, size)| {
        let is_printable = id[0] != b' ' && id.iter().all(|byte| matches!(byte, b' '..=b'~'));
        &id == lenient || is_printable && ahead.skip(8 + u64::from(size)).is_some()
    })
}

/// The id and the size.
pub(crate) fn header(ahead: Ahead<'_>, order: Endian) -> Option<([u8; 4], u32)> {
    Reader::new(&ahead.first::<8>()?).read_endian(order).ok()
}
