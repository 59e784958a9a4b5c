//! TrueType and OpenType fonts: the directory with its checksums, and `head`, `name`, `cmap` and
//! `loca`. Other tables stay bytes.

use binform::{
    BinRead, BinWrite, Encoding, Layout,
    checksum::{WordSum, map},
    encoding_rs::MACINTOSH,
};

const FAMILY: u16 = 1;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(big)]
pub struct Font<'a> {
    #[check(matches!(&version, b"\0\x01\0\0" | b"true" | b"OTTO"), "this is not a single font")]
    pub version: [u8; 4],
    #[auto]
    pub count: u16,
    #[auto(search_range = 16 << count.ilog2())]
    pub search_range: u16,
    #[auto(search_depth = count.ilog2())]
    pub search_depth: u16,
    #[auto(search_rest = count * 16 - search_range)]
    pub search_rest: u16,
    /// In the order of their tags.
    #[count(count)]
    pub tables: Vec<Record<'a>>,
    /// A second look at `loca`, whose form only `head` tells.
    #[auto]
    #[when(find(&tables, b"loca").is_some())]
    #[at(find(&tables, b"loca").map_or(0, |loca| loca.offset), view)]
    #[size(find(&tables, b"loca").map_or(0, |loca| loca.len))]
    #[tag_from(location_format(&tables))]
    pub locations: Option<Locations>,
    #[layout]
    pub layout: Layout,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Record<'a> {
    #[auto]
    pub tag: [u8; 4],
    #[checksum(WordSum, table)]
    pub checksum: u32,
    #[auto]
    pub offset: u32,
    #[auto]
    pub len: u32,
    #[at(offset, align = 4)]
    #[size(len)]
    #[align_after(4)]
    #[tag_from(tag)]
    pub table: Table<'a>,
    #[auto]
    #[at(offset + len, view)]
    #[size(len.next_multiple_of(4) - len)]
    #[check(padding.iter().all(|byte| *byte == 0), "a table's padding is not zeros")]
    pub padding: &'a [u8],
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type([u8; 4])]
pub enum Table<'a> {
    #[tag(b"cmap")]
    CharacterMaps(CharacterMaps),
    #[tag(b"head")]
    Head(Head),
    #[tag(b"name")]
    Names(Names),
    #[other]
    Other([u8; 4], #[rest] &'a [u8]),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Head {
    pub version: [u16; 2],
    pub revision: u32,
    /// Makes the whole font add up to a constant.
    #[checksum(map(WordSum, |sum| 0xB1B0_AFBA_u32.wrapping_sub(sum)), origin)]
    pub adjustment: u32,
    #[magic(0x5F0F_3CF5_u32)]
    pub flags: u16,
    pub units_per_em: u16,
    pub created: i64,
    pub modified: i64,
    pub bounds: [i16; 4],
    pub style: u16,
    pub smallest_size: u16,
    pub direction: i16,
    pub location_format: u16,
    pub glyph_format: u16,
}

/// Where each glyph starts in `glyf`, and where the last one ends.
#[derive(BinRead, Clone, Debug, PartialEq)]
#[tag_type(u16)]
pub enum Locations {
    #[tag(0)]
    Halved(#[rest] Vec<u16>),
    #[tag(1)]
    Whole(#[rest] Vec<u32>),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[origin]
pub struct Names {
    pub version: u16,
    #[auto]
    pub count: u16,
    #[auto]
    pub storage_at: u16,
    #[auto(records[..].len, records[..].offset)]
    #[count(count)]
    pub records: Vec<NameRecord>,
    /// The language tags of version 1.
    #[count(storage_at - stored_offset(languages))]
    pub languages: Vec<u8>,
    #[auto]
    #[rest]
    pub storage: Vec<u8>,
    #[count(count)]
    #[each(
        index = i,
        at(records[i].offset, from = storage),
        size(records[i].len),
        encoding(encoding_of(records[i].platform)),
    )]
    pub strings: Vec<String>,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
pub struct NameRecord {
    pub platform: u16,
    pub encoding: u16,
    pub language: u16,
    pub id: u16,
    pub len: u16,
    pub offset: u16,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct CharacterMaps {
    pub version: u16,
    #[len_prefix(u16)]
    pub maps: Vec<CharacterMap>,
    #[layout]
    #[rest]
    pub layout: Layout,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct CharacterMap {
    pub platform: u16,
    pub encoding: u16,
    #[at_prefix(u32, share)]
    pub subtable: Subtable,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u16)]
pub enum Subtable {
    #[tag(4)]
    Segments {
        #[auto]
        len: u16,
        #[size(len - 4)]
        segments: Segments,
    },
    #[tag(12 | 13)]
    Groups {
        format: u16,
        reserved: u16,
        #[auto(len = 2 + stored_size(reserved..=groups))]
        len: u32,
        language: u32,
        /// The first character, the last, and a glyph.
        #[len_prefix(u32)]
        groups: Vec<[u32; 3]>,
    },
    #[tag(0 | 2 | 6)]
    Short {
        format: u16,
        #[auto]
        len: u16,
        language: u16,
        #[size(len - 6)]
        data: Vec<u8>,
    },
    #[tag(8 | 10)]
    Long {
        format: u16,
        reserved: u16,
        #[auto]
        len: u32,
        language: u32,
        #[size(len - 12)]
        data: Vec<u8>,
    },
    #[tag(14)]
    Variations {
        #[auto]
        len: u32,
        #[size(len - 6)]
        data: Vec<u8>,
    },
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Segments {
    pub language: u16,
    #[auto]
    pub size: u16,
    pub search: [u16; 3],
    #[size(size)]
    pub ends: Vec<u16>,
    pub reserved: u16,
    #[size(size)]
    pub starts: Vec<u16>,
    #[size(size)]
    pub deltas: Vec<i16>,
    #[size(size)]
    pub range_offsets: Vec<u16>,
    #[rest]
    pub glyphs: Vec<u16>,
}

fn encoding_of(platform: u16) -> Encoding {
    if platform == 1 { MACINTOSH.into() } else { Encoding::Utf16Be }
}

fn find<'r, 'a>(tables: &'r [Record<'a>], tag: &[u8; 4]) -> Option<&'r Record<'a>> {
    tables.iter().find(|record| record.tag == *tag)
}

fn location_format(tables: &[Record<'_>]) -> u16 {
    match find(tables, b"head") {
        Some(Record { table: Table::Head(head), .. }) => head.location_format,
        _ => 0,
    }
}

/// Appends `text` to the family's name, in each language and for each platform.
pub fn edit(font: &mut Font<'_>, text: &str) -> Result<(), &'static str> {
    for record in &mut font.tables {
        if let Table::Names(names) = &mut record.table {
            let all = names.records.iter().zip(&mut names.strings);
            all.filter(|(record, _)| record.id == FAMILY).for_each(|(_, name)| name.push_str(text));
            return Ok(());
        }
    }
    Err("the font has no names")
}
