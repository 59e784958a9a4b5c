//! Lists and strings beyond `Vec` and `String`.

use std::{
    collections::{BTreeSet, HashSet, VecDeque},
    rc::Rc,
    sync::Arc,
};

use arrayvec::{ArrayString, ArrayVec};
use binform::{BinRead, BinWrite, ErrorKind::*, Limits, Reader, transform::Xor};
use binform_tests::{both, formats, reads, unreadable};

#[test]
fn standard_collections_take_the_attributes_of_a_vec() {
    formats! {
        struct All {
            #[auto] n: u8,
            #[count(n)] tree: BTreeSet<u16>,
            #[len_prefix(u8)] #[each(nul_terminated)] hashed: HashSet<String>,
            #[nul_terminated] queue: VecDeque<u8>,
            #[size_prefix(u8)] text: Rc<str>,
            #[len_prefix(u8)] #[each(endian(big))] words: Arc<[u16]>,
            #[len_prefix(u8)] shared: Arc<Vec<u8>>,
            plain: Rc<u8>,
        }
    }
    let mut queue = VecDeque::from([8]);
    queue.push_front(7);
    let all = All {
        n: 2,
        tree: [2, 1].into(),
        hashed: ["b".into(), "a".into()].into(),
        queue,
        text: "c".into(),
        words: [3].into(),
        shared: vec![4].into(),
        plain: 5.into(),
    };
    both(&all, b"\x02\x01\0\x02\0\x02a\0b\0\x07\x08\0\x01c\x01\0\x03\x01\x04\x05");
}

#[test]
fn a_repeated_item_is_an_error_in_both_directions() {
    formats! {
        struct Set(#[rest] BTreeSet<u8>);
        #[derive(Eq, PartialOrd, Ord)]
        struct Blob { #[auto] n: u8, #[count(n)] data: Vec<u8> }
        struct Blobs(#[rest] BTreeSet<Blob>);
    }
    let line = "Set.0[2] at byte 0x2: the item repeats an earlier one";
    unreadable::<Set>(&[1, 2, 1], InvalidValue, line);
    let blobs = Blobs([0, 1].map(|n| Blob { n, data: vec![] }).into());
    assert_eq!(blobs.to_bytes().unwrap_err().kind(), Inconsistent);
}

#[test]
fn other_crates_collections_take_every_end() {
    formats! {
        struct All {
            #[terminator(b"\r\n")] line: heapless::String<4>,
            #[size(6, pad = 0)] #[encoding(utf16be)] wide: ArrayString<4>,
            #[terminator(0xFFFF)] ids: heapless::Vec<u16, 1>,
            #[until(|byte| *byte < 0x80)] groups: ArrayVec<u8, 2>,
            #[while_valid] flags: smallvec::SmallVec<[bool; 2]>,
            #[size(2)] blob: bytes::Bytes,
            #[rest] tail: bytes::BytesMut,
        }
        struct Lossy(#[rest] #[encoding(utf8, lossy)] ArrayString<8>);
    }
    let all = All {
        line: "a".try_into().unwrap(),
        wide: "é".try_into().unwrap(),
        ids: [1].into(),
        groups: [0x81, 2].into(),
        flags: [true, false].into(),
        blob: vec![7, 8].into(),
        tail: b"z"[..].into(),
    };
    let bytes = b"a\r\n\0\xE9\0\0\0\0\x01\0\xFF\xFF\x81\x02\x01\0\x07\x08z";
    both(&all, bytes);
    reads(b"a\xFFb", &Lossy("a\u{FFFD}b".try_into().unwrap()));
}

#[test]
fn a_full_collection_is_an_error() {
    formats! {
        struct Small {
            #[len_prefix(u8)] list: heapless::Vec<u8, 2>,
            #[rest] text: ArrayString<2>,
        }
    }
    let full = "the collection is full";
    unreadable::<Small>(&[3, 1, 2, 3], DoesNotFit, &format!("Small.list[2] at byte 0x3: {full}"));
    unreadable::<Small>(b"\0abc", DoesNotFit, &format!("Small.text at byte 0x1: {full}"));
    let tree = binform::inspect::<Small>(b"\x02hia").to_string();
    assert!(tree.contains("\"hi\"") && !tree.contains("[0]"), "{tree}");
}

#[test]
fn pushed_items_count_towards_the_limits() {
    formats! {
        struct Masked(#[rest] #[transform(Xor([1]))] VecDeque<u8>);
        struct Nothings(#[len_prefix(u64)] VecDeque<()>);
    }
    let limited = Reader::new(&[0; 1000]).with_limits(Limits::new().memory(2000)).read::<Masked>();
    assert_eq!(limited.unwrap_err().kind(), Limit(binform::Limit::Memory));
    assert_eq!(Nothings::from_bytes(&[0xFF; 8]).unwrap_err().kind(), Limit(binform::Limit::Work));
}
