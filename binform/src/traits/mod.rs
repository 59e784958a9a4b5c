//! The public traits, with what their provided methods run.

pub(crate) mod bulk;
pub mod checksum;
pub(crate) mod codec;
pub mod collection;
mod entry;
pub(crate) mod long;
#[allow(missing_docs)]
pub(crate) mod names;
#[allow(missing_docs)]
pub(crate) mod offer;
pub(crate) mod read;
#[allow(missing_docs)]
pub(crate) mod sequence;
pub(crate) mod top;
#[cfg(feature = "alloc")]
pub mod transform;
pub(crate) mod whole;
pub(crate) mod write;
