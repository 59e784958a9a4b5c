//! The rows of the benchmark.

mod archive;
mod artifact;
mod bit_streams;
pub mod build;
mod firmware;
mod layout;
pub mod pipe;
mod race;
mod scaling;
mod speed;

use std::time::Duration;

use anyhow::Result;

use crate::outcome::Outcome;

/// Measures a row, given its name and the time to spend on each comparison.
type Run = dyn Fn(&str, Duration) -> Result<Vec<Outcome>>;

pub struct Row {
    pub name: String,
    /// Left out unless asked for.
    pub slow: bool,
    pub run: Box<Run>,
}

pub fn rows() -> Vec<Row> {
    let builds = build::rows().chain([firmware::row()]);
    speed::rows()
        .chain(layout::rows())
        .chain(bit_streams::rows())
        .chain(builds)
        .chain(scaling::rows())
        .chain([pipe::row(), archive::row()])
        .collect()
}
