//! The fast path for fixed-size items.
//!
//! A list of them is cut into chunks of a constant length, and each item runs its ordinary code on
//! a cursor over its own chunk. The optimiser then removes every bounds check, and the cursor with
//! them. An item that fails is done again on the real cursor, which knows where it is.

mod read;
mod write;

pub(crate) use read::*;
pub(crate) use write::*;
