//! `#[pad_before]`, `#[pad_after]`, `#[align_before]` and `#[align_after]`.

use crate::{
    Reader, Result, Source, Writer,
    base::{
        num::{Num, gap},
        trace::Label,
    },
};

#[inline]
pub fn skip<S: Source>(reader: &mut Reader<'_, S>, len: u64) -> Result<()> {
    if S::TRACES && len == 0 {
        return Ok(());
    }
    reader.traced(
        Label::Padding,
        #[inline]
        |reader| {
            if len <= reader.available().len() as u64 {
                reader.consume(len as usize);
                Ok(())
            } else if S::STREAMS {
                reader.pass(len)
            } else {
                Err(reader.shortage(len))
            }
        },
    )
}

#[inline]
pub fn skip_to_boundary<S: Source>(reader: &mut Reader<'_, S>, boundary: u64) -> Result<()> {
    skip(reader, gap(reader.position(), reader.window.start, boundary)?)
}

#[inline]
pub fn pad(writer: &mut Writer<'_>, len: u64, fill: u8) -> Result<()> {
    // A few bytes, as in a fixed-size record, are no way to make the output explode.
    if len > 16 {
        return writer.pad(len, fill);
    }
    writer.put_with(len as usize, |room| room.fill(fill))
}

#[inline]
pub fn pad_to_boundary(writer: &mut Writer<'_>, boundary: u64, fill: u8) -> Result<()> {
    writer.note_boundary(boundary);
    pad(writer, gap(writer.position(), writer.window.start, boundary)?, fill)
}

/// A length for the writer. In a draft, a wrong one gives way to `neutral`.
#[inline]
pub fn amount(writer: &Writer<'_>, len: Num, text: &'static str, neutral: u64) -> Result<u64> {
    if writer.draft {
        return Ok(len.narrow().unwrap_or(0).max(neutral));
    }
    len.length(text)
}
