//! speedy, whose own layout for a `Vec` is that of the inputs.

use std::fmt::Debug;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use formats::model::{Command, Record};
use speedy::{BigEndian, Context, Error, LittleEndian, Readable, Writable};

use super::{Library, SPEEDY};
use crate::contestant::Evidence;
use crate::inputs::Format;
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new(SPEEDY, enter);

fn enter(job: &Job) -> Entry<'_> {
    match job.format {
        Format::Records => list::<Record, BigEndian>(job),
        Format::RecordFile => {
            job.file(read_file, |records, path| write_file(records, path), Evidence::values)
        }
        Format::Commands => list::<Command, BigEndian>(job),
        Format::BigArray => list::<u32, BigEndian>(job),
        Format::LittleArray => list::<u32, LittleEndian>(job),
        _ => None,
    }
}

fn list<'a, T, C>(job: &'a Job) -> Entry<'a>
where
    T: Readable<'a, C> + Writable<C> + Debug + 'a,
    C: Context<Error = Error> + Default,
{
    job.list(
        |bytes| Vec::<T>::read_from_buffer_with_ctx(C::default(), bytes),
        |items| items.write_to_vec_with_ctx(C::default()),
    )
}

fn read_file(path: &Path) -> Result<Vec<Record>> {
    let file = File::open(path)?;
    Ok(Vec::read_from_stream_buffered_with_ctx(BigEndian {}, file)?)
}

fn write_file(records: &[Record], path: &Path) -> Result<()> {
    let mut output = BufWriter::new(File::create(path)?);
    records.write_to_stream_with_ctx(BigEndian {}, &mut output)?;
    Ok(output.flush()?)
}
