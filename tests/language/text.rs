//! Where text ends, and `#[encoding]`.

use std::borrow::Cow;

use binform::{Encoding, ErrorKind::*, encoding_rs};
use binform_tests::{both, formats, reads, unreadable, unwritable};

#[test]
fn lengths_count_code_units_and_sizes_bytes() {
    formats! {
        struct Utf8(#[len_prefix(u8)] String, #[count(2)] String);
        struct Utf16(#[len_prefix(u8)] #[encoding(utf16)] String, #[size_prefix(u8)] #[encoding(utf16)] String);
    }
    both(&Utf8("€".into(), "é".into()), b"\x03\xE2\x82\xAC\xC3\xA9");
    both(&Utf16("𝄞".into(), "é".into()), b"\x02\x34\xD8\x1E\xDD\x02\xE9\0");
}

#[test]
fn nul_terminated_text_holds_no_nul() {
    formats! { struct Name(#[nul_terminated] String); }
    both(&Name(String::new()), b"\0");
    let line = "Name.0 at byte 0x0: the input ends before the terminator";
    unreadable::<Name>(b"ab", UnexpectedEnd, line);
    let line = "Name.0 at byte 0x0: the value holds a NUL at byte 1, so it would end there";
    unwritable(&Name("a\0b".into()), Inconsistent, line);
}

#[test]
fn a_wide_nul_is_a_whole_code_unit() {
    formats! { struct Wide(#[nul_terminated] #[encoding(utf16le)] String); }
    both(&Wide("a\u{100}".into()), b"a\0\0\x01\0\0");
}

#[test]
fn an_optional_nul_gives_way_to_the_end_of_the_window() {
    formats! {
        struct Lenient(#[size_prefix(u8)] #[nul_terminated(optional)] String);
        struct Strict(#[size_prefix(u8)] #[nul_terminated] String);
    }
    both(&Lenient("a".into()), b"\x02a\0");
    reads(b"\x01a", &Lenient("a".into()));
    let line = "Strict.0 at byte 0x0: the window ends before the terminator";
    unreadable::<Strict>(b"\x01a\0", WindowEnd, line);
}

#[test]
fn a_char_array_is_padded_with_zeros_and_may_be_full() {
    formats! { struct Name<'a>(#[size(4)] #[nul_terminated] &'a str); }
    both(&Name("a"), b"a\0\0\0");
    both(&Name("abc"), b"abc\0");
    both(&Name("abcd"), b"abcd");
    reads(b"a\0\xFFz", &Name("a"));
    let line = "Name.0 at byte 0x0: content of 5 bytes does not fit in a window of 4";
    unwritable(&Name("abcde"), DoesNotFit, line);
}

#[test]
fn a_char_array_may_be_wide_or_have_another_pad() {
    formats! {
        struct Wide(#[size(4)] #[nul_terminated] #[encoding(utf16be)] String);
        struct Filled(#[size(4, pad = 0xCD)] #[nul_terminated] String);
    }
    both(&[Wide("a".into()), Wide("ab".into())], b"\0a\0\0\0a\0b");
    both(&Filled("a".into()), b"a\0\xCD\xCD");
}

#[test]
fn padded_text_drops_only_trailing_pad_bytes() {
    formats! {
        struct Title(#[size(5, pad = b' ')] String);
        struct Wide(#[size(6, pad = 0)] #[encoding(utf16le)] String);
    }
    both(&Title(" a b".into()), b" a b ");
    both(&Title(String::new()), b"     ");
    both(&Wide("a".into()), b"a\0\0\0\0\0");
    let line = "Title.0 at byte 0x0: the text ends with the pad byte, which reading would drop";
    unwritable(&Title("a ".into()), Inconsistent, line);
}

#[test]
fn text_ends_at_any_code_unit() {
    formats! { struct Lines(#[terminator('\n')] String, #[terminator(b';')] #[encoding(utf16be)] String); }
    both(&Lines("a".into(), "\u{3B00}".into()), b"a\n;\0\0;");
    let line =
        "Lines.0 at byte 0x0: the value holds its terminator at byte 0, so it would end there";
    unwritable(&Lines("\n".into(), String::new()), Inconsistent, line);
}

macro_rules! text {
    ($($name:ident: $encoding:meta;)*) => {
        formats! { $(struct $name(#[rest] #[$encoding] String);)* }
    };
}

#[test]
fn utf8_is_strict_unless_lossy() {
    text! { Strict: encoding(utf8); Lossy: encoding(utf8, lossy); }
    let line = "Strict.0 at byte 0x0: invalid UTF-8 at byte 1 of the text";
    unreadable::<Strict>(b"a\xFFb", InvalidText, line);
    reads(b"a\xFFb", &Lossy("a\u{FFFD}b".into()));
}

#[test]
fn ascii_stops_at_127_and_latin1_at_255() {
    text! { Ascii: encoding(ascii); Lossy: encoding(ascii, lossy); Latin: encoding(latin1); }
    both(&Ascii("\x7F".into()), b"\x7F");
    let line = "Ascii.0 at byte 0x0: invalid ASCII at byte 0 of the text";
    unreadable::<Ascii>("é".as_bytes(), InvalidText, line);
    reads(b"a\x80", &Lossy("a\u{FFFD}".into()));
    let line = "Lossy.0 at byte 0x0: 'é' cannot be written in ASCII";
    unwritable(&Lossy("é".into()), InvalidText, line);

    both(&Latin("\u{80}Ã©ÿ".into()), b"\x80\xC3\xA9\xFF");
    let line = "Latin.0 at byte 0x0: '€' cannot be written in Latin-1";
    unwritable(&Latin("€".into()), InvalidText, line);
}

#[test]
fn only_plain_utf16_follows_the_byte_order() {
    formats! {
        #[endian(big)]
        struct Orders(
            #[count(1)] #[encoding(utf16)] String,
            #[count(1)] #[encoding(utf16le)] String,
            #[count(1)] #[encoding(utf16be)] #[endian(little)] String,
        );
    }
    both(&Orders("a".into(), "b".into(), "c".into()), b"\0ab\0\0c");
}

#[test]
fn utf16_refuses_lone_surrogates_and_odd_bytes() {
    text! { Strict: encoding(utf16be); Lossy: encoding(utf16be, lossy); }
    let line = "Strict.0 at byte 0x0: invalid UTF-16 at byte 2 of the text";
    for bytes in [&b"\0a\xD8\0"[..], b"\0a\0"] {
        unreadable::<Strict>(bytes, InvalidText, line);
        reads(bytes, &Lossy("a\u{FFFD}".into()));
    }
}

#[test]
fn a_byte_order_mark_decides_and_is_written_in_the_order_in_force() {
    text! { Marked: encoding(utf16_bom); Lossy: encoding(utf16_bom, lossy); }
    formats! { struct Counted(#[endian(big)] #[len_prefix(u8)] #[encoding(utf16_bom)] String); }
    both(&Marked("a".into()), b"\xFF\xFEa\0");
    reads(b"\xFE\xFF\0a", &Marked("a".into()));
    reads(b"", &Marked(String::new()));
    both(&Counted("a".into()), b"\x02\xFE\xFF\0a");
    let line = "Marked.0 at byte 0x0: the UTF-16 text has no byte-order mark";
    unreadable::<Marked>(b"a\0", InvalidText, line);
    reads(b"a\0", &Lossy("a".into()));
}

#[test]
fn a_terminator_inside_a_multi_byte_character_is_refused() {
    formats! { struct Folder(#[terminator(b'\\')] #[encoding(encoding_rs::SHIFT_JIS)] String); }
    let line =
        "Folder.0 at byte 0x0: the value holds its terminator at byte 1, so it would end there";
    unwritable(&Folder("表".into()), Inconsistent, line);
}

#[test]
fn the_data_may_choose_the_encoding() {
    formats! {
        struct Frame<'a> {
            wide: bool,
            #[nul_terminated] #[encoding(if wide { Encoding::Utf16Be } else { Encoding::Latin1 })]
            text: Cow<'a, str>,
        }
    }
    both(&Frame { wide: false, text: "é".into() }, b"\0\xE9\0");
    both(&Frame { wide: true, text: "é".into() }, b"\x01\0\xE9\0\0");
}

#[test]
fn legacy_encodings_come_from_encoding_rs() {
    text! {
        Jis: encoding(encoding_rs::SHIFT_JIS);
        Lossy: encoding(encoding_rs::SHIFT_JIS, lossy);
        Western: encoding(encoding_rs::WINDOWS_1252);
    }
    both(&Jis("aあ".into()), b"a\x82\xA0");
    both(&Western("€".into()), b"\x80");
    unreadable::<Jis>(b"\x82", InvalidText, "Jis.0 at byte 0x0: invalid Shift_JIS");
    reads(b"\x82", &Lossy("\u{FFFD}".into()));
    let line = "Jis.0 at byte 0x0: '¥' cannot be written in Shift_JIS";
    unwritable(&Jis("¥".into()), InvalidText, line);
}
