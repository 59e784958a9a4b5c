//! deku, with its default features, which the bit fields need.

use std::fmt::Debug;
use std::fs::File;
use std::io::{BufReader, BufWriter, Cursor, Read, Seek, Write};

use deku::ctx::{Endian, Limit};
use deku::noseek::NoSeek;
use deku::prelude::*;
use formats::deku::Song;
use formats::model::{Command, Header, Record};

use super::{DEKU, Library, capacity};
use crate::contestant::Evidence;
use crate::inputs::Format;
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new(DEKU, enter);

fn enter(job: &Job) -> Entry<'_> {
    match job.format {
        Format::Records => list::<Record, true>(job),
        Format::RecordFile => job.file(
            |path| Ok(read::<Record>(BufReader::new(File::open(path)?), Endian::Big)?),
            |items, path| {
                Ok(write(items, BufWriter::new(File::create(path)?), Endian::Big)?.flush()?)
            },
            Evidence::values,
        ),
        Format::Headers => list::<Header, true>(job),
        Format::Commands => list::<Command, true>(job),
        Format::OwnedSongs => {
            job.reader(|bytes| read::<Song>(Cursor::new(bytes), Endian::Big), Evidence::values)
        }
        Format::BigArray => list::<u32, true>(job),
        Format::LittleArray => list::<u32, false>(job),
        _ => None,
    }
}

/// The byte order is a constant, as it is on a type that declares one.
fn list<T, const BIG: bool>(job: &Job) -> Entry<'_>
where
    T: for<'a> DekuReader<'a, Endian> + DekuWriter<Endian> + Debug + 'static,
{
    let endian = || if BIG { Endian::Big } else { Endian::Little };
    job.list(
        move |bytes| read::<T>(Cursor::new(bytes), endian()),
        move |items| write(items, Vec::with_capacity(capacity(items)), endian()),
    )
}

#[inline(always)]
fn read<T>(input: impl Read + Seek, endian: Endian) -> Result<Vec<T>, DekuError>
where
    T: for<'a> DekuReader<'a, Endian>,
{
    let mut reader = Reader::new(input);
    let count = u32::from_reader_with_ctx(&mut reader, endian)? as usize;
    Vec::from_reader_with_ctx(&mut reader, (Limit::new_count(count), endian))
}

#[inline(always)]
fn write<T, W: Write>(items: &[T], mut output: W, endian: Endian) -> Result<W, DekuError>
where
    T: DekuWriter<Endian>,
{
    let mut writer = Writer::new(NoSeek::new(&mut output));
    (items.len() as u32).to_writer(&mut writer, endian)?;
    items.to_writer(&mut writer, endian)?;
    writer.finalize()?;
    Ok(output)
}
