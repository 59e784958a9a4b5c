//! Counts, sizes, tags and flags that are filled in.

use super::{choices::Body, plain::Line, *};

specimens! {
    Counts,
    Sizes<Line>,
    Shifted: Loose,
    Measured: Loose,
    Header: Loose,
    Flags,
    Tagged,
    Boxes: Loose,
    Atom,
}

zoo! {
    struct Counts {
        #[auto] plus_one: u8,
        #[auto] shared: i16,
        #[auto] #[wire(U24)] doubled: u32,
        #[count(plus_one - 1)] first: Vec<Line>,
        #[count(shared)] left: Vec<u8>,
        #[count(shared)] right: Vec<u16> = exactly(left.len(), u16::draw),
        #[count(doubled * 2)] pairs: Vec<u8> = bulk().repeat(2),
    }

    #[endian(big)]
    struct Sizes<T> {
        #[auto] total: u32,
        #[auto] head: u8,
        #[auto] maybe_size: u8,
        #[size(head)] item: T,
        #[size(total - head - 2)] data: Vec<u8> = bulk(),
        #[presence_prefix(bool)] #[size(maybe_size)] note: Option<String>,
    }

    struct Shifted {
        #[auto] len: Leb128,
        #[size(len)] data: Vec<u8> = bulk(),
        #[size_prefix(Vlq)] #[each(size_prefix(Leb128))] pages: Vec<String> = several(prose),
    }

    #[params(len: u64)]
    struct Sliced { first: u8, #[size(len - 1)] others: Vec<u8> = bulk() }

    struct Measured {
        #[auto] text_len: Vlq,
        #[auto] len: u64,
        #[align_before(4)] #[size(text_len)] #[encoding(utf16)] text: String = prose(),
        #[size(len)] #[args(len)] #[pad_after(len % 2)] body: Sliced,
    }

    #[endian(big)]
    struct Header {
        #[bits(1)] #[auto] has_extra: bool,
        #[bits(3)] #[auto] count: u8,
        #[bits(4)] #[auto] words: u8,
        #[bits(20)] #[auto] total: u32,
        #[bits(4)] spare: u8 = up_to(15),
        #[count(count)] ids: Vec<u16>,
        #[size(words * 4 - 4, pad = 0)] options: String,
        #[when(has_extra)] extra: Option<u32>,
        #[size(total - words * 4)] payload: Vec<u8> = bulk(),
    }

    struct Flags {
        #[auto] bare: bool,
        #[auto] mask: u16,
        #[when(!bare)] first: Option<Line>,
        #[when(mask & 0x100 != 0)] #[len_prefix(u8)] second: Option<Vec<u8>>,
        #[when(mask & 2 != 0)] third: Option<u8>,
        level: u8,
        #[when(level > 2, default = 7)] fourth: u8 = if level > 2 { u8::draw() } else { 7 },
    }

    struct Tagged {
        #[auto] kind: [u8; 2],
        #[auto] len: u32,
        #[size(len)] #[tag_from(kind)] body: Body,
    }

    struct Boxes {
        #[size_prefix(Leb128)] inner: Vec<Boxes>,
        #[auto] len: Vlq,
        flag: bool,
        #[size(len)] data: Vec<u8> = bulk(),
    }

    struct Contents { #[len_prefix(u32)] data: Vec<u8> = bulk(), #[rest] children: Vec<Atom> }

    #[endian(big)]
    struct Atom { #[auto] size: u32, kind: u8, #[size(size - 5)] contents: Contents }
}
