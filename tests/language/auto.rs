//! `#[auto]`: counts, sizes, tags and flags.

use binform::{
    BinWrite, ErrorKind, Leb128, Vlq,
    checksum::{Crc32, Internet},
};
use binform_tests::{both, fails, fills, formats, unwritable, writes};

#[test]
fn a_chunk_gets_its_size_tag_and_crc() {
    formats! {
        #[tag_type([u8; 4])]
        enum Body {
            #[tag(b"IEND")] End,
            #[tag(b"tEXt")] Text(#[rest] String),
            #[other] Unknown([u8; 4], #[rest] Vec<u8>),
        }
        #[endian(big)]
        struct Chunk {
            #[auto] len: u32,
            #[auto] kind: [u8; 4],
            #[size(len)] #[tag_from(kind)] body: Body,
            #[checksum(Crc32, kind..=body)] crc: u32,
        }
    }
    fills(
        &Chunk { len: 9, kind: *b"????", body: Body::End, crc: 0 },
        b"\0\0\0\0IEND\xAE\x42\x60\x82",
        &Chunk { len: 0, kind: *b"IEND", body: Body::End, crc: 0xAE42_6082 },
    );
    let stolen = Chunk { len: 0, kind: [0; 4], body: Body::Unknown(*b"tEXt", vec![]), crc: 0 };
    fails(
        stolen.to_bytes(),
        ErrorKind::Inconsistent,
        "Chunk.body at byte 0x8: the tag \"tEXt\" would not be read back as the variant Unknown",
    );
}

#[test]
fn linear_forms_are_inverted_on_bit_fields() {
    formats! {
        #[endian(big)]
        struct Packet {
            #[bits(4)] version: u8,
            #[bits(4)] #[auto] #[check(ihl >= 1)] ihl: u8,
            #[auto] total: u8,
            #[checksum(Internet, version..=options)] sum: u16,
            #[size(ihl * 4 - 4, pad = 0)] options: String,
            #[size(total - ihl * 4)] payload: Vec<u8>,
        }
    }
    let packet = |ihl, total, sum| Packet {
        version: 4,
        ihl,
        total,
        sum,
        options: "a".into(),
        payload: vec![7],
    };
    fills(&packet(0, 0, 0), b"\x42\x09\x5C\xF6a\0\0\0\x07", &packet(2, 9, 0x5CF6));
}

#[test]
fn counts_reach_into_items_and_must_agree() {
    formats! {
        struct Grid {
            #[auto] rows: u8,
            #[auto] columns: u8,
            #[count(rows)] #[each(count(columns + 1))] cells: Vec<Vec<u8>>,
        }
    }
    let grid = |rows, columns, cells: &[&[u8]]| Grid {
        rows,
        columns,
        cells: cells.iter().map(|row| row.to_vec()).collect(),
    };
    fills(&grid(0, 0, &[&[1, 2], &[3, 4]]), &[2, 1, 1, 2, 3, 4], &grid(2, 1, &[&[1, 2], &[3, 4]]));
    both(&grid(0, 5, &[]), &[0, 5]);
    fails(
        grid(0, 0, &[&[1, 2], &[3]]).to_bytes(),
        ErrorKind::Inconsistent,
        "Grid.cells[1] at byte 0x4: `columns + 1` is 2, but the value has 1 item; \
         `columns` is `#[auto]`, so all the fields that name it must agree",
    );
}

#[test]
fn a_size_of_varying_width_moves_or_measures_its_window() {
    formats! {
        struct Adjacent { #[auto] len: Leb128, #[size(len)] body: Vec<u8>, tail: u8 }
        struct Apart { #[auto] len: Vlq, #[align_before(4)] #[size(len)] body: Vec<u8> }
    }
    let body = vec![7; 200];
    writes(
        &Adjacent { len: 0u8.into(), body: body.clone(), tail: 9 },
        &[&[0xC8, 1], &body[..], &[9]].concat(),
    );
    writes(
        &Apart { len: 0u8.into(), body: body.clone() },
        &[&[0x81, 0x48, 0, 0], &body[..]].concat(),
    );
}

#[test]
fn other_expressions_see_the_filled_in_value() {
    formats! {
        #[params(len: u8)]
        struct Body { first: u8, #[size(len - 1)] others: Vec<u8> }
        struct Outer {
            #[auto] len: u8,
            #[when(len > 2)] long: Option<u8>,
            #[size(len)] #[args(len)] #[pad_after(len % 2)] body: Body,
            #[skip(len * 2)] twice: u8,
            #[count(twice / 6)] tail: Vec<u8>,
        }
    }
    let outer = |len, twice| Outer {
        len,
        long: Some(5),
        body: Body { first: 1, others: vec![2, 3] },
        twice,
        tail: vec![9],
    };
    fills(&outer(0, 0), &[3, 5, 1, 2, 3, 0, 9], &outer(3, 6));
}

#[test]
fn flags_follow_their_options() {
    formats! {
        struct Flags {
            #[auto] whole: bool,
            #[auto] mask: u8,
            #[when(!whole)] a: Option<u8>,
            #[when(mask & 2 != 0)] b: Option<u8>,
            #[when(mask & 4 != 0, default = 7)] c: u8,
        }
    }
    let flags = |whole, mask| Flags { whole, mask, a: Some(1), b: None, c: 8 };
    fills(&flags(true, 0x82), &[0, 0x84, 1, 8], &flags(false, 0x84));
}

#[test]
fn a_value_that_no_number_describes_is_an_error() {
    formats! {
        struct Short { #[auto] n: u8, #[count(n)] items: Vec<u8> }
        struct Words { #[auto] n: u8, #[size(n * 4)] body: Vec<u8> }
        struct Nibble { #[auto] #[bits(4)] n: u8, #[bits(4)] low: u8, #[size(n)] body: Vec<u8> }
    }
    let line = "Short.items at byte 0x1: 256 does not fit in `n`, a u8";
    unwritable(&Short { n: 0, items: vec![0; 256] }, ErrorKind::DoesNotFit, line);
    let line = "Words.body at byte 0x1: no u8 in `n` makes `n * 4` equal 3";
    unwritable(&Words { n: 0, body: vec![0; 3] }, ErrorKind::DoesNotFit, line);
    let line = "Nibble.n at byte 0x0: 16 does not fit in 4 bits";
    unwritable(&Nibble { n: 0, low: 0, body: vec![0; 16] }, ErrorKind::DoesNotFit, line);
}

#[test]
fn a_count_of_text_is_in_code_units() {
    formats! { struct Name(#[auto] u8, #[count(_0 - 1)] #[encoding(utf16)] String); }
    fills(&Name(0, "é".into()), &[2, 0xE9, 0], &Name(2, "é".into()));
}

#[test]
fn several_windows_must_agree_unless_they_are_padded() {
    formats! {
        struct Exact(#[auto] u8, #[size(_0)] String, #[size(_0)] String);
        struct Padded(#[auto] u8, #[count(2)] #[each(size(_0, pad = b' '))] Vec<String>);
    }
    unwritable(
        &Exact(0, "a".into(), "bc".into()),
        ErrorKind::Inconsistent,
        "Exact.2 at byte 0x2: `_0` is 1, but the value has 2 bytes; \
         `_0` is `#[auto]`, so all the fields that name it must agree",
    );
    let names = vec!["a".into(), "bc".into()];
    fills(&Padded(0, names.clone()), b"\x02a bc", &Padded(2, names));
}

#[test]
fn one_factor_of_a_product_is_found_from_the_other() {
    formats! { struct Image { width: u8, #[auto] height: u8, #[count(width * height)] pixels: Vec<u8> } }
    let image = |height| Image { width: 2, height, pixels: vec![7; 4] };
    fills(&image(0), &[2, 2, 7, 7, 7, 7], &image(2));
}

#[test]
fn a_size_may_say_whether_its_field_is_there() {
    formats! { struct Note(#[auto] u8, #[when(_0 != 0)] #[size(_0)] Option<String>); }
    fills(&Note(5, None), &[0], &Note(0, None));
    fills(&Note(0, Some("ab".into())), b"\x02ab", &Note(2, Some("ab".into())));
    unwritable(
        &Note(5, Some(String::new())),
        ErrorKind::Inconsistent,
        "Note.1 at byte 0x1: `_0 != 0` is false, but the field has a value that would not be stored; \
         `_0` is `#[auto]`, so all the fields that name it must agree",
    );
}

#[test]
fn masks_that_overlap_are_satisfied_together() {
    formats! { struct Masks(#[auto] u8, #[when(_0 & 3 != 0)] Option<u8>, #[when(_0 & 1 != 0)] Option<u8>); }
    fills(&Masks(0, Some(7), None), &[2, 7], &Masks(2, Some(7), None));
}

#[test]
fn a_flag_may_be_compared_with_its_mask() {
    formats! { struct Masked(#[auto] u8, #[when(_0 & 4 == 4)] Option<u8>); }
    fills(&Masked(1, Some(7)), &[5, 7], &Masked(5, Some(7)));
    fills(&Masked(5, None), &[1], &Masked(1, None));
}

#[test]
fn a_size_may_depend_on_another_filled_in_field() {
    formats! { struct Split(#[auto] u8, #[count(_0)] String, #[auto] u8, #[size(_2 - _0)] String); }
    let split = |head, total| Split(head, "a".into(), total, "bc".into());
    fills(&split(0, 0), b"\x01a\x03bc", &split(1, 3));
}

#[test]
fn checks_hold_for_the_filled_in_value() {
    formats! { struct Capped { #[auto] #[check(len < 3)] len: u8, #[size(len)] body: Vec<u8> } }
    writes(&Capped { len: 9, body: vec![7] }, &[1, 7]);
    let line = "Capped.len at byte 0x0: the check `len < 3` failed";
    unwritable(&Capped { len: 0, body: vec![7; 3] }, ErrorKind::CheckFailed, line);
}

#[test]
fn a_tag_field_may_be_an_enum_and_a_count_a_usize() {
    formats! {
        #[repr(u8)] enum Kind { Empty, List }
        #[tag_type(Kind)]
        enum Body {
            #[tag(Kind::Empty)] Empty,
            #[tag(Kind::List)] List { #[auto] #[wire(u8)] n: usize, #[count(n)] items: Vec<u8> },
        }
        struct Message(#[auto] Kind, #[tag_from(_0)] Body);
    }
    let list = |n| Body::List { n, items: vec![7] };
    fills(&Message(Kind::Empty, list(0)), &[1, 1, 7], &Message(Kind::List, list(1)));
    both(&Message(Kind::Empty, Body::Empty), &[0]);
}

#[test]
fn a_flag_whose_condition_is_right_stays_as_it_is() {
    formats! {
        struct One(#[auto] u8, #[when(_0 == 1)] Option<u8>);
        struct Positive(#[auto] i8, #[when(_0 > 0)] Option<u8>);
        struct All(#[auto] u8, #[when(_0 & 3 == 3)] Option<u8>);
    }
    both(&One(2, None), &[2]);
    fills(&One(1, None), &[0], &One(0, None));
    fills(&One(2, Some(7)), &[1, 7], &One(1, Some(7)));
    both(&Positive(-1, None), &[0xFF]);
    fills(&Positive(-1, Some(7)), &[1, 7], &Positive(1, Some(7)));
    both(&All(1, None), &[1]);
    fills(&All(5, Some(7)), &[7, 7], &All(7, Some(7)));
}

#[test]
fn an_absent_item_is_padded_by_the_size_that_a_later_one_gives() {
    formats! {
        struct Cells {
            #[auto] width: u8,
            #[each(size(width), presence_prefix(bool), pad_after(width))] texts: [Option<String>; 2],
        }
    }
    let cells = |width| Cells { width, texts: [None, Some("ab".into())] };
    fills(&cells(1), b"\x02\0\0\0\x01ab\0\0", &cells(2));
}
