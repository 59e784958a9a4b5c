//! binrw, with its own `BufReader` for files and `return_unexpected_error` on the enum.

use std::fmt::Debug;
use std::fs::File;
use std::io::{BufWriter, Cursor, Read, Seek, Write};

use binrw::io::{BufReader, NoSeek};
use binrw::{BinRead, BinResult, BinWrite, Endian, VecArgs};
use formats::binrw::Song;
use formats::model::{Command, Record};

use super::{BINRW, Library, capacity};
use crate::contestant::Evidence;
use crate::inputs::Format;
use crate::job::{Entry, Job};
use crate::suites::build::{Attribute, Dialect};

pub const LIBRARY: Library = Library {
    dialect: Some(Dialect {
        dependency: r#"binrw = "0.15""#,
        imports: "use binrw::{BinRead, BinWrite, NullString as Text};",
        rewrite: "let value = <$type>::read(&mut std::io::Cursor::new($bytes)).unwrap();
            let mut output = std::io::Cursor::new(Vec::new());
            value.write(&mut output).unwrap();
            output.into_inner()",
        attribute,
    }),
    ..Library::new(BINRW, enter)
};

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
        Format::Commands => list::<Command, true>(job),
        Format::OwnedSongs => list::<Song, true>(job),
        Format::BigArray => list::<u32, true>(job),
        Format::LittleArray => list::<u32, false>(job),
        _ => None,
    }
}

/// The byte order is a constant, as it is on a type that declares one.
fn list<T, const BIG: bool>(job: &Job) -> Entry<'_>
where
    T: for<'a> BinRead<Args<'a> = ()> + for<'a> BinWrite<Args<'a> = ()> + Debug + 'static,
{
    let endian = || if BIG { Endian::Big } else { Endian::Little };
    job.list(
        move |bytes| read::<T>(Cursor::new(bytes), endian()),
        move |items| write(items, Vec::with_capacity(capacity(items)), endian()),
    )
}

#[inline(always)]
fn read<T>(mut input: impl Read + Seek, endian: Endian) -> BinResult<Vec<T>>
where
    T: for<'a> BinRead<Args<'a> = ()> + 'static,
{
    let count = u32::read_options(&mut input, endian, ())? as usize;
    Vec::read_options(&mut input, endian, VecArgs { count, inner: () })
}

/// `NoSeek` answers binrw's queries for the position, which would flush a `BufWriter`.
#[inline(always)]
fn write<T, W: Write>(items: &[T], output: W, endian: Endian) -> BinResult<W>
where
    T: for<'a> BinWrite<Args<'a> = ()> + 'static,
{
    let mut output = NoSeek::new(output);
    (items.len() as u32, items).write_options(&mut output, endian, ())?;
    Ok(output.into_inner())
}

fn attribute(attribute: &Attribute) -> String {
    match attribute {
        Attribute::Endian(order) => format!("#[brw({order})]"),
        Attribute::Magic(text) => format!("#[brw(magic = b{text:?})]"),
        Attribute::Tag(tag) => format!("#[brw(magic = {tag}u8)]"),
        Attribute::Count(field) => format!("#[br(count = {field})]"),
        Attribute::When(field) => format!("#[br(if({field} != 0))]"),
        Attribute::PadBefore(len) => format!("#[brw(pad_before = {len})]"),
        Attribute::ByteTagged | Attribute::NulTerminated => String::new(),
    }
}
