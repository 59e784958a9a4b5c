//! Targets in the bytes of another field.

use binform::{BinRead, BinWrite, ErrorKind};
use binform_tests::{both, fails, fills, formats};

formats! {
    struct Names {
        #[auto] size: u8,
        #[auto] #[size(size)] pool: Vec<u8>,
        #[auto] #[len_prefix(u8)] offsets: Vec<u8>,
        #[count(offsets.len())] #[each(index = i, at(offsets[i], from = pool, share), nul_terminated)]
        names: Vec<String>,
    }
}

fn names(pool: &[u8], offsets: &[u8], names: &[&str]) -> Names {
    let names = names.iter().map(|name| name.to_string()).collect();
    Names { size: pool.len() as u8, pool: pool.into(), offsets: offsets.into(), names }
}

#[test]
fn a_pool_is_built_from_its_targets() {
    fills(
        &names(b"", &[], &["a", "b", "b"]),
        b"\x04a\0b\0\x03\0\x02\x02",
        &names(b"a\0b\0", &[0, 2, 2], &["a", "b", "b"]),
    );
}

#[test]
fn only_a_changed_target_is_added_to_its_pool() {
    both(&names(b"?ab\0", &[1, 2], &["ab", "b"]), b"\x04?ab\0\x02\x01\x02");
    fills(
        &names(b"?ab\0", &[1, 2], &["c", "b"]),
        b"\x06?ab\0c\0\x02\x04\x02",
        &names(b"?ab\0c\0", &[4, 2], &["c", "b"]),
    );
    fails(
        Names::from_bytes(b"\0\x01\x05"),
        ErrorKind::WindowEnd,
        "Names.names[0] at byte 0x3: the offset 0x5 lies beyond the pool of 0 bytes",
    );
}

#[test]
fn a_pool_may_be_an_item_or_an_argument_and_lends_its_bytes() {
    formats! {
        #[params(pool: &'a [u8])]
        struct Symbol<'a> { #[auto] at: u8, #[at(at, from = pool)] #[nul_terminated] name: &'a str }
        struct Borrowed<'a> { #[len_prefix(u8)] pool: &'a [u8], #[args(pool)] symbol: Symbol<'a> }
        struct Sections {
            which: u8,
            #[auto] #[each(len_prefix(u8))] contents: [Vec<u8>; 2],
            #[auto] at: u8,
            #[auto] len: u8,
            #[at(at, from = contents[which as usize], null = 0)] #[size(len)] name: Option<String>,
        }
    }
    let borrowed = |at, name| Borrowed { pool: b"a\0b\0", symbol: Symbol { at, name } };
    fills(&borrowed(0, "b"), b"\x04a\0b\0\x02", &borrowed(2, "b"));
    assert_eq!(borrowed(0, "c").to_bytes().unwrap_err().kind(), ErrorKind::Inconsistent);
    let sections = |pool: &[u8], at, len| Sections {
        which: 1,
        contents: [vec![], pool.into()],
        at,
        len,
        name: Some("hi".into()),
    };
    fills(&sections(b"", 0, 0), b"\x01\0\x03\0hi\x01\x02", &sections(b"\0hi", 1, 2));
}

#[test]
fn a_target_in_a_pool_is_an_origin_and_aligns_from_its_own_start() {
    formats! {
        struct Entry(#[at_prefix(u8)] u8, #[align_before(2)] u8);
        struct File {
            #[auto] #[len_prefix(u8)] pool: Vec<u8>,
            #[auto] at: u8,
            #[at(at, from = pool)] entry: Entry,
        }
    }
    let file = |pool: &[u8], at| File { pool: pool.into(), at, entry: Entry(7, 8) };
    fills(&file(b"?", 0), b"\x05?\x03\0\x08\x07\x01", &file(b"?\x03\0\x08\x07", 1));
}

#[test]
fn a_type_parameter_may_lie_in_a_pool() {
    formats! {
        struct Pair<T>(T, T);
        struct Entry<T> {
            own: T,
            #[auto] #[len_prefix(u8)] pool: Vec<u8>,
            #[auto] at: u8,
            #[at(at, from = pool)] pair: Pair<T>,
        }
    }
    let entry = Entry { own: 9_u8, pool: vec![1, 2], at: 0, pair: Pair(1, 2) };
    binform_tests::both(&entry, &[9, 2, 1, 2, 0]);
}

#[test]
fn a_generic_target_may_take_arguments_or_a_tag() {
    formats! {
        #[params(n: u8)] struct Counted<T>(#[count(n)] Vec<T>);
        #[tag_type(u8)] enum Body { #[tag(1)] Only(u8) }
        struct Passed<T> { #[auto] #[len_prefix(u8)] pool: Vec<u8>, #[auto] at: u8,
            #[at(at, from = pool)] #[args(n = 1)] items: Counted<T> }
        struct Told<T> { kind: u8, #[auto] #[len_prefix(u8)] pool: Vec<u8>, #[auto] at: u8,
            #[at(at, from = pool)] #[tag_from(kind)] body: T }
    }
    both(&Passed { pool: vec![5, 6], at: 1, items: Counted(vec![6_u8]) }, &[2, 5, 6, 1]);
    both(&Told { kind: 1, pool: vec![7], at: 0, body: Body::Only(7) }, &[1, 1, 7, 0]);
}
