//! `#[terminator]` with several code units. What lies before them is a window.

use crate::{
    Encoding, Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    layer::{terminator, window},
};

/// A terminator, each of whose bytes stands for a code unit.
#[derive(Clone, Copy)]
pub struct Ending(pub &'static [u8], pub Encoding, pub Endian);

impl Ending {
    fn len(self) -> usize {
        self.0.len() * self.1.width()
    }

    /// The same, in the order of the byte-order mark that `text` may start with.
    fn for_text(self, text: &[u8]) -> Self {
        match (self.1, text) {
            (Encoding::Utf16Bom, [0xFF, 0xFE, ..]) => Self(self.0, self.1, Endian::Little),
            (Encoding::Utf16Bom, [0xFE, 0xFF, ..]) => Self(self.0, self.1, Endian::Big),
            _ => self,
        }
    }

    fn pairs(self) -> impl Iterator<Item = [u8; 2]> {
        let is_big = self.1.order(self.2) == Endian::Big;
        self.0.iter().map(move |&unit| if is_big { [0, unit] } else { [unit, 0] })
    }

    /// Its offset in `bytes`, which start on a code unit.
    fn find(self, bytes: &[u8]) -> Option<usize> {
        if self.1.width() == 1 {
            return memchr::memmem::find(bytes, self.0);
        }
        let mut runs = bytes.as_chunks().0.windows(self.0.len());
        runs.position(|run| run.iter().copied().eq(self.pairs())).map(|index| index * 2)
    }
}

pub fn read_ended<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    ending: Ending,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let len = scan(reader, ending)?;
    let value = window::read_window(reader, len as u64, false, body)?;
    reader.take(ending.len())?;
    Ok(value)
}

fn scan<S: Source>(reader: &mut Reader<'_, S>, ending: Ending) -> Result<usize> {
    let (width, mut from) = (ending.1.width(), 0);
    loop {
        let bytes = reader.available();
        if let Some(offset) = ending.for_text(bytes).find(&bytes[from..]) {
            return Ok(from + offset);
        }
        // The terminator may have begun in what is at hand.
        let whole = bytes.len() - bytes.len() % width;
        from = (whole + width).saturating_sub(ending.len());
        if !S::STREAMS || !reader.fill(whole + width)? {
            return terminator::unterminated(reader, whole, width, false).map(|span| span.len);
        }
    }
}

pub fn write_ended<'a>(
    writer: &mut Writer<'a>,
    ending: Ending,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let start = writer.position();
    writer.hold();
    let len = writer.in_window(u64::MAX, body)?.len;
    match ending.1.width() {
        1 => writer.put(ending.0)?,
        _ => ending.pairs().try_for_each(|pair| writer.put_array(pair))?,
    }
    writer.release();
    writer.seen.unchecked |= writer.output.counts();
    let end = writer.position();
    match writer.output.written(start, end).and_then(|bytes| ending.find(bytes)) {
        Some(offset) if (offset as u64) < len => Err(ends_early(offset)),
        _ => Ok(()),
    }
}

#[cold]
fn ends_early(offset: usize) -> Error {
    let text = format_args!("the terminator would be found at byte {offset} of the value");
    Error::new(ErrorKind::Inconsistent, text)
}
