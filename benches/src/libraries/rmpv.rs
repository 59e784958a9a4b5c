//! rmpv, with values that borrow from the input.

use anyhow::{Result, ensure};
use rmpv::ValueRef;

use super::{Library, RMPV};
use crate::inputs::Format;
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new(RMPV, enter);

fn enter(job: &Job) -> Entry<'_> {
    (job.format == Format::MessagePack).then(|| job.round_trip(read, write))?
}

fn read(mut bytes: &[u8]) -> Result<ValueRef<'_>> {
    let value = rmpv::decode::read_value_ref(&mut bytes)?;
    ensure!(bytes.is_empty(), "bytes follow the value");
    Ok(value)
}

fn write(value: &ValueRef<'_>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    rmpv::encode::write_value_ref(&mut bytes, value)?;
    Ok(bytes)
}
