//! `#[when]`, `#[presence_prefix]` and `#[rest]` on an `Option`.

use binform::ErrorKind::*;
use binform_tests::{both, formats, unreadable, unwritable};

#[test]
fn an_option_is_present_exactly_if_its_condition_holds() {
    formats! { struct Entry { kind: u8, #[when(kind > 1)] extra: Option<u8> } }
    both(&Entry { kind: 1, extra: None }, &[1]);
    both(&Entry { kind: 2, extra: Some(7) }, &[2, 7]);
    let line = "Entry.extra at byte 0x1: `kind > 1` is true, but the field is `None`";
    unwritable(&Entry { kind: 2, extra: None }, Inconsistent, line);
    unwritable(
        &Entry { kind: 1, extra: Some(7) },
        Inconsistent,
        "Entry.extra at byte 0x1: `kind > 1` is false, \
         but the field has a value that would not be stored",
    );
}

#[test]
fn a_flag_that_disagrees_suggests_auto() {
    formats! { struct Entry { has: bool, #[when(has)] extra: Option<u8> } }
    unwritable(
        &Entry { has: true, extra: None },
        Inconsistent,
        "Entry.extra at byte 0x1: `has` is true, but the field is `None`; \
         mark `has` with `#[auto]` to have it filled in",
    );
}

#[test]
fn another_type_must_hold_its_default_when_absent() {
    formats! { struct Size { kind: u8, width: u8, #[when(kind == 2, default = width)] height: u8 } }
    both(&Size { kind: 1, width: 3, height: 3 }, &[1, 3]);
    both(&Size { kind: 2, width: 3, height: 3 }, &[2, 3, 3]);
    unwritable(
        &Size { kind: 1, width: 3, height: 4 },
        Inconsistent,
        "Size.height at byte 0x2: `kind == 2` is false, \
         but the field has a value that would not be stored",
    );
}

#[test]
fn a_default_may_be_text_or_a_list() {
    formats! {
        struct Sparse(
            bool,
            #[when(_0, default = String::from("none"))] #[nul_terminated] String,
            #[when(_0, default = Vec::new())] #[len_prefix(u8)] Vec<u8>,
            #[when(_0, default = Default::default())] u8,
        );
    }
    both(&Sparse(false, "none".into(), vec![], 0), &[0]);
    both(&Sparse(true, "a".into(), vec![7], 8), b"\x01a\0\x01\x07\x08");
}

#[test]
fn a_presence_flag_is_zero_or_one_in_any_integer() {
    formats! { struct Flagged(#[presence_prefix(bool)] Option<u8>, #[presence_prefix(u16)] Option<()>); }
    both(&Flagged(None, Some(())), &[0, 1, 0]);
    both(&Flagged(Some(7), None), &[1, 7, 0, 0]);
    unreadable::<Flagged>(&[2], InvalidValue, "Flagged.0 at byte 0x0: 2 is not a valid bool");
    let line = "Flagged.1 at byte 0x1: a presence flag is 0 or 1, not 256";
    unreadable::<Flagged>(&[0, 0, 1], InvalidValue, line);
}

#[test]
fn trailing_options_are_none_if_nothing_is_left() {
    formats! { struct Grown(u8, #[rest] Option<u16>, #[rest] #[nul_terminated] Option<String>); }
    both(&Grown(1, None, None), &[1]);
    both(&Grown(1, Some(2), None), &[1, 2, 0]);
    both(&Grown(1, Some(2), Some("a".into())), b"\x01\x02\0a\0");
    let line = "Grown.1 at byte 0x1: needs 2 bytes, but the input has 1 left";
    unreadable::<Grown>(&[1, 2], UnexpectedEnd, line);
    unwritable(
        &Grown(1, None, Some("a".into())),
        Inconsistent,
        "Grown.2 at byte 0x1: the value follows a `#[rest]` field that would take its bytes on reading",
    );
}

#[test]
fn a_trailing_option_ends_with_its_window_and_cannot_be_empty() {
    formats! {
        struct Note(#[rest] Option<String>);
        struct Framed(#[size_prefix(u8)] Note, u8);
    }
    both(&Framed(Note(None), 9), &[0, 9]);
    both(&Framed(Note(Some("a".into())), 9), b"\x01a\x09");
    let line = "Note.0 at byte 0x0: the value takes no bytes, so it would be read back as `None`";
    unwritable(&Note(Some(String::new())), Inconsistent, line);
}

#[test]
fn an_empty_trailing_option_is_written_if_anything_follows_it() {
    formats! {
        struct Mark(u8, #[rest] Option<()>);
        struct Tailed(Mark, #[rest] Vec<u8>);
        struct Framed(#[size_prefix(binform::Vlq)] Tailed, u8);
        struct Two([Mark; 2]);
        struct Pointing(#[at_prefix(u8)] u8, Mark);
        struct Pointed(#[at_prefix(u8)] Mark, #[at_prefix(u8)] #[when(_0.0 > 0)] Option<u8>);
        struct Held(binform::Kept<Mark>, #[rest] Vec<u8>);
    }
    let lost = "the value takes no bytes, so it would be read back as `None`";
    let mark = |number| Mark(number, Some(()));
    both(&Tailed(mark(7), vec![8]), &[7, 8]);
    both(&Framed(Tailed(mark(7), vec![8]), 9), &[2, 7, 8, 9]);
    let line = format!("Framed.0.0.1 at byte 0x2: {lost}");
    unwritable(&Framed(Tailed(mark(7), vec![]), 9), Inconsistent, &line);
    unwritable(&Two([mark(1), mark(2)]), Inconsistent, &format!("Two.0[1].1 at byte 0x2: {lost}"));

    both(&Pointing(5, mark(7)), &[2, 7, 5]);
    both(&Pointed(mark(7), Some(5)), &[2, 3, 7, 5]);
    unwritable(&Pointed(mark(0), None), Inconsistent, &format!("Pointed.0.1 at byte 0x2: {lost}"));

    let mut held = <Held as binform::BinRead>::from_bytes(&[7, 8]).unwrap();
    both(&held, &[7, 8]);
    held.1.clear();
    unwritable(&held, Inconsistent, &format!("Held.0 at byte 0x0: {lost}"));
}

#[test]
fn padding_may_be_what_follows_it() {
    formats! {
        struct Mark(u8, #[rest] Option<()>);
        struct Late(#[auto] u8, #[size(_0, pad = 0)] Mark);
        struct Early(#[auto] u8, #[check(_0 < 9)] u8, #[size(_0, pad = 0)] Mark);
    }
    let mark = || Mark(7, Some(()));
    binform_tests::fills(&Late(0, mark()), &[2, 7, 0], &Late(2, mark()));
    binform_tests::fills(&Early(0, 1, mark()), &[2, 1, 7, 0], &Early(2, 1, mark()));
}
