//! The `fmt ` chunk: `WAVEFORMAT`, and the three structures that extend it in turn.

use binform::{BinRead, BinWrite};

const PCM: u16 = 0x0001;
const IEEE_FLOAT: u16 = 0x0003;
const A_LAW: u16 = 0x0006;
const MU_LAW: u16 = 0x0007;
pub(super) const EXTENSIBLE: u16 = 0xFFFE;

/// The GUID of a format that has a tag is that tag and then these fields.
const TAGGED: (u16, u16, [u8; 8]) = (0x0000, 0x0010, *b"\x80\x00\x00\xAA\x00\x38\x9B\x71");
/// The same for Ambisonic B-format.
const AMBISONIC: (u16, u16, [u8; 8]) = (0x0721, 0x11D3, *b"\x86\x44\xC8\xC1\xCA\x00\x00\x00");

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Format {
    pub format_tag: u16,
    pub channels: u16,
    pub sample_rate: u32,
    pub bytes_per_second: u32,
    pub block_align: u16,
    #[rest]
    pub bits_per_sample: Option<u16>,
    #[rest]
    #[args(format_tag = format_tag)]
    pub extension: Option<Extension>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(format_tag: u16)]
#[untagged]
pub enum Extension {
    Extensible(#[check(format_tag == EXTENSIBLE)] Extensible),
    /// A size, and fields that depend on the format.
    Other(#[rest] Vec<u8>),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Extensible {
    /// It should be 22 or more. The chunk's size is what counts.
    pub size: u16,
    pub valid_bits_per_sample: u16,
    pub channel_mask: u32,
    pub sub_format: Guid,
    #[rest]
    pub extra: Vec<u8>,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
pub struct Guid(pub u32, pub u16, pub u16, pub [u8; 8]);

impl Guid {
    /// The format tag that it stands for, if any.
    pub fn tag(self) -> Option<u16> {
        let Self(tag, second, third, last) = self;
        tag.try_into().ok().filter(|_| matches!((second, third, last), TAGGED | AMBISONIC))
    }
}

impl Format {
    pub fn extensible(&self) -> Option<&Extensible> {
        match &self.extension {
            Some(Extension::Extensible(extensible)) => Some(extensible),
            _ => None,
        }
    }

    /// The name of the encoding, if it is one in which a block is one sample of each channel.
    pub fn plain_encoding(&self) -> Option<&'static str> {
        match self.extensible().map_or(Some(self.format_tag), |fields| fields.sub_format.tag())? {
            PCM => Some("PCM"),
            IEEE_FLOAT => Some("IEEE float"),
            A_LAW => Some("A-law"),
            MU_LAW => Some("mu-law"),
            _ => None,
        }
    }
}
