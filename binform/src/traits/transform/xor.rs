//! Masking with a key.

use alloc::vec::Vec;

use super::{Decoded, Transform};
use crate::Result;

/// The exclusive or with a key that repeats, as in WebSocket's mask: `Xor(key)` or `Xor([0x5A])`.
///
/// An empty key changes nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Xor<K>(pub K);

impl<K: AsRef<[u8]>> Transform for Xor<K> {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        let start = content.bytes.len();
        content.push(stored)?;
        mask(&mut content.bytes[start..], self.0.as_ref());
        Ok(())
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        let mut stored = content.to_vec();
        mask(&mut stored, self.0.as_ref());
        Ok(stored)
    }

    fn is_identity(&self) -> bool {
        self.0.as_ref().is_empty()
    }
}

fn mask(bytes: &mut [u8], key: &[u8]) {
    // A short key is repeated, so that the inner loop is long enough to be vectorised.
    let mut repeated = [0; 128];
    let key = match repeated.len().checked_div(key.len()) {
        None => return,
        Some(0) => key,
        Some(times) => {
            repeated.chunks_exact_mut(key.len()).for_each(|copy| copy.copy_from_slice(key));
            &repeated[..times * key.len()]
        }
    };
    for run in bytes.chunks_mut(key.len()) {
        run.iter_mut().zip(key).for_each(|(byte, key)| *byte ^= key);
    }
}
