//! Attributes in places where they are seldom put.

use super::{choices::Operand, offsets::Reference, plain::Line, *};

specimens! {
    Datagram: Seeks Loose,
    Columns: Loose Cramped,
    Masks,
    Cards<'_>: Loose,
    Crowded: Seeks Loose,
    Scattered: Seeks Loose Cramped,
    Knotted: Seeks Loose,
    Revision: Seeks Loose,
    Blocks,
    Framed: Loose,
    Shell: Seeks Loose,
}

zoo! {
    #[check(size < 1 << 20)]
    struct Datagram {
        #[auto] size: u32,
        #[auto] note_at: u32,
        #[checksum(Internet, size..=hops)] #[endian(big)] head_sum: u16,
        hops: u8,
        #[size(size)] payload: Vec<u8> = bulk(),
        #[at(note_at, null = 0)] #[magic(b"n")] #[pad_after(1)] note: Option<Line>,
        #[checksum(Sum8, head_sum..=note)] #[wire(u16)] sum: u32,
    }

    struct Columns {
        #[auto] width: u8,
        #[auto] kind: u8,
        #[auto] #[check(rows < 9)] rows: u8,
        #[size(width, pad = b' ')] title: String,
        #[count(rows)] #[each(size(width, pad = b' '))] labels: Vec<String>,
        #[count(rows)] #[tag_from(kind)] cells: Vec<Operand> = vec![Operand::draw(); labels.len()],
    }

    struct Masks {
        #[auto] flags: u8,
        #[auto] any: u8,
        #[auto] len: u8,
        #[when(flags & 6 != 0)] #[count(len)] first: Option<Vec<u8>>,
        #[when(flags & 1 == 0, default = 3)] second: u8,
        #[when(any != 0)] third: Option<u8>,
        #[when(any != 0)] #[size(len)] fourth: Option<Vec<u8>> =
            third.map(|_| first.clone().unwrap_or_default()),
    }

    struct Card<'a> {
        #[size(3)] #[nul_terminated] name: Cow<'a, str> = word(3, "ab").into(),
        #[pad_before(20)] #[check(rank != 9)] rank: u8 = up_to(8),
        #[size(4, pad = 0xFF)] pair: (u8, u16),
        #[count(2)] #[encoding(utf16be)] code: String = text(2, "aé"),
    }

    struct Cards<'a> {
        #[len_prefix(u32)] cards: Vec<Card<'a>>,
        #[size(3)] #[nul_terminated] words: Vec<[u8; 2]> = vec![[1, 0]; fastrand::usize(..2)],
    }

    struct Padding {
        reference: Reference,
        #[len_prefix(u32)] #[align_after(4)] data: Vec<u8> = bulk(),
    }

    struct Crowded {
        #[size_prefix(Leb128)] first: Vec<Padding>,
        #[auto] size: Vlq,
        #[size(size)] second: Padding,
        #[auto] at: u32,
        #[at(at)] #[size_prefix(Vlq)] third: Padding,
    }

    struct Scattered {
        #[auto] size: u8,
        #[auto] size_at: u8,
        #[auto] has_line: bool,
        #[auto] line_at: u8,
        #[at(size_at)] #[size(size)] #[presence_prefix(bool)] word: Option<u16>,
        #[when(has_line)] #[at(line_at)] #[align_before(4, fill = 0xEE)] #[align_after(8)]
        line: Option<Line>,
        #[len_prefix(u8)] named: BTreeMap<u8, Reference>,
    }

    #[origin]
    struct Knotted {
        lead: u8,
        #[at(0)] echo: u8 = lead,
        #[auto] at: u32,
        #[checksum(Xor8, lead..=words)] sum: u8,
        #[at(at)] #[size_prefix(Leb128)] inner: Padding,
        #[size_prefix(Vlq)] #[nul_terminated] words: Vec<u8> = prose().into(),
    }

    #[origin]
    #[version(Vlq, min = 0, current = 200)]
    #[tag_type(Leb128)]
    enum Revision {
        #[tag(300)] Next { #[auto] at: u32, #[at(at)] next: Box<Revision>, #[since(100)] rank: u8 },
        #[tag(1)] Last { #[auto] size: Vlq, #[size(size)] text: String = prose() },
    }

    struct Block { #[auto] len: u8, #[count(len)] data: Vec<u8> }

    struct Blocks {
        #[until(|block| block.data.is_empty())] blocks: Vec<Block> = [
            several(|| Block { len: 0, data: vec![1] }),
            vec![Block { len: 9, data: vec![] }],
        ].concat(),
    }

    #[origin]
    struct Open {
        #[nul_terminated(optional)] name: String = word(2, "ab"),
        #[nul_terminated(optional)] #[encoding(utf16)] wide: String = word(1, "aé"),
    }

    struct Framed {
        #[size(8, pad = 0)] fixed: Open,
        #[auto] len: Leb128,
        #[size(len)] fitted: Open,
        #[auto] words: u8,
        #[size(words * 4, pad = 0)] rounded: Open,
    }

    #[origin]
    #[endian(order)]
    struct Shell {
        order: Order,
        #[presence_prefix(bool)] inner: Option<Box<Shell>>,
        #[auto] at: u32,
        #[at(at)] #[align_before(4)] core: Knotted,
        #[checksum(Sum8, inner..=core)] sum: u8,
    }
}
