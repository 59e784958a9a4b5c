//! Unsynchronisation, which keeps a tag from looking like the start of an MPEG audio frame.

use binform::{
    Result,
    transform::{Decoded, Transform},
};

/// Puts a zero after each 0xFF that could be taken for a sync word, or that a zero follows.
pub(super) struct Unsynchronisation;

impl Transform for Unsynchronisation {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        // A sync word shows that the tagger set the flag and left the bytes as they were.
        if has_sync_word(stored) {
            return content.push(stored);
        }
        let mut pieces = stored.split_inclusive(|&byte| byte == 0xFF);
        content.push(pieces.next().unwrap_or_default())?;
        pieces.try_for_each(|piece| content.push(piece.strip_prefix(&[0]).unwrap_or(piece)))
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        let mut stored = Vec::with_capacity(content.len());
        for (index, &byte) in content.iter().enumerate() {
            stored.push(byte);
            if byte == 0xFF && !matches!(content.get(index + 1), Some(0x01..0xE0)) {
                stored.push(0);
            }
        }
        Ok(stored)
    }
}

fn has_sync_word(stored: &[u8]) -> bool {
    stored.windows(2).any(|pair| matches!(pair, [0xFF, 0xE0..=0xFF]))
}

/// Whether the bytes look unsynchronised in one place, and not in another.
pub(super) fn is_ambiguous(stored: &[u8]) -> bool {
    has_sync_word(stored) && stored.windows(2).any(|pair| pair == [0xFF, 0])
}
