//! Telling what a tagger wrote from what its flags and sizes claim.

use binform::{BinRead, Result, Syncsafe};

use super::{Format, Id, SizeForm, Sizing};
use crate::common::end_of_list;

/// How far the tag whose size lies ahead reaches past the end of the file.
pub(super) fn missing_from_tag(ahead: &[u8]) -> Result<u32> {
    // A size that cannot be read is left for its own field to report.
    Ok(Syncsafe::from_prefix(ahead).map_or(0, |(size, rest)| overrun(size.get(), rest)))
}

/// An extended header begins with a small size, where a frame has letters and padding has zeros.
pub(super) fn is_extended_header(ahead: &[u8]) -> bool {
    matches!(ahead, [0, 0, high, low, ..] if high | low != 0)
}

/// Compression requires a data length. Some taggers omit its flag, and some the length itself.
#[inline]
pub(super) fn has_data_length(ahead: &[u8], format: Format) -> bool {
    const ZLIB_HEADER: u8 = 0x78;
    if format.compressed { ahead.first() != Some(&ZLIB_HEADER) } else { format.has_length }
}

/// How to take the size of the frame ahead. Padding and junk end the list of frames.
#[inline]
pub(super) fn sizing(ahead: &[u8], version: u8) -> Result<Sizing> {
    let header = Header::at(ahead, version).ok_or_else(end_of_list)?;
    let (form, size) = match header.syncsafe() {
        _ if version < 4 => (SizeForm::of(version), header.size),
        Some(size) if size == header.size || !header.is_plain(size) => (SizeForm::Syncsafe, size),
        _ => (SizeForm::FourBytes, header.size),
    };
    // A frame with a garbled id is passed over if a sound one follows it.
    let leads_on = || header.after(size).is_some_and(|after| begins_frame(after, version));
    if header.id.is_valid() || (header.id != Id([0; 3], 0) && leads_on()) {
        Ok(Sizing { form, missing: overrun(size, header.rest) })
    } else {
        Err(end_of_list())
    }
}

/// What may be a frame's header.
struct Header<'a> {
    id: Id,
    /// As a plain number.
    size: u32,
    rest: &'a [u8],
}

impl<'a> Header<'a> {
    #[inline]
    fn at(bytes: &'a [u8], version: u8) -> Option<Self> {
        let (id, size, rest) = if version == 2 {
            let (&[a, b, c, size @ ..], rest) = bytes.split_first_chunk::<6>()?;
            (Id([a, b, c], 0), [0, size[0], size[1], size[2]], rest)
        } else {
            let (&[a, b, c, d, size @ .., _, _], rest) = bytes.split_first_chunk::<10>()?;
            (Id([a, b, c], d), size, rest)
        };
        Some(Self { id, size: u32::from_be_bytes(size), rest })
    }

    #[inline]
    fn syncsafe(&self) -> Option<u32> {
        let groups = self.size.to_be_bytes();
        let size = groups.iter().fold(0, |size, &group| size << 7 | u32::from(group));
        groups.is_ascii().then_some(size)
    }

    #[inline]
    fn after(&self, size: u32) -> Option<&'a [u8]> {
        self.rest.get(size as usize..)
    }

    /// Whether a version 2.4 size that could be `syncsafe` is a plain number after all, as early
    /// iTunes wrote it. It is if only that reading leads to a frame, or to where content stops.
    fn is_plain(&self, syncsafe: u32) -> bool {
        let Some((body, after)) = self.rest.split_at_checked(self.size as usize) else {
            return false;
        };
        let content_stops = !body.ends_with(&[0; 8]) && after.iter().take(8).all(|&byte| byte == 0);
        !self.after(syncsafe).is_some_and(|after| begins_frame(after, 4))
            && (begins_frame(after, 4) || content_stops)
    }
}

/// Whether `bytes` begin with a valid id and a size that they can satisfy.
fn begins_frame(bytes: &[u8], version: u8) -> bool {
    Header::at(bytes, version).is_some_and(|header| {
        let least = header.syncsafe().filter(|_| version == 4).unwrap_or(header.size);
        header.id.is_valid() && header.after(least).is_some()
    })
}

#[inline]
fn overrun(size: u32, rest: &[u8]) -> u32 {
    size.saturating_sub(rest.len().try_into().unwrap_or(u32::MAX))
}
