//! Offsets that are filled in or stated, and the origins that they count from.

use super::{plain::Line, *};

specimens! {
    Table: Seeks Loose,
    Link: Seeks Loose,
    Volume: Seeks Loose,
    Folder: Seeks Loose,
    Stated: Seeks Loose,
    Mixed: Seeks Loose,
    Indirect: Seeks Loose,
    Windowed: Seeks Loose,
    Pointer: Seeks Loose,
    Footer: Seeks Greedy Loose,
}

zoo! {
    struct Entry {
        #[auto] offset: u32,
        #[auto] size: u32,
        #[checksum(Sum8, data)] sum: u8,
        #[at(offset)] #[align_before(4)] #[size(size)] data: Vec<u8> = bulk(),
    }

    #[endian(order)]
    struct Table {
        order: Order,
        #[len_prefix(u32)] preamble: Vec<u8> = bulk(),
        #[size_prefix(u16)] entries: Vec<Entry>,
        #[auto] names_at: u32,
        #[auto] name_count: u8,
        #[at(names_at)] #[count(name_count)] names: Vec<Line>,
    }

    struct Link {
        #[auto] next_at: u32,
        #[at(next_at, null = 0)] next: Option<Box<Link>>,
        #[nul_terminated] label: String = prose(),
    }

    #[origin]
    struct Named<T> {
        item: T,
        #[auto] at: u32,
        #[at(at + 2)] #[nul_terminated] name: String = prose(),
    }

    #[origin]
    struct Volume {
        #[auto] root_at: u32,
        #[at(root_at * 2)] #[align_before(2)] root: Named<Named<u8>>,
        #[len_prefix(u8)] others: Vec<Named<Entry>>,
    }

    #[origin]
    struct Folder {
        #[size_prefix(Leb128)] inline: Vec<Folder>,
        #[auto] at: u32,
        #[auto] size: Vlq,
        #[at(at)] #[size(size)] apart: Vec<Folder>,
        #[align_before(2)] #[len_prefix(u32)] data: Vec<u8> = bulk(),
    }

    struct Stated {
        word_at: u8 = 8 + up_to(3) * 4,
        pair_at: u8 = [4, 24, 28][fastrand::usize(..3)],
        echo_at: u8 = word_at.saturating_add(1),
        #[at(word_at)] word: u32,
        #[at(pair_at)] pair: [u8; 2],
        #[at(echo_at)] echo: u8 = word.to_le_bytes()[1],
        #[at(0)] first: u8 = word_at,
        #[checksum(Xor8, word..=pair)] sum: u8,
    }

    struct Mixed {
        #[auto] line_at: u32,
        #[len_prefix(u32)] data: Vec<u8> = bulk(),
        #[at(line_at)] line: Line,
        #[at(4)] count: u32 = data.len() as u32,
    }

    struct Reference { #[auto] at: u32, #[at(at)] #[len_prefix(u32)] values: Vec<u16> = bulk() }

    struct Indirect {
        #[bits(4)] #[auto] count: u8,
        #[bits(28)] #[auto] at: u32,
        #[checksum(Sum8, count..=references)] sum: u8,
        #[at(at)] #[count(count)] references: Vec<Reference>,
    }

    struct Windowed {
        #[auto] len: Vlq,
        #[size(len)] references: Vec<Reference>,
        #[size_prefix(Leb128)] own: Named<Line>,
        #[checksum(Xor8, len..=own)] sum: u8,
    }

    #[untagged]
    enum Pointer {
        #[magic(b"p")] Far { #[auto] at: u16, #[at(at)] #[magic(b"F")] inner: Box<Pointer> },
        #[magic(b"p")] Near { #[auto] at: u16, #[at(at)] #[magic(b"N")] line: Line },
        #[magic(b"0")] Null,
    }

    struct Footer { #[auto] at: u8, #[at(at)] #[rest] text: String = prose(), line: Line }
}
