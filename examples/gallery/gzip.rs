//! gzip (RFC 1952).

use binform::{
    BinRead, BinWrite, Kept,
    checksum::{Crc32, map},
    transform::Deflate,
};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Gzip {
    #[rest]
    #[check(matches!(members.first(), Some(Part::Member(_))), "there is no member")]
    pub members: Vec<Part>,
}

/// A member, or the zeros that fill the last block of a tape.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[untagged]
pub enum Part {
    Member(Member),
    #[magic(0_u8)]
    Zeros(
        #[rest]
        #[each(check(_0 == 0, "only zeros may follow the last member"))]
        Vec<u8>,
    ),
}

const FHCRC: u8 = 1 << 1;
const FEXTRA: u8 = 1 << 2;
const FNAME: u8 = 1 << 3;
const FCOMMENT: u8 = 1 << 4;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(little)]
pub struct Member {
    #[magic(b"\x1F\x8B")]
    #[check(method == 8, "the method is not deflate")]
    pub method: u8,
    #[auto]
    #[check(flags < 1 << 5, "a reserved flag is set")]
    pub flags: u8,
    pub modified: u32,
    pub extra_flags: u8,
    pub system: u8,
    #[when(flags & FEXTRA != 0)]
    #[size_prefix(u16)]
    pub extra: Option<Vec<u8>>,
    #[when(flags & FNAME != 0)]
    #[nul_terminated]
    #[encoding(latin1)]
    pub name: Option<String>,
    #[when(flags & FCOMMENT != 0)]
    #[nul_terminated]
    #[encoding(latin1)]
    pub comment: Option<String>,
    #[when(flags & FHCRC != 0)]
    #[checksum(map(Crc32, |crc| crc as u16), method..=comment)]
    pub header_crc: Option<u16>,
    #[transform(Deflate)]
    pub content: Kept<Vec<u8>>,
    #[checksum(Crc32, content, decoded)]
    pub crc: u32,
    /// Modulo 2³².
    #[auto(size = content.len() as u32)]
    pub size: u32,
}

/// Appends `text` to the content, which ends in the last member.
pub fn edit(gzip: &mut Gzip, text: &str) -> Result<(), &'static str> {
    for part in gzip.members.iter_mut().rev() {
        if let Part::Member(member) = part {
            member.content.extend(text.bytes());
            return Ok(());
        }
    }
    Err("there is no member")
}
