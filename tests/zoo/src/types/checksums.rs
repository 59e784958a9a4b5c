//! Checksums before, after and among what they cover.

use super::{choices::Body, plain::Line, *};

specimens! {
    Chunk,
    Before,
    Among: Loose,
    Stacked,
    Ledger,
    Sealed,
    Summed: Greedy,
    Growing: Loose,
}

zoo! {
    #[endian(big)]
    struct Chunk {
        #[auto] len: u32,
        #[auto] kind: [u8; 2],
        #[size(len)] #[tag_from(kind)] body: Body,
        #[checksum(Crc32, kind..=body)] crc: u32,
    }

    struct Before {
        #[checksum(Adler32, len..=text)] sum: u32,
        outside: u8,
        #[auto] len: u32,
        #[size(len)] text: String = prose(),
        #[len_prefix(u32)] after: Vec<u16> = bulk(),
    }

    #[endian(big)]
    struct Among {
        #[bits(4)] version: u8 = up_to(15),
        #[bits(20)] #[auto] len: u32,
        #[checksum(Internet, version..=data)] sum: u16,
        #[pad_before(1)] #[align_after(4)] line: Line,
        #[size(len)] data: Vec<u8> = bulk(),
    }

    struct Stacked {
        #[checksum(Xor8, first..=second)] outer: u8,
        #[len_prefix(u32)] first: Vec<u8> = bulk(),
        #[checksum(Sum8, first)] inner: u8,
        #[presence_prefix(bool)] second: Option<Line>,
        #[checksum(Sum8, second..=third)] overlapping: u8,
        third: u16,
    }

    struct Row { id: u16, #[checksum(Sum8, id..=value)] sum: u8, value: i8 }

    struct Ledger { #[len_prefix(u32)] rows: Vec<Row> = bulk(), #[checksum(Xor8, rows)] sum: u8 }

    struct Sealed {
        #[size_prefix(u32)] children: Vec<Sealed>,
        #[nul_terminated] text: String = prose(),
        #[checksum(Sum8, children..=text)] sum: u8,
    }

    struct Summed { #[checksum(Xor8, data)] sum: u8, #[rest] data: Vec<u8> = bulk() }

    struct Growing {
        #[auto] len: Leb128,
        #[size(len)] data: Vec<u8> = bulk(),
        #[checksum(Sum8, len..=inner)] sum: u8,
        #[size_prefix(Vlq)] inner: Stacked,
    }
}
