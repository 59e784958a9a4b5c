//! Telling a chunk of a MIDI or RIFF file from other bytes.

use binform::{Endian, Reader};

/// What may be a chunk.
pub(crate) struct Candidate<'a> {
    pub id: [u8; 4],
    pub size: u32,
    /// All that follows the id and the size.
    pub rest: &'a [u8],
}

impl<'a> Candidate<'a> {
    /// `None` unless `bytes` begin with a printable id and a size.
    pub fn at(bytes: &'a [u8], endian: Endian) -> Option<Self> {
        let (header, rest) = bytes.split_at_checked(8)?;
        let (id, size): ([u8; 4], u32) = Reader::new(header).read_endian(endian).ok()?;
        let printable = id[0] != b' ' && id.iter().all(|byte| matches!(byte, b' '..=b'~'));
        printable.then_some(Self { id, size, rest })
    }

    /// Its content and what follows it, if all the content is there.
    pub fn split(&self) -> Option<(&'a [u8], &'a [u8])> {
        self.rest.split_at_checked(self.size.try_into().ok()?)
    }

    /// By how much its size exceeds a true length of `len`.
    pub fn excess_over(&self, len: usize) -> i64 {
        i64::from(self.size) - len as i64
    }
}

/// Words a chunk's `excess`, if it has any.
pub(crate) fn wrong_size(what: impl std::fmt::Display, size: u32, excess: i64) -> Option<String> {
    let len = i64::from(size) - excess;
    (excess != 0).then(|| format!("{what} has a size of {size}, but a length of {len}"))
}
