//! `#[params]` and `#[args]`.

use std::collections::BTreeMap;

use binform::{Encoding, Endian, ErrorKind::*, Reader, Writer};
use binform_tests::{both, fills, formats, unreadable};

formats! {
    #[params(len: u8)]
    struct Blob(#[count(len)] Vec<u8>);
}

#[test]
fn arguments_go_by_name_in_any_order() {
    formats! {
        #[params(order: Endian, encoding: Encoding)] #[endian(order)]
        struct Entry { id: u16, #[rest] #[encoding(encoding)] name: String }
        struct File {
            big: bool,
            #[args(encoding = Encoding::Utf16, order = if big { Endian::Big } else { Endian::Little })]
            entry: Entry,
        }
    }
    let file = |big| File { big, entry: Entry { id: 1, name: "a".into() } };
    both(&file(true), b"\x01\0\x01\0a");
    both(&file(false), b"\0\x01\0a\0");
}

#[test]
fn arguments_pass_through_containers() {
    formats! {
        struct Nest {
            len: u8,
            #[args(len)] boxed: Box<Blob>,
            #[args(len)] array: [Blob; 1],
            #[args(len)] #[presence_prefix(bool)] optional: Option<Box<Blob>>,
            #[args(len)] #[count(1)] #[each(count(1))] nested: Vec<Vec<Blob>>,
            #[args(len)] #[count(1)] map: BTreeMap<u8, Blob>,
            #[args(len = len + 1)] #[size_prefix(u8)] window: Vec<Blob>,
        }
    }
    let blob = |byte| Blob(vec![byte]);
    let nest = Nest {
        len: 1,
        boxed: Box::new(blob(2)),
        array: [blob(3)],
        optional: Some(Box::new(blob(4))),
        nested: vec![vec![blob(5)]],
        map: [(6, blob(7))].into(),
        window: vec![Blob(vec![8, 9])],
    };
    both(&nest, &[1, 2, 3, 1, 4, 5, 6, 7, 2, 8, 9]);
}

#[test]
fn references_reach_down_through_several_levels() {
    formats! {
        struct Header { width: u8, #[nul_terminated] name: String }
        #[params(header: &Header, name: &str)]
        struct Cell(#[count(header.width)] Vec<u8>, #[skip(name.to_owned())] String);
        #[params(header: &Header)]
        struct Row(#[count(2)] #[args(header, name = &header.name)] Vec<Cell>);
        struct Table { header: Header, #[args(header = &header)] row: Row }
    }
    let row = Row(vec![Cell(vec![1], "n".into()), Cell(vec![2], "n".into())]);
    both(&Table { header: Header { width: 1, name: "n".into() }, row }, b"\x01n\0\x01\x02");
}

#[test]
fn a_parameter_that_is_not_copy_serves_every_item() {
    formats! {
        #[params(widths: Vec<u8>)] struct Row(#[count(widths[0])] Vec<u8>, #[count(widths.len())] Vec<u8>);
        struct Table(#[count(1)] Vec<u8>, #[count(2)] #[args(widths = _0.clone())] Vec<Row>);
    }
    both(&Table(vec![1], vec![Row(vec![2], vec![3]); 2]), &[1, 2, 3, 2, 3]);
}

#[test]
fn enums_take_arguments_with_or_without_their_tag() {
    formats! {
        #[params(len: u8)] #[tag_type(u8)]
        enum Tagged { #[tag(1)] Blob(#[args(len)] Blob), #[tag(2)] Empty }
        #[params(len: u8)] #[untagged]
        enum Tried { #[check(len == 0)] Empty, Blob(#[args(len)] Blob) }
        struct File {
            #[auto] kind: u8,
            #[args(len = 1)] own: Tagged,
            #[args(len = 1)] #[tag_from(kind)] apart: Tagged,
            #[args(len = 1)] tried: Tried,
        }
    }
    let (apart, tried) = (Tagged::Blob(Blob(vec![7])), Tried::Blob(Blob(vec![8])));
    let file = File { kind: 1, own: Tagged::Empty, apart, tried };
    fills(&File { kind: 0, ..file.clone() }, &[1, 2, 7, 8], &file);
}

#[test]
fn a_recursive_type_passes_arguments_to_itself() {
    formats! {
        #[params(depth: u8)]
        struct Level(u8, #[when(depth > 0)] #[args(depth = depth - 1)] Option<Box<Level>>);
        struct Root(u8, #[args(depth = _0)] Level);
    }
    both(&Root(1, Level(7, Some(Box::new(Level(8, None))))), &[1, 7, 8]);
}

#[test]
fn arithmetic_in_an_argument_never_panics() {
    formats! { struct Chunk { size: u8, #[args(len = size - 4)] body: Blob } }
    both(&Chunk { size: 5, body: Blob(vec![7]) }, &[5, 7]);
    let line = "Chunk.body at byte 0x1: `size - 4` overflows or divides by zero";
    unreadable::<Chunk>(&[2], Arithmetic, line);
}

#[test]
fn cursors_give_arguments_to_a_top_level_value() {
    formats! { #[params(a: u8, b: u8)] struct Two(#[args(len = a)] Blob, #[args(len = b)] Blob); }
    assert_eq!(Reader::new(&[7, 8]).read_with::<Blob>(1).unwrap(), Blob(vec![7]));
    let two: Two = Reader::new(&[7, 8, 9]).read_with((1, 2)).unwrap();
    assert_eq!(two, Two(Blob(vec![7]), Blob(vec![8, 9])));

    let mut writer = Writer::new();
    writer.write_with(&two, (1, 2)).unwrap();
    assert_eq!(writer.into_bytes().unwrap(), [7, 8, 9]);
}
