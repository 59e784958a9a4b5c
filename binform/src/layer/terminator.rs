//! Finding where a run of code units ends, and ending one.

use crate::{Endian, Error, ErrorKind, Reader, Result, Source, Writer, base::end::End};

/// A terminator as bytes, in a code unit of any width.
#[derive(Clone, Copy)]
pub(crate) struct Terminator {
    pub(crate) value: u16,
    pub(crate) width: usize,
    pub(crate) endian: Endian,
}

impl Terminator {
    /// Its offset in `bytes`, which start on a code unit.
    #[inline]
    pub(crate) fn find(self, bytes: &[u8]) -> Option<usize> {
        if self.width == 1 {
            return find_byte(u8::try_from(self.value).ok()?, bytes);
        }
        let index = match self.width {
            2 => bytes.as_chunks().0.iter().position(|unit| *unit == self.pair())?,
            width => {
                bytes.chunks_exact(width).position(|unit| unit.iter().all(|&byte| byte == 0))?
            }
        };
        Some(index * self.width)
    }

    #[inline]
    fn pair(self) -> [u8; 2] {
        match self.endian {
            Endian::Little => self.value.to_le_bytes(),
            Endian::Big => self.value.to_be_bytes(),
        }
    }

    /// Writes it, unless it is `optional` and the window has no room for it.
    #[inline]
    pub(crate) fn write(self, writer: &mut Writer<'_>, optional: bool) -> Result<()> {
        if optional && writer.position() + self.width as u64 > writer.window.end {
            return Ok(());
        }
        match (self.width, u8::try_from(self.value)) {
            (1, Ok(byte)) => writer.put_array([byte]),
            (1, Err(_)) => Err(Error::of(ErrorKind::DoesNotFit, "the terminator is not a byte")),
            (2, _) => writer.put_array(self.pair()),
            (width, _) => writer.repeat(0, width as u64),
        }
    }
}

/// Most strings are short, and for those a word at a time costs less than a call.
#[inline]
fn find_byte(byte: u8, bytes: &[u8]) -> Option<usize> {
    const ONES: u128 = u128::from_ne_bytes([1; 16]);
    let mut searched = 0;
    while searched < 32
        && let Some(word) = bytes.get(searched..)?.first_chunk()
    {
        // The lowest bit that this sets lies in the first byte that is equal.
        let word = u128::from_le_bytes(*word) ^ (ONES * u128::from(byte));
        let found = word.wrapping_sub(ONES) & !word & ONES << 7;
        if found != 0 {
            return Some(searched + found.trailing_zeros() as usize / 8);
        }
        searched += 16;
    }
    memchr::memchr(byte, bytes.get(searched..)?).map(|index| searched + index)
}

/// The bytes of a string or blob at the cursor, all of which are available.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) len: usize,
    /// The terminator or padding after them.
    pub(crate) trailer: usize,
}

/// Finds the end of a run of code units that are `width` bytes wide.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn measure<S: Source>(
    reader: &mut Reader<'_, S>,
    end: End,
    width: usize,
    endian: Endian,
) -> Result<Span> {
    let len = match end {
        End::Count(count) => reader.require(count.saturating_mul(width as u64))?,
        End::Unit { value, optional } => {
            return scan(reader, Terminator { value, width, endian }, optional);
        }
        End::Rest | End::Padded(_) => require_rest(reader)?,
    };
    Ok(Span { len, trailer: 0 })
}

#[inline]
fn require_rest<S: Source>(reader: &mut Reader<'_, S>) -> Result<usize> {
    if !reader.window.is_open() {
        return reader.require(reader.window.end - reader.position());
    }
    if S::STREAMS {
        reader.fill(usize::MAX)?;
    }
    Ok(reader.available().len())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn scan<S: Source>(
    reader: &mut Reader<'_, S>,
    terminator: Terminator,
    optional: bool,
) -> Result<Span> {
    let (width, mut searched) = (terminator.width, 0);
    loop {
        let bytes = reader.available();
        if let Some(offset) = terminator.find(&bytes[searched..]) {
            return Ok(Span { len: searched + offset, trailer: width });
        }
        searched = bytes.len() - bytes.len() % width;
        if !S::STREAMS || !reader.fill(searched + width)? {
            return unterminated(reader, searched, width, optional);
        }
    }
}

#[inline]
pub(super) fn unterminated<S: Source>(
    reader: &mut Reader<'_, S>,
    searched: usize,
    width: usize,
    optional: bool,
) -> Result<Span> {
    let (start, len, window) = (reader.position(), reader.available().len(), reader.window);
    if optional && (window.is_open() || start + len as u64 == window.end) {
        // Part of a code unit is padding if it is zero.
        let odd =
            reader.available()[searched..].iter().rev().take_while(|&&byte| byte == 0).count();
        return Ok(Span { len: len - odd, trailer: odd });
    }
    // Moving over what was searched makes an `#[untagged]` enum pay for the search.
    reader.consume(len);
    let needed = start + (searched + width) as u64;
    Err(if start + len as u64 == window.end || (needed > window.end && !optional) {
        Error::of(ErrorKind::WindowEnd, "the window ends before the terminator")
    } else {
        Error::of(ErrorKind::UnexpectedEnd, "the input ends before the terminator")
    })
}

/// Rules `byte` out of a short string with two overlapping words, which costs less than a call.
#[inline]
fn may_hold(bytes: &[u8], byte: u8) -> bool {
    #[inline]
    fn in_ends<const N: usize>(bytes: &[u8], byte: u8) -> bool {
        let holds = |end: Option<&[u8; N]>| {
            end.is_some_and(|end| end.iter().fold(false, |any, &b| any | (b == byte)))
        };
        holds(bytes.first_chunk()) | holds(bytes.last_chunk())
    }

    match bytes.len() {
        4..8 => in_ends::<4>(bytes, byte),
        8..16 => in_ends::<8>(bytes, byte),
        16..=32 => in_ends::<16>(bytes, byte),
        _ => true,
    }
}

/// Writes a blob, and what ends it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn write_bytes(bytes: &[u8], writer: &mut Writer<'_>, end: End) -> Result<()> {
    if let End::Unit { value, optional } = end {
        return write_terminated(bytes, writer, value, optional);
    }
    writer.put(bytes)?;
    if let End::Rest | End::Padded(_) = end {
        writer.take_the_rest(0);
    }
    Ok(())
}

#[inline]
fn write_terminated(
    bytes: &[u8],
    writer: &mut Writer<'_>,
    value: u16,
    optional: bool,
) -> Result<()> {
    writer.put(bytes)?;
    let terminator = Terminator { value, width: 1, endian: Endian::Little };
    if may_hold(bytes, value as u8)
        && let Some(index) = terminator.find(bytes)
    {
        return Err(holds_terminator(value, index));
    }
    terminator.write(writer, optional)
}

#[cold]
pub(crate) fn holds_terminator(value: u16, offset: usize) -> Error {
    let name = if value == 0 { "a NUL" } else { "its terminator" };
    let text = format_args!("the value holds {name} at byte {offset}, so it would end there");
    Error::new(ErrorKind::Inconsistent, text)
}
