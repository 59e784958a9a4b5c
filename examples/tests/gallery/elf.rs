use binform::{BinRead, BinWrite};
use binform_examples::gallery::elf::{Elf, edit};

/// Where the contents start: after the file's header and four of sections.
const CONTENTS: usize = 320;
const NAMES: &[u8] = b"\0.comment\0.s\0";

/// Each section is its name, kind, offset, size and link.
fn headers(sections: [[u64; 5]; 3]) -> Vec<u8> {
    let header = [0x0001_0102_464C_457F, 0, 0x1_003E_0001, 0, 0, 64, 64 << 32, 0x3_0004_0040_0000];
    let sections = sections.map(|[name, kind, offset, size, link]| {
        [name | kind << 32, 0, 0, offset, size, link, 1, 0]
    });
    let words = header.iter().chain(&[0; 8]).chain(sections.as_flattened());
    words.flat_map(|word| word.to_le_bytes()).collect()
}

fn file() -> Vec<u8> {
    let headers = headers([[1, 1, 320, 2, 0], [10, 2, 322, 24, 3], [10, 3, 346, 13, 0]]);
    let symbol = b"\x02\0\0\0\x12\0\x01\0\x07\0\0\0\0\0\0\0\x09\0\0\0\0\0\0\0";
    [&headers[..], b"cc", symbol, NAMES].concat()
}

#[test]
fn symbols_find_their_names() {
    let bytes = file();
    let elf = Elf::from_bytes(&bytes).unwrap();
    assert_eq!(elf.names, ["", ".comment", ".s", ".s"]);
    let symbol = elf.symbols[2].as_ref().unwrap().symbols[0];
    assert_eq!((symbol.name, symbol.binding, symbol.kind, symbol.value), ("comment", 1, 2, 7));
    assert_eq!(elf.to_bytes().unwrap(), bytes);
}

#[test]
fn a_renamed_section_grows_the_table_of_names_and_the_symbols_stay() {
    let bytes = file();
    let mut elf = Elf::from_bytes(&bytes).unwrap();
    edit(&mut elf, "!").unwrap();
    let edited = elf.to_bytes().unwrap();
    assert_eq!(
        edited[..CONTENTS],
        headers([[13, 1, 346, 3, 0], [10, 2, 322, 24, 3], [10, 3, 349, 23, 0]])
    );
    let parts: [&[u8]; 5] = [&[0; 2], &bytes[322..346], b"cc!", NAMES, b".comment!\0"];
    assert_eq!(edited[CONTENTS..], parts.concat());
}
