//! What is built on top of it all: the cursors' methods for users, inspection and async framing.

pub(crate) mod by_hand;
#[cfg(feature = "tokio")]
pub(crate) mod frame;
#[cfg(feature = "alloc")]
pub mod inspect;
