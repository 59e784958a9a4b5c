use binform::BinRead;

#[derive(BinRead)]
enum Undecided {
    A,
}

#[derive(BinRead)]
#[tag_type(u8)]
#[untagged]
enum Both {
    #[tag(1)]
    A,
}

#[derive(BinRead)]
#[tag_type(usize)]
enum PointerSized {
    #[tag(1)]
    A,
}

#[derive(BinRead)]
#[tag_type(String)]
enum Unbounded {}

#[derive(BinRead)]
#[tag_type(u8)]
enum Variants {
    Missing,
    #[tag(1..=9)]
    Forgets,
    #[tag(5)]
    Hidden,
    #[tag(256)]
    TooLarge,
    #[tag(b"ID")]
    Bytes,
    #[tag(kind)]
    Binding,
    #[tag(10 | 11)]
    Held(#[endian(big)] u8),
    #[tag(12)]
    #[other]
    Torn,
    #[other]
    Unknown(Vec<u8>),
}

#[derive(BinRead)]
#[tag_type([u8; 4])]
enum Chunks {
    #[tag(b"fmt")]
    Short,
    #[tag("data")]
    Text,
    #[tag(_)]
    Any([u8; 4]),
    #[other]
    First([u8; 4]),
    #[other]
    Second([u8; 4]),
}

#[derive(BinRead)]
#[tag_type(u8)]
enum PayloadForTag {
    #[tag(7 | 8)]
    Index(u16),
}

fn main() {}
