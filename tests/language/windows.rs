//! `#[size]` and `#[size_prefix]`.

use binform::{ErrorKind::*, Leb128};
use binform_tests::{both, formats, reads, unreadable, unwritable};

formats! {
    struct Pair(u8, u16);
    struct Framed(#[size_prefix(u8)] Pair, u8);
}

#[test]
fn a_size_prefix_counts_bytes() {
    formats! { struct List(#[size_prefix(u8)] Vec<u16>, u8); }
    both(&Framed(Pair(1, 2), 9), &[3, 1, 2, 0, 9]);
    both(&List(vec![1, 2], 9), &[4, 1, 0, 2, 0, 9]);
    let line = "List.0[1] at byte 0x3: needs 2 bytes, but the window has 1 left";
    unreadable::<List>(&[3, 1, 0, 2, 0, 9], WindowEnd, line);
    let line = "List.0 at byte 0x0: a size of 256 does not fit its u8 prefix";
    unwritable(&List(vec![0; 128], 9), DoesNotFit, line);
}

#[test]
fn nothing_reads_past_a_window_or_stops_short() {
    let line = "Framed.0.1 at byte 0x2: needs 2 bytes, but the window has 1 left";
    unreadable::<Framed>(&[2, 1, 2, 0, 9], WindowEnd, line);
    let line = "Framed.0 at byte 0x0: 1 byte left over in a window of 4";
    unreadable::<Framed>(&[4, 1, 2, 0, 0, 9], TrailingBytes, line);
}

#[test]
fn a_window_beyond_the_input_fails_where_a_field_runs_out() {
    let line = "Framed.0.1 at byte 0x2: needs 2 bytes, but the input has 1 left";
    unreadable::<Framed>(&[200, 1, 2], UnexpectedEnd, line);
}

#[test]
fn a_window_cannot_outgrow_the_one_around_it() {
    formats! { struct Nested(#[size_prefix(u8)] Framed); }
    both(&Nested(Framed(Pair(1, 2), 9)), &[5, 3, 1, 2, 0, 9]);
    let line = "Nested.0.0 at byte 0x1: needs 3 bytes, but the window has 2 left";
    unreadable::<Nested>(&[3, 3, 1, 2, 0, 9], WindowEnd, line);
}

#[test]
fn a_size_prefix_before_text_or_numbers_counts_their_bytes() {
    formats! {
        struct Known<'a> {
            #[size_prefix(u8)] text: &'a str,
            #[size_prefix(Leb128)] blob: &'a [u8],
            #[size_prefix(u16)] triples: Box<[[u8; 3]]>,
            last: u8,
        }
    }
    let known = Known { text: "é", blob: &[7; 128], triples: [[1, 2, 3]].into(), last: 9 };
    both(&known, &[&[2, 0xC3, 0xA9, 0x80, 1], known.blob, &[3, 0, 1, 2, 3, 9]].concat());
}

#[test]
fn prefixes_of_varying_width_nest() {
    formats! { struct Nested(#[size_prefix(Leb128)] #[each(size_prefix(Leb128))] Vec<Vec<u8>>, u8); }
    let blob = vec![7; 128];
    both(&Nested(vec![blob.clone()], 9), &[&[0x82, 1, 0x80, 1], &blob[..], &[9]].concat());
}

#[test]
fn a_size_must_agree_with_its_content() {
    formats! { struct Sized { len: u8, #[size(len)] body: Pair } }
    both(&Sized { len: 3, body: Pair(1, 2) }, &[3, 1, 2, 0]);
    unwritable(
        &Sized { len: 4, body: Pair(1, 2) },
        Inconsistent,
        "Sized.body at byte 0x1: `len` is 4, but the value has 3 bytes; \
         mark `len` with `#[auto]` to have it filled in",
    );
}

#[test]
fn a_padded_window_skips_what_its_value_leaves() {
    formats! { struct Slot(u8, #[size(_0, pad = 0xFF)] Pair); }
    both(&Slot(5, Pair(1, 2)), &[5, 1, 2, 0, 0xFF, 0xFF]);
    reads(&[4, 1, 2, 0, 7], &Slot(4, Pair(1, 2)));
    let line = "Slot.1 at byte 0x1: content of 3 bytes does not fit in a window of 2";
    unwritable(&Slot(2, Pair(1, 2)), DoesNotFit, line);
}

#[test]
fn a_list_must_fill_its_padded_window_unless_it_has_an_end() {
    formats! { struct Slots(#[size(2, pad = 0)] Vec<u8>, #[size(4, pad = 0)] #[len_prefix(u8)] Vec<u8>); }
    both(&Slots(vec![1, 0], vec![2]), &[1, 0, 1, 2, 0, 0]);
    unwritable(
        &Slots(vec![1], vec![]),
        Inconsistent,
        "Slots.0 at byte 0x0: content of 1 byte must fill its window of 2: \
         padding would be read back as content",
    );
}

#[test]
fn a_list_with_its_own_end_must_use_its_whole_window() {
    formats! { struct Both(#[size_prefix(u8)] #[terminator(0)] Vec<u16>); }
    both(&Both(vec![1]), &[4, 1, 0, 0, 0]);
    let line = "Both.0 at byte 0x0: 2 bytes left over in a window of 4";
    unreadable::<Both>(&[4, 0, 0, 1, 0], TrailingBytes, line);
}
