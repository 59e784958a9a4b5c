//! Attributes on their way through `Option`, `Box`, aliases, arrays and maps.

use std::collections::{BTreeMap, HashMap};

use binform::{ErrorKind::*, U24};
use binform_tests::{both, formats, reads, unreadable, unwritable};

#[test]
fn lengths_pass_through_option_and_box() {
    formats! {
        #[allow(clippy::box_collection)]
        struct Wrapped {
            #[presence_prefix(bool)] #[len_prefix(u8)] a: Option<String>,
            #[nul_terminated] #[encoding(latin1)] b: Box<String>,
            #[when(a.is_some())] #[count(1)] #[each(size_prefix(u8))] c: Option<Box<Vec<String>>>,
            #[size_prefix(u8)] d: Box<u16>,
            #[terminator(b';')] e: Box<str>,
        }
    }
    let wrapped = Wrapped {
        a: Some("a".into()),
        b: Box::new("é".into()),
        c: Some(Box::new(vec!["c".into()])),
        d: Box::new(4),
        e: "e".into(),
    };
    both(&wrapped, b"\x01\x01a\xE9\0\x01c\x02\x04\0e;");
}

#[test]
fn wire_passes_through_option() {
    formats! { struct Sized(#[presence_prefix(bool)] #[wire(U24)] Option<u32>); }
    both(&Sized(Some(1)), &[1, 1, 0, 0]);
    both(&Sized(None), &[0]);
}

#[test]
fn options_nest() {
    formats! { struct Twice { flag: bool, #[when(flag)] #[presence_prefix(bool)] value: Option<Option<u8>> } }
    both(&Twice { flag: false, value: None }, &[0]);
    both(&Twice { flag: true, value: Some(None) }, &[1, 0]);
    both(&Twice { flag: true, value: Some(Some(7)) }, &[1, 1, 7]);
}

#[test]
fn aliases_of_strings_and_lists_take_the_same_attributes() {
    type Name = String;
    type Names = Vec<String>;
    type Bytes = Vec<u8>;
    formats! {
        struct Aliased {
            #[nul_terminated] #[encoding(latin1)] a: Name,
            #[size(2, pad = b' ')] b: Name,
            #[len_prefix(u8)] #[each(nul_terminated)] c: Names,
            #[terminator(0xFF)] d: Bytes,
            #[rest] e: Bytes,
        }
    }
    let (a, b, c) = ("é".into(), "b".into(), vec!["c".into()]);
    both(&Aliased { a, b, c, d: vec![4], e: vec![7] }, b"\xE9\0b \x01c\0\x04\xFF\x07");
}

#[test]
fn an_alias_of_an_option_takes_a_condition() {
    type Note = Option<String>;
    formats! { struct Noted { flag: bool, #[when(flag)] #[nul_terminated] note: Note } }
    both(&Noted { flag: true, note: Some("a".into()) }, b"\x01a\0");
    both(&Noted { flag: false, note: None }, b"\0");
}

#[test]
fn an_alias_of_a_map_takes_a_length() {
    type Table = BTreeMap<u8, u16>;
    formats! { struct Tables(#[len_prefix(u8)] Table); }
    both(&Tables([(1, 2)].into()), &[1, 1, 2, 0]);
}

#[test]
fn an_alias_of_an_array_takes_each() {
    type Pair = [u32; 2];
    formats! { struct Framed(#[each(wire(u8))] Pair, #[size_prefix(u8)] #[each(wire(u8))] Pair); }
    both(&Framed([3, 4], [5, 6]), &[3, 4, 2, 5, 6]);
}

#[test]
fn full_paths_are_understood() {
    formats! {
        struct Paths {
            #[presence_prefix(core::primitive::bool)]
            #[len_prefix(binform::Vlq)]
            #[each(nul_terminated)]
            names: ::std::option::Option<std::vec::Vec<std::string::String>>,
        }
    }
    both(&Paths { names: Some(vec!["a".into()]) }, b"\x01\x01a\0");
}

#[test]
fn each_reaches_the_items_of_arrays_and_nests() {
    formats! {
        struct Sheet {
            #[each(each(nul_terminated))] cells: [[String; 2]; 1],
            #[count(2)] #[each(presence_prefix(bool), len_prefix(u8), each(endian(big), magic(b"#")))]
            rows: Vec<Option<Vec<u16>>>,
        }
    }
    let sheet = Sheet { cells: [["a".into(), "b".into()]], rows: vec![None, Some(vec![1])] };
    both(&sheet, b"a\0b\0\0\x01\x01#\0\x01");
    unreadable::<Sheet>(
        b"a\0b\0\0\x01\x01?\0\x01",
        BadMagic,
        "Sheet.rows[1][0] at byte 0x7: expected magic \"#\", found \"?\"",
    );
    unwritable(
        &Sheet { cells: [["a".into(), "\0".into()]], ..sheet },
        Inconsistent,
        "Sheet.cells[0][1] at byte 0x2: the value holds a NUL at byte 0, so it would end there",
    );
}

#[test]
fn items_take_padding_conditions_and_checks() {
    formats! {
        struct Items {
            wide: bool,
            #[count(2)] #[each(align_after(2, fill = 0xFF), pad_before(1))] a: Vec<u8>,
            #[count(1)] #[each(when(wide))] b: Vec<Option<u8>>,
            #[count(2)] #[each(check(c < 10))] c: Vec<u8>,
        }
    }
    let items = Items { wide: true, a: vec![1, 2], b: vec![Some(3)], c: vec![4, 5] };
    both(&items, &[1, 0, 1, 0xFF, 0, 2, 3, 4, 5]);
    let line = "Items.c[1] at byte 0x8: the check `c < 10` failed";
    unreadable::<Items>(&[1, 0, 1, 0xFF, 0, 2, 3, 4, 10], CheckFailed, line);
    unwritable(&Items { c: vec![4, 10], ..items }, CheckFailed, line);
}

#[test]
fn an_encoding_on_a_list_is_for_its_text() {
    formats! { struct Names(#[count(1)] #[each(len_prefix(u8))] #[encoding(utf16be)] Vec<String>); }
    both(&Names(vec!["a".into()]), b"\x01\0a");
}

#[test]
fn maps_are_written_in_key_order() {
    formats! { struct Maps(#[len_prefix(u8)] BTreeMap<u8, bool>, #[rest] HashMap<u8, u8>); }
    let maps = Maps([(2, true), (1, false)].into(), (1..5).map(|key| (key, key * 2)).collect());
    both(&maps, &[2, 1, 0, 2, 1, 1, 2, 2, 4, 3, 6, 4, 8]);
    reads(&[2, 2, 1, 1, 0, 4, 8, 3, 6, 2, 4, 1, 2], &maps);
    let line = "Maps.0 at byte 0x0: entry 1 repeats an earlier key";
    unreadable::<Maps>(&[2, 1, 0, 1, 1], InvalidValue, line);
}

#[test]
fn keys_and_values_take_their_own_attributes() {
    formats! {
        struct Maps {
            #[count(1)] #[each(key(nul_terminated), value(len_prefix(u8), each(endian(big))))]
            apart: BTreeMap<String, Vec<u16>>,
            #[size_prefix(u8)] #[each(len_prefix(u8))]
            alike: HashMap<String, String>,
            #[count(1)] #[each(value(presence_prefix(bool)))]
            sparse: BTreeMap<u8, Option<u8>>,
        }
    }
    let maps = Maps {
        apart: [("a".into(), vec![1])].into(),
        alike: [("k".into(), "v".into())].into(),
        sparse: [(7, None)].into(),
    };
    both(&maps, b"a\0\x01\0\x01\x04\x01k\x01v\x07\0");
}
