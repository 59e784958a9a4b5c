//! What hand-written code can ask of the cursors.

pub(crate) mod extent;
mod iter;
mod reader;
pub(crate) mod slot;
mod writer;
