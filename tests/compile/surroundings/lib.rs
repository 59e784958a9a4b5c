//! A crate that knows binform as `renamed` and is strict about lints.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, future_incompatible, rust_2018_idioms, clippy::pedantic)]
#![deny(single_use_lifetimes, trivial_casts, trivial_numeric_casts, unreachable_pub)]
#![deny(unused_lifetimes, unused_qualifications, unused_results, unnameable_types)]
#![deny(clippy::indexing_slicing, clippy::panic, clippy::unreachable, clippy::unwrap_used)]

pub mod every_attribute;
pub mod neighbours;
