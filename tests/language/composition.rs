//! Attributes crossed with each other.

use std::{borrow::Cow, collections::BTreeMap};

use binform::{BinRead, BinWrite, Endian, ErrorKind, U24, checksum::Sum8, transform::Zlib};
use binform_tests::{both, fails, fills, formats, writes};

#[test]
fn offsets_in_list_items_point_past_the_table() {
    formats! {
        struct Entry {
            #[auto] offset: u8,
            #[auto] size: u8,
            #[checksum(Sum8, data)] sum: u8,
            #[at(offset)] #[align_before(2)] #[size(size)] data: Vec<u8>,
        }
        struct Pack { #[size_prefix(u8)] entries: Vec<Entry>, #[auto] note_at: u8, #[at(note_at, null = 0)] note: Option<u8> }
    }
    let entry = |offset, size, sum, data: &[u8]| Entry { offset, size, sum, data: data.to_vec() };
    fills(
        &Pack {
            entries: vec![entry(0, 0, 0, &[1, 2, 3]), entry(0, 0, 0, &[4])],
            note_at: 9,
            note: None,
        },
        &[6, 8, 3, 6, 12, 1, 4, 0, 1, 2, 3, 0, 4],
        &Pack {
            entries: vec![entry(8, 3, 6, &[1, 2, 3]), entry(12, 1, 4, &[4])],
            note_at: 0,
            note: None,
        },
    );
}

#[test]
fn targets_nest_and_origins_end_after_theirs() {
    formats! {
        struct Link { value: u8, #[auto] next_at: u8, #[at(next_at, null = 0)] next: Option<Box<Link>> }
        #[origin]
        struct Named { #[auto] at: u8, #[at(at)] #[nul_terminated] name: String, id: u8 }
        struct File { #[auto] head_at: u8, #[at(head_at)] head: Link, names: [Named; 2] }
    }
    let file = |at: [u8; 3]| {
        let last = Link { value: 2, next_at: 0, next: None };
        let named = |name: &str, id| Named { at: at[2], name: name.into(), id };
        File {
            head_at: at[0],
            head: Link { value: 1, next_at: at[1], next: Some(Box::new(last)) },
            names: [named("a", 5), named("b", 6)],
        }
    };
    fills(&file([0; 3]), b"\x09\x02\x05a\0\x02\x06b\0\x01\x0B\x02\0", &file([9, 11, 2]));
}

#[test]
fn stated_offsets_may_share_bytes_that_are_equal() {
    formats! {
        struct Shared { a_at: u8, b_at: u8, #[at(a_at)] a: u16, #[at(b_at)] b: u8 }
    }
    both(&Shared { a_at: 3, b_at: 6, a: 0x0201, b: 9 }, &[3, 6, 0, 1, 2, 0, 9]);
    both(&Shared { a_at: 4, b_at: 2, a: 0x0201, b: 9 }, &[4, 2, 9, 0, 1, 2]);
    both(&Shared { a_at: 2, b_at: 3, a: 0x0201, b: 2 }, &[2, 3, 1, 2]);
    both(&Shared { a_at: 2, b_at: 0, a: 0x0201, b: 2 }, &[2, 0, 1, 2]);
    fails(
        Shared { a_at: 2, b_at: 3, a: 0x0201, b: 9 }.to_bytes(),
        ErrorKind::Inconsistent,
        "Shared.b at byte 0x3: the `#[at]` target at offset 0x3 overlaps `a`, whose bytes differ; \
         move it, or mark its offset `#[auto]`",
    );
}

#[test]
fn a_checksum_covers_a_compressed_window_of_a_generic_borrowed_type() {
    formats! {
        struct Packed<'a, T> {
            #[auto] #[wire(U24)] size: u32,
            #[size(size)] #[transform(Zlib)] #[each(size_prefix(u8))] items: Vec<T>,
            #[size_prefix(u8)] #[transform(Zlib)] note: Cow<'a, str>,
            #[nul_terminated] name: &'a str,
            #[checksum(Sum8, size..=name)] sum: u8,
        }
    }
    let value = Packed { size: 0, items: vec![1u16, 2], note: "note".into(), name: "n", sum: 0 };
    let bytes = value.to_bytes().unwrap();
    let (sum, covered) = bytes.split_last().unwrap();
    assert_eq!(*sum, covered.iter().fold(0u8, |sum, byte| sum.wrapping_add(*byte)));
    let size = u32::from(bytes[0]);
    assert_eq!(bytes[3], 0x78, "the zlib header");
    fills(&value, &bytes, &Packed { size, sum: *sum, ..value.clone() });
}

#[test]
fn versions_arguments_and_byte_order_pass_inward() {
    formats! {
        #[repr(u8)]
        enum Order { Little = b'I', Big = b'M' }
        #[params(version: u8)]
        struct Item { id: u16, #[since(2, default = 9)] rank: u8, #[removed_in(2)] old: Option<u8> }
        #[magic(b"V")]
        #[version(u8, min = 1, current = 2)]
        #[endian(if order == Order::Big { Endian::Big } else { Endian::Little })]
        struct File {
            order: Order,
            #[len_prefix(u16)] #[args(version)] items: Vec<Item>,
            #[len_prefix(u8)] #[each(nul_terminated, encoding(latin1))] names: BTreeMap<String, u16>,
        }
    }
    let file = |rank, old| File {
        order: Order::Big,
        items: vec![Item { id: 1, rank, old }],
        names: [("é".into(), 2)].into(),
    };
    both(&file(3, None), b"V\x02M\0\x01\0\x01\x03\x01\xE9\0\0\x02");
    let old = File::from_bytes(b"V\x01M\0\x01\0\x01\x04\x01\xE9\0\0\x02").unwrap();
    assert_eq!(old, file(9, Some(4)));
    writes(&old, b"V\x02M\0\x01\0\x01\x09\x01\xE9\0\0\x02");
}

#[test]
fn an_untagged_variant_must_not_be_claimed_by_an_earlier_one() {
    formats! {
        #[untagged]
        enum Tree<T> {
            #[magic(b"(")] Node(#[terminator(Tree::Close)] Vec<Tree<u8>>),
            #[magic(b")")] Close,
            Leaf(T),
        }
    }
    both(&Tree::<u8>::Node(vec![Tree::Leaf(b'a'), Tree::Node(vec![])]), b"(a())");
    fails(
        Tree::Leaf(b')').to_bytes(),
        ErrorKind::Inconsistent,
        "Tree at byte 0x0: the bytes would be read back as an earlier variant of the `#[untagged]` enum",
    );
}
