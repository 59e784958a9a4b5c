//! 64-bit ELF programs, libraries and objects, in either byte order.

use std::borrow::Cow;

use binform::{BinRead, BinWrite, Endian, Layout};

const NULL: u32 = 0;
const SYMTAB: u32 = 2;
const NOBITS: u32 = 8;
const DYNSYM: u32 = 11;

#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[magic(b"\x7FELF")]
#[endian(if order == Order::Little { Endian::Little } else { Endian::Big })]
pub struct Elf<'a> {
    #[check(class == 2, "only 64-bit files are supported")]
    pub class: u8,
    pub order: Order,
    /// Two versions, the system's ABI, and padding.
    pub identity: [u8; 10],
    pub kind: u16,
    pub machine: u16,
    pub version: u32,
    pub entry: u64,
    #[auto]
    pub segments_at: u64,
    #[auto]
    pub sections_at: u64,
    pub flags: u32,
    pub header_size: u16,
    pub segment_size: u16,
    #[auto]
    #[check(segment_count == 0 || segment_size == 56, "a program header takes 56 bytes")]
    pub segment_count: u16,
    pub section_size: u16,
    #[auto]
    #[check(section_count == 0 || section_size == 64, "a section header takes 64 bytes")]
    pub section_count: u16,
    /// The section that holds the names of all.
    pub names_index: u16,
    #[at(segments_at, null = 0, align = 8)]
    #[count(segment_count)]
    pub segments: Vec<Segment>,
    #[auto(sections[..].name, sections[..].offset, sections[..].size)]
    #[at(sections_at, null = 0, align = 8)]
    #[count(section_count)]
    pub sections: Vec<Section>,
    #[auto(contents[..])]
    #[count(section_count)]
    #[each(
        index = i,
        when(!matches!(sections[i].kind, NULL | NOBITS), default = Cow::default()),
        at(sections[i].offset, align = sections[i].alignment.max(1)),
        size(sections[i].size),
    )]
    pub contents: Vec<Cow<'a, [u8]>>,
    #[count(section_count)]
    #[each(index = i, at(sections[i].name, from = contents[names_index as usize]), nul_terminated)]
    pub names: Vec<String>,
    /// A second look at the sections that hold symbols.
    #[auto]
    #[count(section_count)]
    #[each(
        index = i,
        when(matches!(sections[i].kind, SYMTAB | DYNSYM)),
        at(sections[i].offset, view),
        size(sections[i].size),
        args(strings = sections[sections[i].link as usize]),
    )]
    pub symbols: Vec<Option<Symbols<'a>>>,
    /// Code holds addresses, so all that still fits must stay where it is.
    #[layout]
    pub layout: Layout,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq)]
#[repr(u8)]
pub enum Order {
    #[default]
    Little = 1,
    Big = 2,
}

/// A program header.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub kind: u32,
    pub flags: u32,
    pub offset: u64,
    pub address: u64,
    pub physical_address: u64,
    pub file_size: u64,
    pub memory_size: u64,
    pub alignment: u64,
}

/// A section header.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq)]
pub struct Section {
    pub name: u32,
    pub kind: u32,
    pub flags: u64,
    pub address: u64,
    pub offset: u64,
    pub size: u64,
    /// For symbols, the section that holds their names.
    pub link: u32,
    pub info: u32,
    pub alignment: u64,
    pub entry_size: u64,
}

#[derive(BinRead, Clone, Debug, PartialEq)]
#[params(strings: Section)]
pub struct Symbols<'a> {
    #[at(strings.offset)]
    #[size(strings.size)]
    pub names: &'a [u8],
    #[rest]
    #[args(names)]
    pub symbols: Vec<Symbol<'a>>,
}

#[derive(BinRead, Clone, Copy, Debug, PartialEq)]
#[params(names: &'a [u8])]
pub struct Symbol<'a> {
    pub name_at: u32,
    #[at(name_at, from = names)]
    #[nul_terminated]
    pub name: &'a str,
    #[bits(4)]
    pub binding: u8,
    #[bits(4)]
    pub kind: u8,
    pub visibility: u8,
    pub section: u16,
    pub value: u64,
    pub size: u64,
}

/// Appends `text` to the name and the content of the section `.comment`.
pub fn edit(elf: &mut Elf<'_>, text: &str) -> Result<(), &'static str> {
    let index = elf.names.iter().position(|name| name == ".comment");
    let index = index.ok_or("the file has no section called .comment")?;
    elf.names[index].push_str(text);
    elf.contents[index].to_mut().extend(text.bytes());
    Ok(())
}
