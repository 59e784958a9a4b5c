//! midly, on one thread.

use anyhow::Result;
use midly::Smf;

use super::{Library, MIDLY};
use crate::inputs::Format;
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new(MIDLY, enter);

fn enter(job: &Job) -> Entry<'_> {
    match job.format {
        Format::Midi => job.round_trip(|bytes| Ok(Smf::parse(bytes)?), write),
        _ => None,
    }
}

fn write(smf: &Smf<'_>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    smf.write(&mut bytes).map_err(anyhow::Error::msg)?;
    Ok(bytes)
}
