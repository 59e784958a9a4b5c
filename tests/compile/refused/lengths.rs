use std::{collections::BTreeMap, ffi::CString};

use binform::BinRead;

#[derive(BinRead)]
struct Unbounded<'a> {
    text: String,
    bytes: &'a [u8],
    optional: Option<u8>,
    pointer_sized: usize,
    #[count(1)]
    items: Vec<String>,
    #[count(1)]
    entries: BTreeMap<String, u8>,
    tuple: (u8, Vec<u8>),
    #[encoding(latin1)]
    only_encoded: String,
    #[count(1)]
    sizes: Vec<usize>,
}

#[derive(BinRead)]
struct Meaningless<'a> {
    #[count(2)]
    number: u32,
    #[len_prefix(u8)]
    array: [u8; 4],
    #[rest]
    last_number: u8,
    #[count(1)]
    #[encoding(ascii)]
    bytes: Vec<u8>,
    #[until(|c| c == ';')]
    text: String,
    #[size(4)]
    #[args(version = 1)]
    with_arguments: String,
    #[wire(u8)]
    #[count(1)]
    converted: Vec<u32>,
    #[encoding(ascii)]
    c_string: CString,
    #[nul_terminated]
    map: BTreeMap<u8, u8>,
    #[count(1)]
    #[each(key(count(1)))]
    list: Vec<String>,
    #[terminator('é')]
    line: String,
    #[nul_terminated]
    #[each(len_prefix(u8))]
    names: Vec<String>,
    #[count(1)]
    #[encoding(utf16)]
    borrowed: &'a str,
    #[count(1)]
    #[encoding(utf_16)]
    misspelt: String,
}

#[derive(BinRead)]
struct Transformed<'a> {
    #[size(8, pad = 0)]
    #[transform(Zlib)]
    padded: u32,
    #[size(8)]
    #[transform(Zlib)]
    borrowed: &'a [u8],
}

#[derive(BinRead)]
struct NoOption {
    #[when(true)]
    conditional: u8,
    #[at(4, null = 0)]
    target: u8,
    #[presence_prefix(bool)]
    flagged: u8,
}

#[derive(BinRead)]
struct AfterTheRest {
    #[rest]
    body: Vec<u8>,
    trailer: u8,
}

#[derive(BinRead)]
struct TupleAfterTheRest(#[rest] Vec<u8>, u8);

#[derive(BinRead)]
struct Misfits {
    #[size(3)]
    narrow: u32,
    #[size(8)]
    wide: [u8; 4],
    #[terminator(0x100)]
    text: String,
}

fn main() {}
