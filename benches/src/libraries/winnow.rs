//! winnow, which only reads.

use formats::winnow::{big_array, commands, headers, little_array, records, songs};

use super::Library;
use crate::contestant::Evidence;
use crate::inputs::Format;
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new("winnow", enter);

fn enter(job: &Job) -> Entry<'_> {
    match job.format {
        Format::Records => job.reader(records, Evidence::values),
        Format::Headers => job.reader(headers, Evidence::values),
        Format::Commands => job.reader(commands, Evidence::values),
        Format::OwnedSongs => job.reader(songs::<String>, Evidence::values),
        Format::BorrowedSongs => job.reader(songs::<&str>, Evidence::values),
        Format::BigArray => job.reader(big_array, Evidence::values),
        Format::LittleArray => job.reader(little_array, Evidence::values),
        _ => None,
    }
}
