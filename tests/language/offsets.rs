//! `#[at]` and `#[origin]`.

use std::io::Cursor;

use binform::{BinRead, ErrorKind::*, Reader};
use binform_tests::{both, fails, fills, formats, reads, unreadable, unwritable};

formats! {
    struct Pointer { #[auto] offset: u8, #[at(offset)] target: u16, next: u8 }
}

fn pointer(offset: u8) -> Pointer {
    Pointer { offset, target: 0x0807, next: 9 }
}

#[test]
fn the_cursor_stays_and_the_target_follows_the_fields() {
    fills(&pointer(0), &[2, 9, 7, 8], &pointer(2));
    reads(&[3, 9, 0xAA, 7, 8], &pointer(3));
}

#[test]
fn a_value_ends_at_the_furthest_byte_that_it_touched() {
    assert_eq!(Pointer::from_prefix(&[3, 9, 0, 7, 8, 5]).unwrap(), (pointer(3), &[5][..]));
}

#[test]
fn reading_needs_a_source_that_can_seek() {
    let bytes = [2, 9, 7, 8];
    assert_eq!(Reader::from_seekable(Cursor::new(bytes)).unwrap().read().ok(), Some(pointer(2)));
    fails(
        Pointer::from_reader(&bytes[..]),
        Unsupported,
        "Pointer.target at byte 0x1: the stream cannot seek; \
         use `from_bytes`, `from_path` or `Reader::from_seekable`",
    );
}

#[test]
fn an_error_in_a_target_lies_at_the_target() {
    let line = "Pointer.target at byte 0x2: needs 2 bytes, but the input has 1 left";
    unreadable::<Pointer>(&[2, 9, 7], UnexpectedEnd, line);
    let line = "Pointer.target at byte 0x1: the offset 0x40 lies beyond the end of the input";
    unreadable::<Pointer>(&[0x40, 9], UnexpectedEnd, line);
}

#[test]
fn targets_are_laid_out_in_the_order_of_their_fields() {
    formats! {
        struct Two { #[auto] b_at: u8, #[auto] a_at: u8, #[at(a_at)] a: u8, #[at(b_at)] b: u8 }
    }
    let two = |b_at, a_at| Two { b_at, a_at, a: 7, b: 8 };
    fills(&two(0, 0), &[3, 2, 7, 8], &two(3, 2));
}

#[test]
fn offsets_count_from_the_nearest_origin() {
    formats! {
        struct Plain(u8, Pointer, u8);
        #[origin] struct Section(u8, Pointer);
        struct File(u8, Section, u8);
    }
    both(&Plain(1, pointer(4), 2), &[1, 4, 9, 2, 7, 8]);
    both(&File(1, Section(2, pointer(3)), 3), &[1, 2, 3, 9, 7, 8, 3]);
}

#[test]
fn a_target_lies_in_the_window_of_its_origin() {
    formats! {
        #[origin] struct Section(Pointer);
        struct Bounded(#[size_prefix(u8)] Section, u8);
        struct Escaping(#[size_prefix(u8)] Pointer, u8);
    }
    both(&Bounded(Section(pointer(2)), 1), &[4, 2, 9, 7, 8, 1]);
    both(&Escaping(pointer(4), 1), &[2, 4, 9, 1, 7, 8]);
    let line = "Bounded.0.0.target at byte 0x2: the offset 0x3, counted from byte 0x1, lies beyond the end of the window";
    unreadable::<Bounded>(&[2, 3, 9, 1, 7, 8], WindowEnd, line);
}

#[test]
fn null_stands_for_none() {
    formats! {
        struct Filled(#[auto] u8, #[at(_0, null = 0xFF)] Option<u8>);
        struct Stated(u8, #[at(_0, null = 0)] Option<u8>);
    }
    fills(&Filled(1, None), &[0xFF], &Filled(0xFF, None));
    fills(&Filled(0xFF, Some(7)), &[1, 7], &Filled(1, Some(7)));
    let line = "Stated.1 at byte 0x1: the field is `None`, so `_0` must be 0, not 1";
    unwritable(&Stated(1, None), Inconsistent, line);
    let line = "Stated.1 at byte 0x1: `_0` is 0, which means `None`, but there is a value";
    unwritable(&Stated(0, Some(7)), Inconsistent, line);
}

#[test]
fn a_linear_offset_is_inverted() {
    formats! { struct Sectors(#[auto] u8, #[at(_0 + 1)] u8, u8); }
    fills(&Sectors(0, 7, 9), &[1, 9, 7], &Sectors(1, 7, 9));
}

#[test]
fn a_scaled_offset_lands_on_a_multiple() {
    formats! { struct Sectors(#[auto] u8, #[at(_0 * 4)] u8); }
    fills(&Sectors(0, 7), &[1, 0, 0, 0, 7], &Sectors(1, 7));
}

#[test]
fn an_offset_that_outgrows_its_field_is_an_error() {
    formats! { struct Far { #[auto] offset: u8, #[at(offset)] target: u8, bulk: [u8; 255] } }
    let line = "Far.target at byte 0x1: 256 does not fit in `offset`, a u8";
    unwritable(&Far { offset: 0, target: 1, bulk: [0; 255] }, DoesNotFit, line);
}

#[test]
fn a_constant_offset_leaves_a_gap_of_zeros() {
    formats! { struct Boot(u8, #[at(4)] #[magic(0x55_u8)] u8); }
    both(&Boot(1, 0xAA), &[1, 0, 0, 0, 0x55, 0xAA]);
}

#[test]
fn a_target_takes_counts_sizes_and_the_rest() {
    formats! {
        struct Table {
            #[auto] n: u8,
            #[auto] names_at: u8,
            #[auto] tail_at: u8,
            #[at(names_at)] #[count(n)] #[each(nul_terminated)] names: Vec<String>,
            #[at(tail_at)] #[rest] tail: Vec<u8>,
        }
    }
    let table = |n, names_at, tail_at| Table {
        n,
        names_at,
        tail_at,
        names: vec!["a".into()],
        tail: vec![7],
    };
    fills(&table(0, 0, 0), b"\x01\x03\x05a\0\x07", &table(1, 3, 5));
}

#[test]
fn a_target_steps_over_the_null_offset() {
    formats! { struct Late { #[auto] at: u8, #[at(1 + at, null = 1)] value: Option<u8> } }
    fills(&Late { at: 0, value: Some(9) }, &[1, 0, 9], &Late { at: 1, value: Some(9) });
}

#[test]
fn an_auto_target_gives_way_to_a_later_stated_one() {
    formats! { struct Mixed { #[auto] at: u8, #[at(at)] moved: u8, #[at(1)] fixed: u16 } }
    let mixed = |at, moved| Mixed { at, moved, fixed: 0x0807 };
    fills(&mixed(0, 9), &[3, 7, 8, 9], &mixed(3, 9));
    fills(&mixed(0, 7), &[1, 7, 8], &mixed(1, 7));
}

#[test]
fn an_overlap_names_both_fields() {
    formats! {
        struct Entry { at: u8, #[at(at)] value: u8 }
        struct Table { id: u8, entries: [Entry; 2] }
    }
    let table =
        |a, b| Table { id: 0, entries: [Entry { at: a, value: 7 }, Entry { at: b, value: 8 }] };
    let line = |item, offset, other| {
        format!(
            "Table.entries[{item}].value at byte {offset}: the `#[at]` target at offset {offset} \
             overlaps `{other}`, whose bytes differ; move it, or mark its offset `#[auto]`"
        )
    };
    unwritable(&table(3, 3), Inconsistent, &line(1, "0x3", "entries[0].value"));
    unwritable(&table(2, 3), Inconsistent, &line(0, "0x2", "entries[1].at"));
}
