//! The extended header of versions 2.3 and 2.4.

use std::borrow::Cow;

use binform::{BinRead, BinWrite, Syncsafe};

use crate::common::End;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(version: u8)]
pub struct ExtendedHeader<'a> {
    /// Counts itself since version 2.4.
    #[auto]
    pub size: Syncsafe,
    #[size(size - own_len(version))]
    #[args(version = version)]
    pub fields: ExtendedFields<'a>,
}

fn own_len(version: u8) -> u8 {
    if version < 4 { 0 } else { 4 }
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(version: u8)]
#[untagged]
pub enum ExtendedFields<'a> {
    #[check(version == 3)]
    V3 {
        flags: u16,
        padding_size: u32,
        /// Of the frames, before unsynchronisation.
        #[rest]
        crc: Option<u32>,
        end: End,
    },
    #[check(version == 4)]
    #[magic(1_u8)]
    V4 {
        flags: u8,
        #[when(flags & 0x40 != 0)]
        #[magic(0_u8)]
        is_update: Option<()>,
        /// Of the frames and the padding, in groups of seven bits.
        #[when(flags & 0x20 != 0)]
        #[magic(5_u8)]
        crc: Option<[u8; 5]>,
        #[when(flags & 0x10 != 0)]
        #[magic(1_u8)]
        restrictions: Option<u8>,
        end: End,
    },
    Undecoded(#[rest] Cow<'a, [u8]>),
}
