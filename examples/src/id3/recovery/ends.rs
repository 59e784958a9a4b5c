//! Finding the tags at the end of a file, from the last backwards.

use binform::{Ahead, BinRead, Syncsafe};

use crate::common::search::ends_with;

/// The length of an ID3v2 header or footer.
const HEADER_LEN: u64 = 10;
/// The lengths of an ID3v1 tag. Some taggers leave out a year that they lack.
const V1_LENS: [u64; 5] = [128, 127, 126, 125, 124];
/// An APE tag and a Lyrics3 tag, and some repeats.
const MAX_FOREIGN_TAGS: usize = 8;

/// The lengths of the parts that end a file, in their order. Any ID3v1 tag takes the rest.
pub(in super::super) struct Ends {
    pub audio: u64,
    pub appended: u64,
    pub foreign: u64,
}

impl Ends {
    pub fn of(file: Ahead<'_>) -> Self {
        let len = file.len();
        let foreign = |end| ape(file, end).or_else(|| lyrics(file, end));
        // Only three letters mark an ID3v1 tag, so a tag that proves itself comes first.
        let is_other = foreign(len).or_else(|| appended(file, len)).is_some();
        let foreign_end = v1(file, len).filter(|_| !is_other).unwrap_or(len);
        let starts = std::iter::successors(foreign(foreign_end), |&end| foreign(end));
        let appended_end = starts.take(MAX_FOREIGN_TAGS).last().unwrap_or(foreign_end);
        let audio = appended(file, appended_end).unwrap_or(appended_end);
        Self { audio, appended: appended_end - audio, foreign: foreign_end - appended_end }
    }
}

/// The `N` bytes before `end`.
fn last<const N: usize>(file: Ahead<'_>, end: u64) -> Option<[u8; N]> {
    file.skip(end.checked_sub(N as u64)?)?.first()
}

/// Where an ID3v1 tag begins that stops at `end`. The functions below say the same of other tags.
fn v1(file: Ahead<'_>, end: u64) -> Option<u64> {
    let mut starts = V1_LENS.into_iter().filter_map(|len| end.checked_sub(len));
    starts.find(|start| {
        ends_with(file, start + 3, b"TAG") && !ends_with(file, start + 5, b"APETAGEX")
    })
}

fn appended(file: Ahead<'_>, end: u64) -> Option<u64> {
    let footer @ [b'3', b'D', b'I', 4, _, flags, ..] = last::<10>(file, end)? else { return None };
    let size = Syncsafe::from_bytes(&footer[6..]).ok()?.get();
    let start = end.checked_sub(u64::from(size) + 2 * HEADER_LEN)?;
    let header = file.skip(start)?.first::<10>()?;
    (flags & 0x10 != 0 && header.starts_with(b"ID3") && header[3..] == footer[3..]).then_some(start)
}

#[derive(BinRead)]
#[magic(b"APETAGEX")]
#[endian(little)]
struct ApeFooter {
    /// Of the items and the footer. It follows the version.
    #[pad_before(4)]
    size: u32,
    /// It follows the number of items.
    #[pad_before(4)]
    #[pad_after(8)]
    flags: u32,
}

fn ape(file: Ahead<'_>, end: u64) -> Option<u64> {
    const HAS_HEADER: u32 = 1 << 31;
    let footer = ApeFooter::from_bytes(&last::<32>(file, end)?).ok()?;
    let items = end.checked_sub(footer.size.max(32).into())?;
    let has_header =
        footer.flags & HAS_HEADER != 0 && ends_with(file, items.saturating_sub(24), b"APETAGEX");
    Some(if has_header { items - 32 } else { items })
}

/// Lyrics3 version 2 ends with its size in six digits, and a magic.
fn lyrics(file: Ahead<'_>, end: u64) -> Option<u64> {
    let footer = last::<15>(file, end)?;
    let size: u64 = str::from_utf8(footer.strip_suffix(b"LYRICS200")?).ok()?.parse().ok()?;
    end.checked_sub(size + 15).filter(|start| ends_with(file, start + 11, b"LYRICSBEGIN"))
}
