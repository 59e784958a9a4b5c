//! The `fmt ` chunk: `WAVEFORMAT`, and the three structures that extend it in turn.

use binform::{BinRead, BinWrite};

const PCM: u16 = 0x0001;
const IEEE_FLOAT: u16 = 0x0003;
const A_LAW: u16 = 0x0006;
const MU_LAW: u16 = 0x0007;
pub(super) const EXTENSIBLE: u16 = 0xFFFE;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Format<'a> {
    pub format_tag: u16,
    pub channels: u16,
    pub sample_rate: u32,
    pub bytes_per_second: u32,
    pub block_align: u16,
    #[rest]
    pub bits_per_sample: Option<u16>,
    #[rest]
    #[args(format_tag = format_tag)]
    pub extension: Option<Extension<'a>>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(format_tag: u16)]
#[untagged]
pub enum Extension<'a> {
    Extensible(#[check(format_tag == EXTENSIBLE)] Extensible<'a>),
    /// A size, and fields that depend on the format.
    Other(#[rest] &'a [u8]),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Extensible<'a> {
    /// It should be 22 or more. The chunk's size is what counts.
    pub size: u16,
    pub valid_bits_per_sample: u16,
    pub channel_mask: u32,
    pub sub_format: Guid,
    #[rest]
    pub extra: &'a [u8],
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
pub struct Guid(pub u32, pub u16, pub u16, pub [u8; 8]);

impl<'a> Format<'a> {
    pub fn extensible(&self) -> Option<&Extensible<'a>> {
        match &self.extension {
            Some(Extension::Extensible(extensible)) => Some(extensible),
            _ => None,
        }
    }

    /// The name of the encoding, if it is one in which a block is one sample of each channel.
    pub fn plain_encoding(&self) -> Option<&'static str> {
        // The GUID of a format that has a tag begins with that tag.
        let tag = self.extensible().map_or(Ok(self.format_tag), |e| e.sub_format.0.try_into());
        match tag.ok()? {
            PCM => Some("PCM"),
            IEEE_FLOAT => Some("IEEE float"),
            A_LAW => Some("A-law"),
            MU_LAW => Some("mu-law"),
            _ => None,
        }
    }
}
