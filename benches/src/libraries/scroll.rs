//! scroll.

use std::fmt::Debug;

use formats::model::{Command, Record, Song};
use scroll::ctx::{TryFromCtx, TryIntoCtx};
use scroll::{BE, Endian, Error, LE, Pread, Pwrite};

use super::{Library, capacity};
use crate::contestant::Evidence;
use crate::inputs::Format;
use crate::job::{Entry, Job};

pub const LIBRARY: Library = Library::new("scroll", enter);

fn enter(job: &Job) -> Entry<'_> {
    match job.format {
        Format::Records => list::<Record, true>(job),
        Format::Commands => list::<Command, true>(job),
        Format::OwnedSongs => job.reader(read::<Song<String>, true>, Evidence::values),
        Format::BorrowedSongs => job.reader(read::<Song<&str>, true>, Evidence::values),
        Format::BigArray => list::<u32, true>(job),
        Format::LittleArray => list::<u32, false>(job),
        _ => None,
    }
}

fn list<'a, T, const BIG: bool>(job: &'a Job) -> Entry<'a>
where
    T: TryFromCtx<'a, Endian, Error = Error> + Debug + 'a,
    for<'b> &'b T: TryIntoCtx<Endian, Error = Error>,
{
    job.list(read::<T, BIG>, write::<T, BIG>)
}

fn read<'a, T, const BIG: bool>(bytes: &'a [u8]) -> Result<Vec<T>, Error>
where
    T: TryFromCtx<'a, Endian, Error = Error>,
{
    let endian = if BIG { BE } else { LE };
    let at = &mut 0;
    let count: u32 = bytes.gread_with(at, endian)?;
    let mut items = Vec::with_capacity(bytes.len().min(count as usize));
    for _ in 0..count {
        items.push(bytes.gread_with(at, endian)?);
    }
    Ok(items)
}

fn write<T, const BIG: bool>(items: &[T]) -> Result<Vec<u8>, Error>
where
    for<'a> &'a T: TryIntoCtx<Endian, Error = Error>,
{
    let endian = if BIG { BE } else { LE };
    let mut bytes = vec![0; capacity(items)];
    let at = &mut 0;
    bytes.gwrite_with::<u32>(items.len() as u32, at, endian)?;
    for item in items {
        bytes.gwrite_with(item, at, endian)?;
    }
    bytes.truncate(*at);
    Ok(bytes)
}
