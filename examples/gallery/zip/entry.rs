//! An entry of the central directory.

use binform::{
    BinRead, BinWrite, Lazy, Result,
    transform::{Deflate, Transform},
};

use super::{
    WIDE_32,
    local::{Coding, Local, crc32},
};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[magic(b"PK\x01\x02")]
pub struct Entry {
    pub made_by: u16,
    pub needs: u16,
    pub flags: u16,
    pub method: u16,
    pub modified: u32,
    #[auto(crc = summary.crc)]
    pub crc: u32,
    #[auto(packed_32 = if widths.packed { WIDE_32.into() } else { summary.packed })]
    pub packed_32: u32,
    #[auto(size_32 = if widths.size { WIDE_32.into() } else { summary.size })]
    pub size_32: u32,
    #[auto]
    pub name_len: u16,
    #[auto]
    pub extras_len: u16,
    #[auto]
    pub comment_len: u16,
    pub disk: u16,
    pub internal_attributes: u16,
    pub external_attributes: u32,
    #[auto(offset_32 = if widths.offset { WIDE_32.into() } else { offset })]
    pub offset_32: u32,
    /// Set a member for a number that may reach 4 GiB.
    #[auto(widths = widths)]
    #[skip(Widths::of(size_32, packed_32, offset_32))]
    pub widths: Widths,
    /// In UTF-8 if bit 11 of the flags says so, and else in code page 437.
    #[size(name_len)]
    pub name: Vec<u8>,
    #[auto(extras.wide.size = if widths.size { summary.size } else { 0 })]
    #[auto(extras.wide.packed = if widths.packed { summary.packed } else { 0 })]
    #[auto(extras.wide.offset = if widths.offset { offset } else { 0 })]
    #[size(extras_len)]
    #[args(widths = widths)]
    pub extras: Extras,
    #[size(comment_len)]
    pub comment: Vec<u8>,
    #[auto(summary = summary.after(local.changed(), Coding::of(method, flags))?, verify = false)]
    #[skip(Summary {
        crc,
        packed: if widths.packed { extras.wide.packed } else { packed_32.into() },
        size: if widths.size { extras.wide.size } else { size_32.into() },
    })]
    pub summary: Summary,
    #[auto]
    #[skip(if widths.offset { extras.wide.offset } else { offset_32.into() })]
    pub offset: u64,
    #[at(offset)]
    #[args(listed_name = name.clone(), listed = (method, flags), summary = summary)]
    pub local: Lazy<Local>,
}

/// What the directory says about an entry's content.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Summary {
    pub crc: u32,
    pub packed: u64,
    pub size: u64,
}

impl Summary {
    /// The same, unless the content has been changed.
    fn after(self, local: Option<&Local>, coding: Coding) -> Result<Self> {
        let Some(content) = local.and_then(|local| local.content.changed()) else {
            return Ok(self);
        };
        let (crc, size) = (crc32(&content.0), content.0.len() as u64);
        Ok(match coding {
            Coding::Stored => Self { crc, packed: size, size },
            Coding::Deflated => {
                Self { crc, packed: Deflate.encode(&content.0)?.len() as u64, size }
            }
            Coding::Opaque => Self { packed: size, ..self },
        })
    }
}

/// Which numbers the ZIP64 field has.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Widths {
    pub size: bool,
    pub packed: bool,
    pub offset: bool,
}

impl Widths {
    pub(super) fn of(size: u32, packed: u32, offset: u32) -> Self {
        Self { size: size == WIDE_32, packed: packed == WIDE_32, offset: offset == WIDE_32 }
    }

    pub(super) fn any(self) -> bool {
        self != Self::default()
    }
}

#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[params(widths: Widths)]
pub struct Extras {
    #[while_valid]
    pub before: Vec<Extra>,
    #[when(widths.any(), default = Wide::default())]
    #[magic(1_u16)]
    #[size_prefix(u16)]
    #[args(widths = widths)]
    pub wide: Wide,
    /// The later fields, or padding.
    #[rest]
    pub after: Vec<u8>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Extra {
    #[check(id != 1, "this is the ZIP64 field")]
    pub id: u16,
    #[len_prefix(u16)]
    pub data: Vec<u8>,
}

/// The ZIP64 field.
#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[params(widths: Widths)]
pub struct Wide {
    #[when(widths.size, default = 0)]
    pub size: u64,
    #[when(widths.packed, default = 0)]
    pub packed: u64,
    #[when(widths.offset, default = 0)]
    pub offset: u64,
    #[rest]
    pub rest: Vec<u8>,
}
