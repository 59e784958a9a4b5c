//! Enums, versions and arguments.

use super::{plain::Line, *};

specimens! {
    Event,
    Script,
    Expression,
    Guess: LooksAhead,
    Guesses,
    Prefixes,
    Document: Loose,
    Nibbles,
}

zoo! {
    #[tag_type([u8; 2])]
    enum Body {
        #[tag(b"tx")] Text { #[rest] text: String = prose() },
        #[tag(b"nm")] #[endian(little)] Numbers { scale: u16, #[rest] values: Vec<u32> = bulk() },
        #[other] Unknown { tag: [u8; 2] = [b'?', u8::draw()], #[rest] data: Vec<u8> = bulk() },
        #[tag(b"--")] End,
    }

    #[tag_type(u8)]
    #[endian(big)]
    enum Event {
        #[tag(0x80..=0x8F)] Note { status: u8 = 0x80 + up_to(15), key: u16 },
        #[tag(1 | 3)] Odd { which: u8 = 1 + 2 * up_to(1) },
        #[tag(0xFF)] #[magic(b"!")] Meta { #[auto] len: u8, #[size(len)] text: String },
        #[tag(2)] Chunk { #[size_prefix(u32)] body: Body },
        #[tag(0)] Stop,
    }

    struct Script {
        #[terminator(Event::Stop)] events: Vec<Event> =
            Vec::draw().into_iter().filter(|event| *event != Event::Stop).collect(),
    }

    #[tag_type(u8)]
    enum Expression {
        #[tag(0)] Call { #[len_prefix(u8)] arguments: Vec<Expression> },
        #[tag(1)] Guard {
            #[presence_prefix(u8)] #[size_prefix(u16)] inner: Option<Box<Expression>>,
        },
        #[other] Number { value: u8 = u8::draw().max(2) },
    }

    #[untagged]
    enum Guess {
        #[magic(b"long")] Long {
            #[len_prefix(u32)] data: Vec<u8> = bulk(),
            #[magic(b".")] end: u8,
        },
        #[magic(b"long")] Other {
            #[len_prefix(u32)] data: Vec<u8> = bulk(),
            #[magic(b",")] end: u8,
        },
        #[magic(b"(")] Group { #[len_prefix(u8)] items: Vec<Guess>, #[magic(b")")] end: bool },
        Small { #[check(value < 8)] value: u8 = up_to(7), line: Line },
        Byte { #[check((8..32).contains(&value))] value: u8 = 8 + up_to(23) },
    }

    struct Guesses {
        #[size_prefix(u32)] items: Vec<Guess>,
        #[checksum(Adler32, items)] sum: u32,
    }

    struct Leading {
        #[while_valid] guesses: Vec<Guess>,
        #[magic(b"~")] #[rest] others: Vec<u8> = bulk(),
    }

    struct Prefixes {
        #[size_prefix(u32)] leading: Leading,
        #[size_prefix(u8)] #[while_valid] flags: Vec<bool>,
    }

    #[params(version: u8, wide: bool)]
    struct Setting {
        id: u8,
        #[since(2, default = 9)] rank: u8,
        #[removed_in(3)] #[nul_terminated] old: String,
        #[endian(if wide { Endian::Big } else { Endian::Little })] value: u16,
    }

    #[params(version: u8)]
    struct Section {
        wide: bool,
        #[len_prefix(u8)] #[args(version, wide)] settings: Vec<Setting>,
    }

    #[magic(b"D")]
    #[version(u8, min = 1, current = 3)]
    struct Document {
        #[size_prefix(u16)] #[args(version)] sections: Vec<Section>,
        #[since(2)] #[presence_prefix(bool)] #[args(version, wide = true)]
        extra: Option<Box<Setting>>,
        #[since(3)] #[len_prefix(u8)] tags: Vec<u8>,
        #[checksum(Sum8, sections..=tags)] sum: u8,
    }

    #[tag_type(u8)]
    enum Colour { #[tag(0)] Red, #[tag(1)] Green, #[tag(5)] Blue }

    #[tag_type(u8)]
    enum Operand { #[tag(1)] Byte { value: u8 }, #[tag(2)] Named { line: Line }, #[tag(9)] Absent }

    #[bit_order(lsb)]
    struct Nibbles {
        #[bits(3)] colour: Colour,
        #[bits(4)] #[auto] kind: u8,
        #[bits(9)] #[auto] size: u16,
        #[tag_from(kind)] #[size(size)] operand: Operand,
    }
}
