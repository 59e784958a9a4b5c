//! `#[at]`, `#[at_prefix]`, `#[origin]` and `#[layout]`.

#[cfg(feature = "alloc")]
mod chain;
#[cfg(feature = "alloc")]
mod pool;
mod proof;
mod read;
mod view;
mod write;

#[cfg(feature = "alloc")]
pub use self::{chain::*, pool::*};
pub use self::{proof::*, read::*, view::*, write::*};
