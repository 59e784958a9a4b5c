//! The floor for numeric arrays: a copy into a new allocation.

use std::convert::Infallible;

use super::{Library, MEMCPY};
use crate::inputs::Format;
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new(MEMCPY, enter);

fn enter(job: &Job) -> Entry<'_> {
    let copy = |bytes: &[u8]| Ok::<_, Infallible>(bytes.to_vec());
    match job.format {
        Format::BigArray | Format::LittleArray => job.round_trip(copy, move |bytes| copy(bytes)),
        _ => None,
    }
}
