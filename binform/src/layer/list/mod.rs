//! Lists whose items vary in size or have attributes. `traits::bulk` has the others.

#[cfg(feature = "alloc")]
mod read;
mod write;

#[cfg(feature = "alloc")]
pub use read::*;
pub use write::*;
