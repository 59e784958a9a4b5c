//! `#[magic]` and `#[check]`.

use binform::ErrorKind::*;
use binform_tests::{both, formats, unreadable, unwritable};

#[test]
fn a_numeric_magic_follows_the_byte_order() {
    formats! {
        #[magic(0xCAFE_u16)] struct Little;
        #[magic(0xCAFE_u16)] #[endian(big)] struct Big;
    }
    both(&(Little, Big), &[0xFE, 0xCA, 0xCA, 0xFE]);
    let line = "Big at byte 0x0: expected magic 0xcafe, found 0xfeca";
    unreadable::<Big>(&[0xFE, 0xCA], BadMagic, line);
}

#[test]
fn magics_of_every_form_follow_each_other() {
    const SLICE: &[u8] = b"s";
    const NUMBER: i16 = -2;
    formats! {
        #[magic(b'b')] #[magic("é")] #[magic([1, 2])] #[magic(SLICE)] #[magic(NUMBER)] #[magic(-1_i8)]
        struct Many;
    }
    both(&Many, b"b\xC3\xA9\x01\x02s\xFE\xFF\xFF");
}

#[test]
fn a_cut_off_magic_is_incomplete_only_while_it_matches() {
    formats! { #[magic(b"RIFF")] struct Riff; }
    let line = "Riff at byte 0x0: needs 4 bytes, but the input has 2 left";
    unreadable::<Riff>(b"RI", UnexpectedEnd, line);
    unreadable::<Riff>(b"RA", BadMagic, r#"Riff at byte 0x0: expected magic "RIFF", found "RA""#);
}

#[test]
fn a_field_check_holds_in_both_directions() {
    formats! {
        struct Range { low: u8, #[check(high >= low)] #[check(high < 10, "one digit")] high: u8 }
    }
    both(&Range { low: 1, high: 1 }, &[1, 1]);
    for (high, message) in [(0, "the check `high >= low` failed"), (10, "one digit")] {
        let line = format!("Range.high at byte 0x1: {message}");
        unreadable::<Range>(&[1, high], CheckFailed, &line);
        unwritable(&Range { low: 1, high }, CheckFailed, &line);
    }
}

#[test]
fn a_type_check_sees_every_field() {
    formats! {
        #[check(width == height, "not {square}")] struct Square { width: u8, height: u8 }
        struct Icon(u8, Square);
    }
    both(&Icon(0, Square { width: 1, height: 1 }), &[0, 1, 1]);
    let line = "Icon.1 at byte 0x1: not {square}";
    unreadable::<Icon>(&[0, 1, 2], CheckFailed, line);
    unwritable(&Icon(0, Square { width: 1, height: 2 }), CheckFailed, line);
}

#[test]
fn a_check_sees_the_field_as_it_is_declared() {
    formats! {
        struct Declared {
            #[presence_prefix(bool)] #[check(id != Some(0))] id: Option<u8>,
            #[wire(u8)] #[check(letter.is_lowercase())] letter: char,
            #[nul_terminated] #[check(name.starts_with(letter))] name: String,
        }
    }
    both(&Declared { id: None, letter: 'a', name: "ab".into() }, b"\0aab\0");
    let line = "Declared.id at byte 0x0: the check `id != Some(0)` failed";
    unreadable::<Declared>(b"\x01\0aab\0", CheckFailed, line);
}

#[test]
fn a_magic_stands_before_its_type_variant_or_field() {
    formats! {
        #[magic(b"E")] #[tag_type(u8)]
        enum Marked { #[tag(1)] #[magic(b"V")] Only(#[magic(b"F")] u8) }
    }
    both(&Marked::Only(2), b"E\x01VF\x02");
    let line = |place, wanted| format!("{place}: expected magic \"{wanted}\", found \"?\"");
    unreadable::<Marked>(b"?\x01VF\x02", BadMagic, &line("Marked at byte 0x0", "E"));
    unreadable::<Marked>(b"E\x01?F\x02", BadMagic, &line("Marked.Only at byte 0x2", "V"));
    unreadable::<Marked>(b"E\x01V?\x02", BadMagic, &line("Marked.Only.0 at byte 0x3", "F"));
}
