//! Plain values that all else is built from. Nothing here knows a cursor.

#[allow(missing_docs)]
pub(crate) mod bit_order;
#[cfg(feature = "alloc")]
pub(crate) mod blob;
pub(crate) mod encoding;
#[allow(missing_docs)]
pub(crate) mod end;
pub(crate) mod endian;
pub(crate) mod error;
pub(crate) mod integer;
#[cfg(feature = "alloc")]
pub(crate) mod kept;
#[cfg(feature = "alloc")]
pub(crate) mod layout;
pub(crate) mod limits;
#[allow(missing_docs)]
pub(crate) mod num;
#[cfg(feature = "alloc")]
pub(crate) mod search;
pub(crate) mod shape;
#[allow(missing_docs)]
pub(crate) mod show;
pub(crate) mod simd;
#[cfg(feature = "std")]
pub(crate) mod span;
pub(crate) mod trace;
