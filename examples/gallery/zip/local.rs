//! What an entry points to: a header that repeats the directory's, and the content.

use binform::{
    BinRead, BinWrite, Lazy,
    checksum::{Checksum, Crc32},
    transform::Deflate,
};

use super::{
    UTF8, WIDE_32,
    entry::{Extras, Summary, Widths},
};

const ENCRYPTED: u16 = 1;
/// The CRC and the sizes follow the content, and the header may have zeros for them.
const DEFERRED: u16 = 1 << 3;

/// The directory has the last word, so nothing that is repeated here is verified.
#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[params(listed_name: Vec<u8>, listed: (u16, u16), summary: Summary)]
#[magic(b"PK\x03\x04")]
pub struct Local {
    pub needs: u16,
    #[auto(flags = flags & !UTF8 | listed.1 & UTF8, verify = false)]
    pub flags: u16,
    #[auto(method = listed.0, verify = false)]
    pub method: u16,
    pub modified: u32,
    #[auto(crc = repeat(crc.into(), summary.crc.into(), flags), verify = false)]
    pub crc: u32,
    #[auto(packed = repeat_narrow(packed, summary.packed, flags), verify = false)]
    pub packed: u32,
    #[auto(size = repeat_narrow(size, summary.size, flags), verify = false)]
    pub size: u32,
    #[auto]
    pub name_len: u16,
    #[auto]
    pub extras_len: u16,
    #[auto(name = listed_name.clone(), verify = false)]
    #[size(name_len)]
    pub name: Vec<u8>,
    #[auto(extras.wide.size = repeat_wide(size, extras.wide.size, summary.size, flags), verify = false)]
    #[auto(extras.wide.packed = repeat_wide(packed, extras.wide.packed, summary.packed, flags), verify = false)]
    #[size(extras_len)]
    #[args(widths = Widths::of(size, packed, 0))]
    pub extras: Extras,
    #[size(summary.packed)]
    #[args(coding = Coding::of(listed.0, listed.1), summary = summary)]
    pub content: Lazy<Content>,
    #[when(flags & DEFERRED != 0)]
    #[args(
        summary = summary,
        is_wide = Widths::of(size, packed, 0).any()
            || extras.after.starts_with(&[1, 0])
            || summary.size.max(summary.packed) >= WIDE_32.into(),
    )]
    pub descriptor: Option<Descriptor>,
}

/// What the header stores for `value`, where it `held` something.
fn repeat(held: u64, value: u64, flags: u16) -> u64 {
    if flags & DEFERRED != 0 && held == 0 { 0 } else { value }
}

fn repeat_narrow(held: u32, value: u64, flags: u16) -> u64 {
    if held == WIDE_32 { held.into() } else { repeat(held.into(), value, flags) }
}

fn repeat_wide(narrow: u32, held: u64, value: u64, flags: u16) -> u64 {
    if narrow == WIDE_32 { repeat(held, value, flags) } else { 0 }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coding {
    Stored,
    Deflated,
    /// Encrypted, or packed in another way. The content is the bytes as they are stored.
    Opaque,
}

impl Coding {
    pub fn of(method: u16, flags: u16) -> Self {
        match (method, flags & ENCRYPTED) {
            (0, 0) => Self::Stored,
            (8, 0) => Self::Deflated,
            _ => Self::Opaque,
        }
    }
}

#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[params(coding: Coding, summary: Summary)]
pub struct Content(
    #[rest]
    #[transform((coding == Coding::Deflated).then_some(Deflate))]
    #[check(coding == Coding::Opaque || _0.len() as u64 == summary.size, "the size is wrong")]
    #[check(coding == Coding::Opaque || crc32(&_0) == summary.crc, "the CRC is wrong")]
    pub Vec<u8>,
);

pub(super) fn crc32(bytes: &[u8]) -> u32 {
    let mut state = Crc32.start();
    Crc32.update(&mut state, bytes);
    Crc32.finish(state)
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(summary: Summary, is_wide: bool)]
#[untagged]
pub enum Descriptor {
    #[magic(b"PK\x07\x08")]
    Signed(#[args(summary = summary, is_wide = is_wide)] Sums),
    Bare(#[args(summary = summary, is_wide = is_wide)] Sums),
}

#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[params(summary: Summary, is_wide: bool)]
pub struct Sums {
    #[auto(crc = summary.crc, verify = false)]
    pub crc: u32,
    /// The packed size, and then the other.
    #[auto(narrow = [summary.packed as u32, summary.size as u32], verify = false)]
    #[when(!is_wide, default = [0; 2])]
    pub narrow: [u32; 2],
    #[auto(wide = [summary.packed, summary.size], verify = false)]
    #[when(is_wide, default = [0; 2])]
    pub wide: [u64; 2],
}
