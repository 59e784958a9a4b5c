//! What attributes do. The derive lowers a field's attributes to a stack of layers, and each layer
//! is a call into one of these modules, which holds its reading and its writing side by side.

pub(crate) mod ahead;
pub(crate) mod auto;
pub(crate) mod bit_stream;
pub(crate) mod bits;
pub(crate) mod boxed;
pub(crate) mod convert;
pub(crate) mod digest;
pub(crate) mod ending;
pub(crate) mod escape;
pub(crate) mod expr;
pub(crate) mod field;
#[cfg(feature = "alloc")]
pub(crate) mod kept;
pub(crate) mod lazy;
pub(crate) mod leave;
pub(crate) mod list;
pub(crate) mod magic;
pub mod need;
pub(crate) mod offset;
pub(crate) mod optional;
pub(crate) mod padding;
pub(crate) mod prefix;
pub(crate) mod reread;
pub(crate) mod run;
pub(crate) mod terminator;
#[cfg(feature = "alloc")]
pub(crate) mod transform;
pub(crate) mod untagged;
pub(crate) mod variant;
pub(crate) mod window;
