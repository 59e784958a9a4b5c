//! The signature and the chunks.

use binform::{BinRead, BinWrite, checksum::Crc32};

use super::{Ancillary, ColourType, CompressedText, Header, Text};

/// A PNG file.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Png<'a> {
    #[magic(b"\x89PNG\r\n\x1A\n")]
    #[until(|chunk| chunk.body == Body::End)]
    #[check(header(&chunks).is_some(), "the first chunk is not IHDR")]
    #[check(!lacks_palette(&chunks), "the image has indexed colour, but no PLTE chunk")]
    #[check(chunks.iter().any(is_data), "there is no IDAT chunk")]
    pub chunks: Vec<Chunk<'a>>,
    /// Bytes after IEND.
    #[rest]
    pub trailing: &'a [u8],
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(big)]
pub struct Chunk<'a> {
    #[auto]
    pub length: u32,
    #[auto]
    #[check(kind.iter().all(u8::is_ascii_alphabetic), "a chunk's type is four letters")]
    pub kind: [u8; 4],
    #[size(length)]
    #[tag_from(kind)]
    pub body: Body<'a>,
    #[checksum(Crc32, kind..=body)]
    pub crc: u32,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type([u8; 4])]
pub enum Body<'a> {
    #[tag(b"IHDR")]
    Header(Header),
    #[tag(b"PLTE")]
    Palette {
        /// Red, green and blue.
        #[rest]
        #[check(matches!(colours.len(), 1..=256), "a palette has 1 to 256 colours")]
        colours: Vec<[u8; 3]>,
    },
    #[tag(b"IDAT")]
    Data(#[rest] &'a [u8]),
    #[tag(b"IEND")]
    End,
    #[tag(b"tEXt")]
    Text(Ancillary<'a, Text<'a>>),
    #[tag(b"zTXt")]
    CompressedText(Ancillary<'a, CompressedText<'a>>),
    #[other]
    Unknown([u8; 4], #[rest] &'a [u8]),
}

impl Png<'_> {
    /// The IHDR chunk, which every `Png` that was read has.
    pub fn header(&self) -> Option<&Header> {
        header(&self.chunks)
    }
}

impl<'a> From<Body<'a>> for Chunk<'a> {
    /// The length, type and CRC are filled in when it is written.
    fn from(body: Body<'a>) -> Self {
        Self { length: 0, kind: [0; 4], body, crc: 0 }
    }
}

fn header<'c>(chunks: &'c [Chunk<'_>]) -> Option<&'c Header> {
    if let Body::Header(header) = &chunks.first()?.body { Some(header) } else { None }
}

fn is_data(chunk: &Chunk<'_>) -> bool {
    matches!(chunk.body, Body::Data(_))
}

fn lacks_palette(chunks: &[Chunk<'_>]) -> bool {
    header(chunks).is_some_and(|header| header.colour_type == ColourType::Indexed)
        && !chunks.iter().any(|chunk| matches!(chunk.body, Body::Palette { .. }))
}
