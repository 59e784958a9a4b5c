//! Where a list ends.

use std::borrow::Cow;

use binform::{BinWrite, ErrorKind::*, Vlq};
use binform_tests::{both, fails, formats, unreadable, unwritable};

#[test]
fn a_length_prefix_counts_items() {
    formats! { struct List(#[len_prefix(u8)] Vec<u16>); }
    both(&List(vec![]), &[0]);
    both(&List(vec![1, 2]), &[2, 1, 0, 2, 0]);
    both(&List(vec![0xFFFF; 255]), &[0xFF; 511]);
    let line = "List.0[1] at byte 0x3: needs 2 bytes, but the input has 1 left";
    unreadable::<List>(&[2, 1, 0, 2], UnexpectedEnd, line);
    let line = "List.0 at byte 0x0: a length of 256 does not fit its u8 prefix";
    unwritable(&List(vec![0; 256]), DoesNotFit, line);
}

#[test]
fn a_negative_prefix_is_no_length() {
    formats! { struct Signed(#[len_prefix(i8)] Vec<u8>); }
    unreadable::<Signed>(&[0xFF], InvalidValue, "Signed.0 at byte 0x0: -1 is not a valid length");
}

#[test]
fn every_kind_of_list_has_the_same_bytes() {
    formats! {
        struct Kinds<'a>(
            #[len_prefix(Vlq)] Vec<u8>,
            #[len_prefix(Vlq)] Box<[u8]>,
            #[len_prefix(Vlq)] &'a [u8],
            #[len_prefix(Vlq)] Cow<'a, [u8]>,
        );
    }
    both(&Kinds(vec![5], [6].into(), &[7], vec![8].into()), &[1, 5, 1, 6, 1, 7, 1, 8]);
}

#[test]
fn a_count_must_agree_with_its_list() {
    formats! { struct Counted { n: u8, #[count(n)] items: Vec<u16>, #[count(1)] one: Vec<u8> } }
    let counted = Counted { n: 1, items: vec![2], one: vec![3] };
    both(&counted, &[1, 2, 0, 3]);
    unwritable(
        &Counted { n: 2, ..counted.clone() },
        Inconsistent,
        "Counted.items at byte 0x1: `n` is 2, but the value has 1 item; \
         mark `n` with `#[auto]` to have it filled in",
    );
    let line = "Counted.one at byte 0x3: the value has 0 items, but must have 1";
    unwritable(&Counted { one: vec![], ..counted }, Inconsistent, line);
}

#[test]
fn a_terminator_is_not_kept() {
    formats! { struct Ended(#[terminator(0xFFFF)] Vec<u16>, u8); }
    both(&Ended(vec![], 9), &[0xFF, 0xFF, 9]);
    both(&Ended(vec![0xFF00, 0x00FF], 9), &[0, 0xFF, 0xFF, 0, 0xFF, 0xFF, 9]);
    let line = "Ended.0[1] at byte 0x2: needs 2 bytes, but the input has 0 left";
    unreadable::<Ended>(&[1, 0], UnexpectedEnd, line);
    let line = "Ended.0[1] at byte 0x2: the item equals the terminator, so the list would end here";
    unwritable(&Ended(vec![1, 0xFFFF], 9), Inconsistent, line);
}

#[test]
fn a_terminator_is_any_value_of_the_item_type() {
    formats! {
        struct Point(u8, u8);
        struct Ends<'a> {
            #[terminator(Point(0, 0))] points: Vec<Point>,
            #[terminator("")] #[each(nul_terminated)] names: Vec<String>,
            #[terminator(b"ND")] ids: Vec<[u8; 2]>,
            #[terminator(b"")] #[each(len_prefix(u8))] blocks: Vec<Vec<u8>>,
            stop: u8,
            #[terminator(stop)] bytes: &'a [u8],
            #[terminator(-1)] signed: Vec<i8>,
        }
    }
    let ends = Ends {
        points: vec![Point(0, 1)],
        names: vec!["a".into()],
        ids: vec![*b"ID"],
        blocks: vec![vec![2]],
        stop: b'.',
        bytes: b"b",
        signed: vec![3],
    };
    both(&ends, b"\0\x01\0\0a\0\0IDND\x01\x02\0.b.\x03\xFF");
}

#[test]
fn a_list_of_numbers_can_be_nul_terminated() {
    formats! { struct Units(#[nul_terminated] Vec<u8>, #[nul_terminated] Vec<u32>); }
    both(&Units(vec![1], vec![0x100]), &[1, 0, 0, 1, 0, 0, 0, 0, 0, 0]);
    let line = "Units.0 at byte 0x0: the value holds a NUL at byte 1, so it would end there";
    unwritable(&Units(vec![1, 0], vec![]), Inconsistent, line);
    let line = "Units.1 at byte 0x1: the value holds a NUL at byte 4, so it would end there";
    unwritable(&Units(vec![], vec![1, 0]), Inconsistent, line);
}

#[test]
fn until_keeps_the_item_that_matches() {
    formats! { struct Run(#[until(|byte| byte & 0x80 == 0)] Vec<u8>, u8); }
    both(&Run(vec![0x81, 2], 9), &[0x81, 2, 9]);
    let line = "Run.0[1] at byte 0x1: needs 1 byte, but the input has 0 left";
    unreadable::<Run>(&[0x81], UnexpectedEnd, line);
    let line = "Run.0[0] at byte 0x0: the item matches `#[until]`, so the list would end here";
    unwritable(&Run(vec![1, 2], 9), Inconsistent, line);
    let line = "Run.0 at byte 0x0: the list must end with an item that matches `#[until]`";
    unwritable(&Run(vec![0x81], 9), Inconsistent, line);
    unwritable(&Run(vec![], 9), Inconsistent, line);
}

#[test]
fn until_takes_a_function() {
    formats! { struct Lines(#[until(String::is_empty)] #[each(terminator(b'\n'))] Vec<String>); }
    both(&Lines(vec!["a".into(), String::new()]), b"a\n\n");
}

#[test]
fn until_serves_a_borrowed_slice() {
    formats! { struct Run<'a>(#[until(|byte| *byte < 0x80)] Cow<'a, [u8]>); }
    both(&Run(vec![0x81, 2].into()), &[0x81, 2]);
}

#[test]
fn while_valid_gives_back_the_first_item_that_fails() {
    formats! {
        struct Frame(#[check(_0 != 0)] u8, u8);
        struct Tag(#[while_valid] Vec<Frame>, #[rest] Vec<u8>);
    }
    both(&Tag(vec![], vec![]), &[]);
    both(&Tag(vec![Frame(1, 2)], vec![]), &[1, 2]);
    both(&Tag(vec![Frame(1, 2)], vec![0, 0, 0]), &[1, 2, 0, 0, 0]);
    both(&Tag(vec![Frame(1, 2)], vec![3]), &[1, 2, 3]);
}

#[test]
fn while_valid_ends_only_at_the_errors_that_it_accepts() {
    formats! {
        #[magic(b"F")] struct Frame(bool);
        struct Tag(#[size(4, pad = 0)] #[while_valid(|error| error.kind() == BadMagic)] Vec<Frame>);
    }
    both(&Tag(vec![Frame(true)]), b"F\x01\0\0");
    let line = "Tag.0[1].0 at byte 0x3: 2 is not a valid bool";
    unreadable::<Tag>(b"F\x01F\x02", InvalidValue, line);
}

#[test]
fn rest_refuses_half_an_item() {
    formats! { struct Rest(u8, #[rest] Vec<u16>); }
    both(&Rest(1, vec![]), &[1]);
    both(&Rest(1, vec![2, 3]), &[1, 2, 0, 3, 0]);
    let line = "Rest.1[1] at byte 0x3: needs 2 bytes, but the input has 1 left";
    unreadable::<Rest>(&[1, 2, 0, 3], UnexpectedEnd, line);
}

#[test]
fn nothing_can_follow_the_rest() {
    formats! {
        struct Tail(#[rest] Vec<u8>);
        struct Outer(Tail, u8);
        struct Bounded(#[size_prefix(u8)] Tail, u8);
        struct Tails(#[size_prefix(u8)] #[count(2)] Vec<Tail>);
    }
    both(&Bounded(Tail(vec![7]), 9), &[1, 7, 9]);
    let swallowed = |place: &str, from: u8| {
        format!(
            "{place}: the bytes from {from:#x} on follow a `#[rest]` or `#[untagged]` value, which \
             would take them on reading; give that a window with `#[size_prefix]` or `#[size]`"
        )
    };
    let outer = Outer(Tail(vec![7]), 9);
    unwritable(&outer, Inconsistent, &swallowed("Outer.1 at byte 0x1", 1));
    fails(outer.byte_len(), Inconsistent, &swallowed("Outer.1 at byte 0x1", 1));
    let tails = Tails(vec![Tail(vec![7]), Tail(vec![8])]);
    unwritable(&tails, Inconsistent, &swallowed("Tails.0[1].0 at byte 0x2", 2));
}

#[test]
fn items_of_no_width_need_a_count() {
    formats! {
        struct Counted(#[len_prefix(u8)] Vec<()>);
        struct Endless(#[rest] Vec<()>);
    }
    both(&Counted(vec![(); 3]), &[3]);
    let line = "Endless.0[0] at byte 0x0: the item takes no bytes, so the list would never end";
    unreadable::<Endless>(&[1], InvalidValue, line);
    let line = "Endless.0[0] at byte 0x0: the item takes no bytes, so it would not be read back";
    unwritable(&Endless(vec![()]), Inconsistent, line);
}

#[test]
fn an_invalid_item_of_a_long_fixed_size_list_is_named() {
    formats! {
        struct Sample { level: u16, on: bool }
        struct Samples(#[rest] Vec<Sample>);
    }
    let mut bytes = vec![1; 300];
    both(&Samples(vec![Sample { level: 0x101, on: true }; 100]), &bytes);
    bytes[212] = 2;
    let line = "Samples.0[70].on at byte 0xd4: 2 is not a valid bool";
    unreadable::<Samples>(&bytes, InvalidValue, line);
}
