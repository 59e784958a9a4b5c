//! Lists whose items vary in size or have attributes. `traits::bulk` has the others.

mod gather;
pub(crate) mod push;
#[cfg(feature = "alloc")]
mod read;
mod write;

pub use gather::*;
pub use push::Pushing;
#[cfg(feature = "alloc")]
pub use read::*;
pub use write::*;
