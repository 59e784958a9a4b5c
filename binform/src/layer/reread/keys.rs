//! Keys that differ only in fields that are filled in or skipped, and so read back as one.

use alloc::collections::BTreeSet;

use super::{Look, Watch};
use crate::{
    Endian, Error, ErrorKind, Result, Writer, base::end::End, cursor::writer::Stale,
    traits::sequence::WriteFill,
};

/// Has `write` write a map or set, and fails if two of its `keys` turn out to have the same bytes.
#[inline]
pub fn with_distinct<'a, 'k, K: WriteFill + 'k, I: Iterator<Item = &'k K>>(
    writer: &mut Writer<'a>,
    endian: Endian,
    keys: impl FnOnce() -> I,
    write: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    if writer.draft {
        return write(writer);
    }
    let watch = Watch::begin(writer, Look::Maybe);
    // The bytes need not stay.
    writer.release();
    let result = write(writer);
    writer.hold();
    if !watch.close(writer).has(Stale::ANY) || result.is_err() {
        return result;
    }
    let mut seen = BTreeSet::new();
    for (index, key) in keys().enumerate() {
        let bytes = writer.drafted_alone(&mut |own| key.write_fill(own, endian, End::Rest));
        if bytes.is_ok_and(|bytes| !seen.insert(bytes)) {
            return Err(repeated(index));
        }
    }
    Ok(())
}

#[cold]
fn repeated(index: usize) -> Error {
    let text = format_args!("the value would not read back: entry {index} repeats an earlier key");
    Error::new(ErrorKind::Inconsistent, text)
}
