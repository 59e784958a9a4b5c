//! The extended header of versions 2.3 and 2.4.

use std::borrow::Cow;

use binform::{BinRead, BinWrite, Syncsafe};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(version: u8)]
pub struct ExtendedHeader<'a> {
    /// Counts itself since version 2.4.
    #[auto]
    pub size: Syncsafe,
    #[size(if version < 4 { size } else { size - 4 })]
    #[args(version)]
    pub fields: ExtendedFields<'a>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(version: u8)]
#[untagged]
pub enum ExtendedFields<'a> {
    #[check(version == 3)]
    V3(#[rest(leave = 0)] ExtendedV3),
    #[check(version == 4)]
    V4(#[rest(leave = 0)] ExtendedV4),
    Undecoded(#[rest] Cow<'a, [u8]>),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct ExtendedV3 {
    pub flags: u16,
    pub padding_size: u32,
    /// Of the frames, before unsynchronisation.
    #[rest]
    pub crc: Option<u32>,
}

/// Each field follows its length.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct ExtendedV4 {
    #[auto]
    #[magic(1_u8)]
    pub flags: u8,
    #[when(flags & 0x40 != 0)]
    #[magic(0_u8)]
    pub is_update: Option<()>,
    /// Of the frames and the padding, in groups of seven bits.
    #[when(flags & 0x20 != 0)]
    #[magic(5_u8)]
    pub crc: Option<[u8; 5]>,
    #[when(flags & 0x10 != 0)]
    #[magic(1_u8)]
    pub restrictions: Option<u8>,
}
