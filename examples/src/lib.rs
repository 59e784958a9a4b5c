//! Format definitions that the example programs, the tests and the benchmarks share.
//!
//! Each reads the files that real software writes, sloppy ones too, and writes them back byte for
//! byte. Its `warnings` method lists what was sloppy.

// A field that has its specification's name needs no other description.
#![allow(missing_docs)]

pub mod common;
#[path = "../gallery/mod.rs"]
pub mod gallery;
pub mod id3;
pub mod midi;
pub mod png;
pub mod wav;
