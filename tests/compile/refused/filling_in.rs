use binform::{BinWrite, Vlq};

#[derive(BinWrite)]
struct Unused {
    #[auto]
    len: u8,
}

#[derive(BinWrite)]
struct Unsolvable {
    #[auto]
    bytes: u8,
    #[auto]
    width: u8,
    #[auto]
    height: u8,
    #[auto]
    level: u8,
    #[count(bytes / 4)]
    words: Vec<u32>,
    #[count(width * height)]
    pixels: Vec<u8>,
    #[when(level > 3)]
    extra: Option<u8>,
}

#[derive(BinWrite)]
struct Offsets {
    #[auto]
    varying: Vlq,
    #[auto]
    needed: u8,
    #[pad_before(needed)]
    #[at(varying)]
    first: u8,
    #[at(needed)]
    second: u8,
}

#[derive(BinWrite)]
struct Ranges {
    a: u8,
    b: u8,
    #[checksum(Sum8, a..b)]
    half_open: u8,
    #[checksum(Sum8, a..=c)]
    unknown: u8,
    #[checksum(Sum8, b..=a)]
    backwards: u8,
    #[checksum(Sum8, itself)]
    itself: u8,
    #[checksum(Sum8, a)]
    varying: Vlq,
    #[checksum(Sum8, a)]
    #[check(named != 0)]
    named: u8,
}

#[derive(BinWrite)]
struct Circular {
    #[checksum(Sum8, b)]
    a: u8,
    #[checksum(Sum8, a)]
    b: u8,
}

#[derive(BinWrite)]
#[tag_type(u8)]
enum OverTheTag {
    #[other]
    Any(u8, #[checksum(Sum8, _0)] u8),
}

fn main() {}
