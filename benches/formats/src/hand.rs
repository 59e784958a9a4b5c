//! Safe hand-written code. It makes the checks that a library must make: bounds, tags, UTF-8,
//! left-over bytes, and values too large for their fields.

pub mod arrays;
pub mod commands;
pub mod envelopes;
pub mod groups;
pub mod headers;
mod list;
pub mod messages;
pub mod names;
pub mod packs;
pub mod records;
pub mod songs;
