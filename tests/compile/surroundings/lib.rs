//! A crate that knows binform as `renamed` and is strict about lints.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, future_incompatible, rust_2018_idioms, clippy::pedantic)]
#![deny(single_use_lifetimes, trivial_casts, trivial_numeric_casts, unreachable_pub)]
#![deny(unused_lifetimes, unused_qualifications, unused_results, unnameable_types)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unreachable, clippy::unwrap_used)]

pub mod every_attribute;
pub mod expressions;
pub mod neighbours;

/// A forbidden lint cannot be allowed again, so generated code must not try to.
#[forbid(unused, unused_imports, clippy::all)]
pub mod forbidding {
    /// A counted list.
    #[derive(renamed::BinRead, renamed::BinWrite)]
    #[binform(crate = renamed)]
    pub struct List(#[auto] u8, #[count(_0 - 1)] Vec<u8>);
}
