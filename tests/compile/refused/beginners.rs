use std::ffi::CString;

use binform::{BinRead, BinWrite, Vlq};

#[derive(BinRead, BinWrite)]
struct Swapped {
    #[auto] n: u8,
    #[len_prefix(n)] items: Vec<u8>,
    #[size_prefix(n)] text: String,
    #[presence_prefix(n)] extra: Option<u8>,
    #[count(u16)] counted: Vec<u8>,
    #[count(1)] #[each(size(u8))] names: Vec<String>,
    #[at(u32)] target: u8,
}

#[derive(BinRead, BinWrite)]
#[check(*n > 0)]
struct Conditions {
    #[auto] n: u8,
    flags: u8,
    #[count(*n)] items: Vec<u8>,
    #[when(*flags == 1)] dereferenced: Option<u8>,
    #[when(flags & 1)] masked: Option<u8>,
    #[when(flags > 1 && !(flags & 2))] negated: Option<u8>,
}

#[derive(BinRead, BinWrite)]
struct Unending {
    #[nul_terminated] names: Vec<CString>,
    #[nul_terminated] numbers: Vec<Vlq>,
}

#[derive(BinRead, BinWrite)]
struct Mistyped {
    n: u8,
    ratio: f32,
    #[count(ratio)]
    not_an_integer: Vec<u8>,
    #[len_prefix(f32)]
    float_prefix: Vec<u8>,
    #[magic(true)]
    not_a_magic: u8,
    #[endian(n)]
    not_an_order: u16,
    #[size(4, pad = ' ')]
    char_pad: String,
}

#[derive(BinRead, BinWrite)]
struct Slips {
    n: u8,
    #[when(n = 1)] assigned: Option<u8>,
    #[check(|n| n > 0)] closure: u8,
    #[check(n + wider > 2)] wider: u16,
    #[size(4, pad = " ")] padded: String,
    #[terminator("end")] words: Vec<u16>,
}

#[derive(BinRead, BinWrite)]
#[tag_type(u8)]
enum Letters { #[tag('a')] A }

#[derive(BinRead, BinWrite)]
#[tag_type([u8; 4])]
enum Numbered { #[tag(1)] One }

#[derive(BinRead, BinWrite)]
struct Endless(#[presence_prefix(u8)] Option<Endless>);

#[derive(BinRead, BinWrite)]
struct Generic<T>(#[until(|_| true)] T);

fn main() {}
