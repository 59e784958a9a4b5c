//! Expressions see a nested value as it is written, whatever it holds.

use std::{borrow::Cow, collections::BTreeMap};

use binform::{BinWrite, ErrorKind::*, Vlq, checksum::Sum8};
use binform_tests::{both, fills, formats, unwritable, writes};

formats! {
    #[derive(Eq, PartialOrd, Ord)]
    struct Block { #[auto] len: u8, #[count(len)] data: Vec<u8> }
}

impl Block {
    fn is_last(&self) -> bool {
        self.len == 0
    }
}

fn block(len: u8, data: &[u8]) -> Block {
    Block { len, data: data.to_vec() }
}

#[test]
fn until_sees_items_filled_in() {
    formats! {
        struct Member(#[until(|block| block.len == 0)] Vec<Block>);
        struct Method(#[until(Block::is_last)] Vec<Block>);
        struct Pattern(#[until(|block| matches!(block, Block { len: 0, .. }))] Vec<Block>);
    }
    let (stale, fresh) = (vec![block(0, &[7]), block(5, &[])], vec![block(1, &[7]), block(0, &[])]);
    fills(&Member(stale.clone()), &[1, 7, 0], &Member(fresh.clone()));
    fills(&Method(stale.clone()), &[1, 7, 0], &Method(fresh.clone()));
    fills(&Pattern(stale), &[1, 7, 0], &Pattern(fresh));
    let line = "Member.0[0] at byte 0x0: the item matches `#[until]`, so the list would end here";
    unwritable(&Member(vec![block(1, &[]), block(0, &[])]), Inconsistent, line);
    let line = "Member.0 at byte 0x0: the list must end with an item that matches `#[until]`";
    unwritable(&Member(vec![block(0, &[7])]), Inconsistent, line);
}

#[test]
fn later_fields_see_a_field_filled_in() {
    formats! {
        #[params(head: &Block)]
        struct Tail(#[count(head.len)] Vec<u8>);
        struct Pair {
            head: Block,
            #[pad_before(head.len)] #[count(head.len)] more: Vec<u8>,
            #[args(head = &head)] tail: Tail,
        }
    }
    let pair =
        |len, more: &[u8]| Pair { head: block(len, &[7]), more: more.into(), tail: Tail(vec![9]) };
    fills(&pair(2, &[8]), &[1, 7, 0, 8, 9], &pair(1, &[8]));
    let line = "Pair.more at byte 0x3: `head.len` is 1, but the value has 2 items";
    unwritable(&pair(2, &[8, 8]), Inconsistent, line);
}

#[test]
fn so_do_checks_and_through_lists_and_options() {
    formats! {
        struct Short(#[check(_0.len < 2)] Block);
        struct Table {
            #[presence_prefix(bool)] #[count(1)] blocks: Option<Vec<Block>>,
            #[count(blocks.iter().flatten().map(|block| block.len).sum::<u8>())] more: Vec<u8>,
        }
    }
    let line = "Short.0 at byte 0x0: the check `_0.len < 2` failed";
    unwritable(&Short(block(0, &[1, 2])), CheckFailed, line);
    let table = |len| Table { blocks: Some(vec![block(len, &[7])]), more: vec![8] };
    fills(&table(0), &[1, 1, 7, 8], &table(1));
}

#[test]
fn offsets_checksums_and_skipped_fields_are_seen_too() {
    formats! {
        struct Head {
            #[auto] at: u8,
            #[at(at)] name: u8,
            #[checksum(Sum8, at)] sum: u8,
            #[skip(3)] three: u8,
        }
        struct File { head: Head, #[magic(head.at)] #[magic(head.sum)] #[magic(head.three)] end: () }
    }
    let file = |at, sum, three| File { head: Head { at, name: 7, sum, three }, end: () };
    fills(&file(0, 0, 0), &[5, 5, 5, 5, 3, 7], &file(5, 5, 3));
}

#[test]
fn an_emptied_section_loses_its_data() {
    formats! {
        struct Section { #[auto] size: u8, #[auto] at: u8, #[at(at)] #[size(size)] data: Vec<u8> }
        struct Image { text: Section, #[when(text.size != 0)] entry: Option<u8> }
    }
    let image = |size, at, entry| Image { text: Section { size, at, data: vec![] }, entry };
    fills(&image(4, 3, None), &[0, 2], &image(0, 2, None));
    let line = "Image.entry at byte 0x2: `text.size != 0` is false, but the field has a value that \
                would not be stored";
    unwritable(&image(4, 3, Some(1)), Inconsistent, line);
}

#[test]
fn values_that_borrow_are_seen_filled_in() {
    formats! {
        struct Name<'a> { #[auto] len: Vlq, #[size(len)] text: &'a str, #[count(1)] mark: Cow<'a, [u8]> }
        struct Names<'a> {
            first: Name<'a>,
            #[count(first.len)] more: &'a [u8],
            #[until(|name| name.len.get() == 0)] others: Vec<Name<'a>>,
        }
    }
    let name = |len: u8, text| Name { len: len.into(), text, mark: b"!"[..].into() };
    let names = |a, b, c| Names {
        first: name(a, "x"),
        more: b"y",
        others: vec![name(b, "z"), name(c, "")],
    };
    fills(&names(0, 0, 9), b"\x01x!y\x01z!\0!", &names(1, 1, 0));
}

#[test]
fn a_value_that_cannot_be_read_back_must_not_be_stale() {
    formats! {
        struct Row<T> { id: u8, #[auto] len: u8, #[count(len)] data: Vec<T> }
        struct ByLen<T>(#[until(|row| row.len == 0)] Vec<Row<T>>);
        struct ById<T>(#[until(|row| row.id == 0)] Vec<Row<T>>);
    }
    let rows = |len| vec![Row::<u8> { id: 0, len, data: vec![] }];
    both(&ByLen(rows(0)), &[0, 0]);
    fills(&ById(rows(1)), &[0, 0], &ById(rows(0)));
    let line = "ByLen.0[0] at byte 0x0: an expression names a field of this value that is filled in, \
                and the value cannot be read back to see it; give its `#[auto]` fields their right \
                values, or test what they describe";
    unwritable(&ByLen(rows(1)), Inconsistent, line);
}

#[test]
fn terminators_and_keys_are_compared_as_written() {
    formats! {
        struct Ended(#[terminator(block(0, &[]))] Vec<Block>);
        struct Endless(#[terminator(block(1, &[]))] Vec<Block>);
        struct Keyed(#[len_prefix(u8)] BTreeMap<Block, u8>);
    }
    let line = "Ended.0[0] at byte 0x0: the item equals the terminator, so the list would end here";
    unwritable(&Ended(vec![block(2, &[])]), Inconsistent, line);
    let line = "Endless.0 at byte 0x0: the terminator would not read back equal, so the list would not end";
    unwritable(&Endless(vec![]), Inconsistent, line);
    let line = "Keyed.0 at byte 0x0: the value would not read back: entry 1 repeats an earlier key";
    unwritable(&Keyed([(block(0, &[]), 1), (block(3, &[]), 2)].into()), Inconsistent, line);
    writes(&Keyed([(block(0, &[7]), 1)].into()), &[1, 1, 7, 1]);
}

#[test]
fn padding_must_not_pass_for_content() {
    formats! {
        struct Bytes(#[size(4, pad = 0)] #[while_valid] Vec<u8>);
        struct Flags(#[while_valid] Vec<bool>);
        struct Nested(u8, #[size(3, pad = _0)] Flags);
    }
    let line = "Bytes.0 at byte 0x0: padding would be read back as content";
    unwritable(&Bytes(vec![1]), Inconsistent, line);
    both(&Bytes(vec![1; 4]), &[1; 4]);
    both(&Nested(9, Flags(vec![true])), &[9, 1, 9, 9]);
    assert_eq!(Nested(0, Flags(vec![true])).byte_len().unwrap_err().kind(), Inconsistent);
}

#[test]
fn values_are_read_back_among_targets_that_run_backwards() {
    formats! {
        struct Head { #[auto] n: u8, #[auto] at: u8, #[at(at)] #[count(n)] items: Vec<u8> }
        struct File { #[at(4)] x: u8, #[at(3)] y: u8, head: Head, #[count(head.n)] more: Vec<u8> }
        struct Keyed(#[at(9)] u8, #[at(8)] u8, #[len_prefix(u8)] BTreeMap<Block, u8>);
    }
    let file = |n, at| File { x: 1, y: 2, head: Head { n, at, items: vec![7] }, more: vec![9] };
    fills(&file(0, 0), &[1, 5, 9, 2, 1, 7], &file(1, 5));
    let line = "Keyed.2 at byte 0x0: the value would not read back: entry 1 repeats an earlier key";
    unwritable(&Keyed(1, 2, [(block(0, &[]), 1), (block(3, &[]), 2)].into()), Inconsistent, line);
}

#[test]
fn keys_that_become_equal_are_refused_beside_a_codec() {
    struct Same;

    impl<'de> binform::ReadCodec<'de, u8> for Same {
        fn read(
            &mut self,
            reader: &mut binform::Reader<'de, impl binform::Source>,
        ) -> binform::Result<u8> {
            reader.read()
        }
    }

    impl binform::WriteCodec<u8> for Same {
        fn write(&mut self, value: &u8, writer: &mut binform::Writer<'_>) -> binform::Result<()> {
            writer.write(value)
        }
    }

    formats! {
        #[derive(Eq, PartialOrd, Ord)]
        struct Key(#[auto] u8, #[count(_0)] Vec<u8>);
        struct Map(#[len_prefix(u8)] #[each(value(with(Same)))] std::collections::BTreeMap<Key, u8>);
    }
    let map = |second| Map([(Key(0, vec![7]), 1), (Key(9, vec![second]), 2)].into());
    assert_eq!(binform::BinWrite::to_bytes(&map(8)).unwrap(), b"\x02\x01\x07\x01\x01\x08\x02");
    assert!(binform::BinWrite::to_bytes(&map(7)).is_err());
}

#[test]
fn keys_are_compared_as_written_where_a_map_cannot_be_read_back() {
    use std::collections::{BTreeMap, BTreeSet};

    formats! {
        #[derive(Eq, PartialOrd, Ord)]
        struct Key { #[auto] len: u8, #[count(len)] data: Vec<u8> }
        struct Map<K: Ord>(#[len_prefix(u8)] BTreeMap<K, u8>);
        struct Each<K: Ord>(#[len_prefix(u8)] #[each(value(pad_after(1)))] BTreeMap<K, u8>);
        struct Set<K: Ord>(#[len_prefix(u8)] BTreeSet<K>);
    }
    let key = |len, data: &[u8]| Key { len, data: data.to_vec() };
    let (alike, apart) = ([key(0, b"a"), key(1, b"a")], [key(0, b"a"), key(0, b"b")]);
    let map = |keys: &[Key; 2]| keys.iter().cloned().zip([7, 8]).collect();
    binform_tests::writes(&Map(map(&apart)), b"\x02\x01a\x07\x01b\x08");
    binform_tests::writes(&Each(map(&apart)), b"\x02\x01a\x07\0\x01b\x08\0");
    binform_tests::writes(&Set(apart.into()), b"\x02\x01a\x01b");

    let kind = binform::ErrorKind::Inconsistent;
    let why = ".0 at byte 0x0: the value would not read back: entry 1 repeats an earlier key";
    binform_tests::unwritable(&Map(map(&alike)), kind, &format!("Map{why}"));
    binform_tests::unwritable(&Each(map(&alike)), kind, &format!("Each{why}"));
    binform_tests::unwritable(&Set(alike.into()), kind, &format!("Set{why}"));
}

#[test]
fn a_value_is_not_read_back_while_its_targets_are_yet_to_be_parted() {
    formats! {
        struct Pair {
            #[at_prefix(u8, share)] #[magic(b"ab")] free: u8,
            #[at(3)] stated: u8,
            #[while_valid] flags: Vec<bool>,
        }
        struct Padded(#[size(2, pad = 9)] Pair);
    }
    both(&Padded(Pair { free: 7, stated: 8, flags: vec![] }), b"\x04\x09\0\x08ab\x07");
}
