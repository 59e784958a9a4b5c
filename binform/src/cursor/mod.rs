//! The two cursors, and their sources and sinks. They move bytes, and know no trait of a value.

#[cfg(feature = "std")]
pub(crate) mod file;
#[allow(missing_docs)]
pub(crate) mod reader;
#[allow(missing_docs)]
pub(crate) mod writer;
