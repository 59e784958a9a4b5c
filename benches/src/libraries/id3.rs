//! The id3 crate.

use std::io::Cursor;

use id3::Tag;

use super::{ID3, Library};
use crate::inputs::Format;
use crate::inputs::id3::{encode, split};
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new(ID3, enter);

fn enter(job: &Job) -> Entry<'_> {
    match job.format {
        Format::Id3 | Format::Id3Cover => job.round_trip(read, |tags| encode(tags)),
        _ => None,
    }
}

fn read(bytes: &[u8]) -> id3::Result<Vec<Tag>> {
    split(bytes).map(Cursor::new).map(Tag::read_from2).collect()
}
