//! The bytes that this process reads from files, as the kernel counts them.

use std::fs;

use anyhow::{Context, Result};

const COUNTERS: &str = "/proc/self/io";

/// Gives the output of `work` and the bytes that it read.
pub fn read_during<T>(work: impl FnOnce() -> T) -> Result<(T, usize)> {
    let (before, own) = read_so_far()?;
    let output = work();
    Ok((output, read_so_far()?.0.saturating_sub(before + own)))
}

/// The count, and what reading it adds to the next.
fn read_so_far() -> Result<(usize, usize)> {
    let text = fs::read_to_string(COUNTERS).with_context(|| format!("cannot read {COUNTERS}"))?;
    let count = text.lines().find_map(|line| line.strip_prefix("rchar: "));
    Ok((count.context("the kernel does not count reads")?.parse()?, text.len()))
}
