//! zerocopy, for the formats of a fixed layout.

use formats::zerocopy::{BE, LE, read_array, read_records, write_array, write_records};

use super::Library;
use crate::inputs::Format;
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new("zerocopy", enter);

fn enter(job: &Job) -> Entry<'_> {
    match job.format {
        Format::Records => job.list(read_records, write_records),
        Format::BigArray => job.list(read_array::<BE>, write_array::<BE>),
        Format::LittleArray => job.list(read_array::<LE>, write_array::<LE>),
        _ => None,
    }
}
