//! Two-way transforms of bytes, for `#[transform]`.

#[cfg(feature = "zlib")]
mod deflate;
mod self_ending;
mod xor;

use alloc::vec::Vec;

#[cfg(feature = "zlib")]
pub use self::deflate::{Deflate, Zlib};
pub(crate) use self::self_ending::decode_at;
pub use self::{
    self_ending::{SelfEnding, Stored},
    xor::Xor,
};
use crate::{Limit, Result};

/// A two-way transform, such as a compression or a cipher. The argument of `#[transform]` is a
/// value of such a type, so it can carry a key from an earlier field.
///
/// ```
/// use binform::{BinRead, BinWrite, Result, transform::{Decoded, Transform}};
///
/// struct Mask(u8);
///
/// impl Transform for Mask {
///     fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
///         content.push(&self.encode(stored)?)
///     }
///
///     fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
///         Ok(content.iter().map(|byte| byte ^ self.0).collect())
///     }
/// }
///
/// #[derive(BinRead, BinWrite)]
/// struct Secret {
///     key: u8,
///     #[size_prefix(u8)]
///     #[transform(Mask(key))]
///     text: String,
/// }
///
/// assert_eq!(Secret::from_bytes(b"\x20\x02HI")?.text, "hi");
/// # Ok::<(), binform::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a transform",
    note = "implement `binform::transform::Transform` for it; `Zlib` needs the `zlib` feature"
)]
pub trait Transform {
    /// Turns the bytes of the window into the bytes that the field is read from.
    ///
    /// A transform that can expand its input should push its output in pieces, so that the limit
    /// stops it early.
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()>;

    /// The inverse of [`decode`](Self::decode).
    fn encode(&self, content: &[u8]) -> Result<Vec<u8>>;

    /// Whether this value changes nothing. The field is then read and written in place: nothing is
    /// copied, a `Cow` borrows, and errors have their own offsets.
    fn is_identity(&self) -> bool {
        false
    }
}

/// `None` leaves the bytes as they are, so a flag can choose:
/// `#[transform(packed.then_some(Zlib))]`.
impl<T: Transform> Transform for Option<T> {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        match self {
            Some(transform) => transform.decode(stored, content),
            None => content.push(stored),
        }
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        self.as_ref().map_or_else(|| Ok(content.to_vec()), |transform| transform.encode(content))
    }

    fn is_identity(&self) -> bool {
        self.as_ref().is_none_or(T::is_identity)
    }
}

impl<T: Transform + ?Sized> Transform for &T {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        T::decode(self, stored, content)
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        T::encode(self, content)
    }

    fn is_identity(&self) -> bool {
        T::is_identity(self)
    }
}

/// Collects what a [`Transform`] decodes, up to
/// [`Limits::transform_output`](crate::Limits::transform_output).
#[derive(Debug)]
pub struct Decoded {
    bytes: Vec<u8>,
    limit: u64,
    /// What earlier transforms in the value have produced.
    used: u64,
    /// The memory that is left, and its limit.
    memory: (u64, u64),
}

impl Decoded {
    /// An empty buffer with a limit of its own, for calling a transform by hand.
    pub fn with_limit(limit: u64) -> Self {
        Self::new(limit, 0)
    }

    pub(crate) fn new(limit: u64, used: u64) -> Self {
        Self { bytes: Vec::new(), limit, used, memory: (u64::MAX, u64::MAX) }
    }

    pub(crate) fn fit_in(&mut self, left: u64, limit: u64) {
        self.memory = (left, limit);
    }

    /// Appends bytes, or fails if they would pass the limit.
    #[inline]
    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        let (len, room) = (self.bytes.len() + bytes.len(), self.limit.saturating_sub(self.used));
        if len as u64 > room {
            return Err(Limit::TransformOutput.exceeded(self.limit));
        }
        if len > self.bytes.capacity() {
            let (left, limit) = self.memory;
            if len as u64 > left {
                return Err(Limit::Memory.exceeded(limit));
            }
            let capacity = (self.bytes.capacity() as u64 * 2).clamp(len as u64, room.min(left));
            self.bytes.reserve_exact(capacity as usize - self.bytes.len());
        }
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// What has been pushed.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }
}
