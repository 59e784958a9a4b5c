//! Hand-written code.

use std::fs::{self, File};
use std::io::{Read, Write};

use anyhow::{Result, ensure};
use formats::hand::{
    arrays, commands, envelopes, groups, headers, messages, names, packs, records, songs,
};
use formats::model::Record;

use super::{HAND, Library};
use crate::contestant::Evidence;
use crate::inputs::{Format, items};
use crate::job::{Entry, Job};
use crate::suites::pipe::{Stream, Tally};

/// As many records as a pipe holds.
const BLOCK: usize = (1 << 16) / Record::SIZE;

pub const LIBRARY: Library =
    Library { stream: Some(Stream { produce, consume }), ..Library::new(HAND, enter) };

fn enter(job: &Job) -> Entry<'_> {
    match job.format {
        Format::Records => job.list(records::read, records::write),
        Format::RecordFile => job.file(
            |path| Ok(records::read(&fs::read(path)?)?),
            |items, path| Ok(fs::write(path, records::write(items)?)?),
            Evidence::values,
        ),
        Format::Headers => job.list(headers::read, headers::write),
        Format::Commands => job.list(commands::read, commands::write),
        Format::OwnedSongs => job.list(songs::read, songs::write),
        Format::BorrowedSongs => job.reader(songs::read::<&str>, Evidence::values),
        Format::BigArray => job.list(
            |bytes| arrays::read(bytes, u32::from_be_bytes),
            |items| arrays::write(items, u32::to_be_bytes),
        ),
        Format::LittleArray => job.list(
            |bytes| arrays::read(bytes, u32::from_le_bytes),
            |items| arrays::write(items, u32::to_le_bytes),
        ),
        Format::Groups => job.writer(|| Ok(items::groups(job.scale)), |items| groups::write(items)),
        Format::Messages => job.slice_writer(|| Ok(items::messages(job.scale)), messages::write),
        Format::Names => job.list(names::read, names::write),
        Format::NameFile => job.file(
            |path| Ok(names::read(&fs::read(path)?)?),
            |items, path| Ok(fs::write(path, names::write(items)?)?),
            Evidence::values,
        ),
        Format::Envelopes => {
            job.writer(|| Ok(items::envelopes(job.scale)), |items| envelopes::write(items))
        }
        Format::Packs => job.writer(|| Ok(items::packs(job.scale)), |items| packs::write(items)),
        Format::MessagePack | Format::Capture | Format::Midi | Format::Id3 | Format::Id3Cover => {
            None
        }
    }
}

fn produce(sample: &[u8], laps: usize, mut output: File) -> Result<()> {
    let sample = records::read(sample)?;
    let mut block = vec![[0; Record::SIZE]; BLOCK];
    for batch in (0..laps).flat_map(|_| sample.chunks(BLOCK)) {
        for (record, bytes) in batch.iter().zip(&mut block) {
            records::encode(record, bytes);
        }
        output.write_all(block[..batch.len()].as_flattened())?;
    }
    Ok(())
}

fn consume(mut input: File) -> Result<Tally> {
    let mut tally = Tally::default();
    let mut block = vec![0; BLOCK * Record::SIZE];
    let mut held = 0;
    while let received @ 1.. = input.read(&mut block[held..])? {
        let end = held + received;
        let (whole, partial) = block[..end].as_chunks();
        for record in whole.iter().map(records::decode) {
            tally.add(record.id, &record);
        }
        held = partial.len();
        block.copy_within(end - held..end, 0);
    }
    ensure!(held == 0, "the stream ends inside a record");
    Ok(tally)
}
