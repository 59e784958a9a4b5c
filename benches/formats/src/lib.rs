//! The formats of the benchmark, in a crate apart from the code that calls them, as users have
//! them.
//!
//! Most inputs are a `u32` count and that many items. [`model`] has the items; a module named after
//! a library has what that library needs besides. The runner compares values by their `Debug`
//! text, so a type declared again for one library keeps its name and its field names.

#![forbid(unsafe_code)]

pub mod binform;
pub mod binrw;
pub mod deku;
pub mod hand;
pub mod model;
pub mod scroll;
pub mod streams;
pub mod winnow;
pub mod zerocopy;

use std::fmt;

/// The error of the contestants that have no error type of their own.
#[derive(Debug)]
pub struct Invalid;

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the data does not fit the format")
    }
}

impl std::error::Error for Invalid {}
