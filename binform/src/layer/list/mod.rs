//! Lists whose items vary in size or have attributes. `bulk` has the others.

mod read;
mod write;

#[cfg(feature = "alloc")]
pub(crate) use read::read_items;
pub(crate) use read::{endless, read_item};
#[cfg(feature = "alloc")]
pub use read::{read_list, read_until, read_while_valid};
pub use write::*;
