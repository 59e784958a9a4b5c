//! Every attribute, with no prelude, and with the usual names meaning something else.

#![no_implicit_prelude]

use ::core::primitive::{bool as Bool, u8 as Byte, u16 as Word};
use ::renamed::{BinRead, BinWrite, Kept, checksum::Sum8, transform::Zlib};

#[allow(unused_imports, clippy::wildcard_imports)]
use self::impostors::*;

#[allow(dead_code, non_camel_case_types)]
mod impostors {
    macro_rules! types {
        ($($name:ident)*) => { $(pub(super) struct $name;)* };
    }
    types!(Result Ok Err Option Some None Vec Box String Default Clone Copy Sized Into From TryFrom);
    types!(PartialEq Iterator Reader Writer Error Endian Source Shape Num S T P0);
    types!(bool str usize isize u8 u32 u64 u128 i128);

    pub(super) mod binform {}
    pub(super) mod core {}
    pub(super) mod std {}
    pub(super) mod u16 {}
}

/// Gives every type the methods that generated code might call.
#[allow(dead_code)]
trait Meddling {
    fn clone(&self) {}
    fn default() {}
    fn into(&self) {}
    fn eq(&self) {}
    fn deref(&self) {}
    fn map(&self) {}
    fn write(&self) {}
    fn read(&self) {}
}

impl<Any: ?::core::marker::Sized> Meddling for Any {}

/// Order, constants, versions and optional fields.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
#[endian(if big { ::renamed::Endian::Big } else { ::renamed::Endian::Little })]
#[magic(b"ALL")]
#[version(Byte, min = 1, current = 2)]
#[check(added + 1 > 0, "never fails")]
#[origin]
pub struct File<'a> {
    big: Bool,
    #[auto]
    flags: Byte,
    #[since(2, default = 1)]
    added: Byte,
    #[removed_in(2)]
    removed: Byte,
    #[when(flags & 1 != 0)]
    #[pad_before(1)]
    #[pad_after(added, fill = 0xFF)]
    flagged: ::core::option::Option<Word>,
    #[when(big, default = 0)]
    #[endian(native)]
    defaulted: Word,
    #[presence_prefix(Bool)]
    #[align_before(2)]
    #[align_after(2)]
    bits: ::core::option::Option<::std::boxed::Box<Bits>>,
    #[skip]
    cache: Word,
    #[size_prefix(::renamed::Vlq)]
    lists: Lists<'a>,
    #[while_valid]
    chunks: ::std::vec::Vec<Chunk<Word>>,
}

/// Every way for a string or list to end.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
pub struct Lists<'a> {
    #[auto]
    n: ::core::primitive::u8,
    #[count(n * 2 - 2)]
    counted: &'a [::core::primitive::u8],
    #[len_prefix(Byte)]
    #[each(key(nul_terminated, encoding(latin1, lossy)), value(wire(::renamed::U24)))]
    map: ::std::collections::BTreeMap<::std::string::String, Word>,
    #[size(4, pad = b' ')]
    #[len_prefix(Byte)]
    padded: &'a ::core::primitive::str,
    #[terminator(0)]
    #[each(with(Codec))]
    terminated: ::std::vec::Vec<Word>,
    #[until(|item| *item == n)]
    until: ::std::vec::Vec<Byte>,
    #[each(magic(1_u8))]
    array: [Word; 2],
    #[rest]
    trailing: ::core::option::Option<Guess>,
}

/// Fields that describe other fields.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed, bound(Item: ::core::marker::Copy))]
pub struct Chunk<Item> {
    #[auto]
    len: ::core::primitive::u16,
    #[auto]
    kind: Byte,
    #[auto]
    offset: ::core::primitive::u16,
    #[size(len)]
    #[transform(Zlib)]
    #[tag_from(kind)]
    #[args(scale = &kind)]
    body: Body,
    #[checksum(Sum8, kind..=body)]
    sum: Byte,
    #[at(offset, null = 0)]
    target: ::core::option::Option<Item>,
}

/// Tags of every form, and parameters.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
#[tag_type(::core::primitive::u8)]
#[params(scale: &Byte)]
pub enum Body {
    /// One tag.
    #[tag(0)]
    One(#[skip(*scale)] Byte),
    /// Several.
    #[tag(1..=9 | 20)]
    Several(Byte),
    /// The others.
    #[other]
    Other(Byte, #[rest] ::std::string::String),
}

/// Variants that are tried.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
#[untagged]
pub enum Guess {
    /// With a magic.
    #[magic(b"M")]
    Marked,
    /// With none.
    Plain(Level),
}

/// Discriminants.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
#[repr(i8)]
pub enum Level {
    /// A literal.
    Low = -1,
    /// An expression.
    High = 1 << 2,
}

/// Bit fields.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
#[bit_order(lsb)]
pub struct Bits(#[bits(4)] Level, #[bits(1)] Bool, #[bits(11)] Word);

struct Codec;

impl<'de> ::renamed::ReadCodec<'de, Word> for Codec {
    fn read(
        &mut self,
        reader: &mut ::renamed::Reader<'de, impl ::renamed::Source>,
    ) -> ::renamed::Result<Word> {
        reader.read_be()
    }
}

impl ::renamed::WriteCodec<Word> for Codec {
    fn write(&mut self, value: &Word, writer: &mut ::renamed::Writer<'_>) -> ::renamed::Result<()> {
        writer.write_be(value)
    }
}

const WIDTH: Byte = 4;

/// A run with a named width.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
pub struct Halves(#[bits(WIDTH)] Byte, #[bits(4)] Byte);

/// A bit stream.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
#[bit_stream]
#[bit_order(lsb)]
#[tag_type(Byte, bits = 2)]
pub enum Coded {
    /// Its only variant.
    #[tag(1)]
    All(
        #[auto]
        #[bits(3)]
        Byte,
        #[size(_0)]
        #[each(bits(_0))]
        ::std::vec::Vec<Byte>,
        #[pad_before(bits = 1)]
        #[presence_prefix(Bool, bits = 1)]
        #[bits(rice = 2)]
        ::core::option::Option<Word>,
        #[bits(align = 8)] Byte,
    ),
}

/// A header whose members are filled in.
#[derive(BinRead, BinWrite, ::core::clone::Clone, ::core::marker::Copy)]
#[binform(crate = ::renamed)]
pub struct Head {
    len: Byte,
    at: Word,
    last: Bool,
}

/// Numbers that are stored elsewhere.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
pub struct Numbers {
    #[auto(head.len)]
    head: Head,
    #[size(head.len)]
    body: ::std::string::String,
    #[auto]
    #[escape(126 => Word, 127 => ::core::primitive::u64)]
    n: ::core::primitive::u64,
    #[auto]
    #[count(n)]
    sizes: ::std::vec::Vec<Byte>,
    #[count(n)]
    #[each(index = i, size(sizes[i]))]
    names: ::std::vec::Vec<::std::string::String>,
    #[auto(table[..].len, table[..].at)]
    #[count(2)]
    table: ::std::vec::Vec<Head>,
    #[count(2)]
    #[each(index = i, at(table[i].at), size(table[i].len))]
    contents: ::std::vec::Vec<::std::vec::Vec<Byte>>,
    #[until(|block| block.last)]
    blocks: ::std::vec::Vec<Head>,
    #[pad_before(stored_size(body) % 2)]
    #[auto(start = stored_offset(body))]
    start: ::core::primitive::u16,
    #[auto(total = stored_size(head..=total), verify = total != 0)]
    total: ::core::primitive::u16,
}

/// Ends, checksums and conversions.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
pub struct Ends {
    #[terminator(b"\r\n")]
    line: ::std::string::String,
    #[wire(Byte, read = |byte: Byte| byte != 0, write = |on: &Bool| if *on { 7 } else { 0 })]
    converted: Bool,
    #[transform(Zlib)]
    content: Kept<::std::vec::Vec<Byte>>,
    #[checksum(Sum8, content, decoded, prefix = (converted, 1_u8), verify = converted)]
    decoded: Byte,
    #[rest(leave = 1)]
    body: ::std::vec::Vec<Byte>,
    #[checksum(Sum8, body..=sum, blank = b' ')]
    sum: Byte,
}

/// The options of offsets.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
pub struct Offsets {
    #[layout]
    layout: ::renamed::Layout,
    #[at_prefix(Word, count = Byte, null = 0, align = 2, share)]
    counted: ::std::vec::Vec<Word>,
    #[at_prefix(size = Byte, Word, inline = 2)]
    short: ::std::vec::Vec<Byte>,
    #[at_prefix(Word, null = 0, chain = after)]
    chain: ::std::vec::Vec<Relative>,
    #[auto]
    name_at: Byte,
    #[auto]
    #[len_prefix(Byte)]
    pool: ::std::vec::Vec<Byte>,
    #[at(name_at, from = pool)]
    #[nul_terminated]
    name: ::std::string::String,
    #[auto]
    earlier_at: Byte,
    #[at(earlier_at, back)]
    earlier: Byte,
    #[at(0, view)]
    first: Byte,
    #[auto]
    index_at: Word,
    #[at(index_at, last)]
    index: Word,
    #[at(3..=64, from = end)]
    #[magic(b"E")]
    trailer: Word,
}

/// Offsets that count from the record.
#[derive(BinRead, BinWrite)]
#[binform(crate = ::renamed)]
#[origin(shared)]
pub struct Relative {
    #[auto]
    offset: Word,
    #[at(offset, from = offset)]
    target: Byte,
    moving: ::renamed::Follow<Word>,
    anchor: ::renamed::Anchor,
}
