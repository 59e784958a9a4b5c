//! Messages whose kind and size lie in a header struct.

use super::list::{self, narrow};
use crate::Invalid;
use crate::model::{Content, Envelope};

/// The channel, the kind, the sequence number and the size.
const HEAD_SIZE: usize = 8;

pub fn write(envelopes: &[Envelope]) -> Result<Vec<u8>, Invalid> {
    let capacity = envelopes.iter().map(|each| HEAD_SIZE + describe(&each.content).1).sum();
    list::write(envelopes, capacity, |envelope, out| {
        let (kind, size) = describe(&envelope.content);
        let mut head = [envelope.channel, kind, 0, 0, 0, 0, 0, 0];
        head[2..6].copy_from_slice(&envelope.sequence.to_be_bytes());
        head[6..].copy_from_slice(&narrow::<u16>(size)?.to_be_bytes());
        out.extend_from_slice(&head);
        match &envelope.content {
            Content::Position(x, y) => {
                out.extend_from_slice(&x.to_be_bytes());
                out.extend_from_slice(&y.to_be_bytes());
            }
            Content::Text(text) => out.extend_from_slice(text.as_bytes()),
        }
        Ok(())
    })
}

/// The kind and the size.
#[inline]
fn describe(content: &Content) -> (u8, usize) {
    match content {
        Content::Position(..) => (1, 8),
        Content::Text(text) => (2, text.len()),
    }
}
