//! The parts that several formats are built from.

pub(crate) mod chunk;
pub mod riff;
pub(crate) mod search;
mod size;
mod words;

pub(crate) use size::Measured;
pub use size::{Measure, Size};
pub use words::Plural;
