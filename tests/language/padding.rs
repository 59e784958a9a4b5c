//! `#[pad_before]`, `#[pad_after]`, `#[align_before]` and `#[align_after]`.

use binform::{BinRead, ErrorKind::*, Reader, Writer};
use binform_tests::{both, formats, reads, unreadable, unwritable};

#[test]
fn padding_is_written_as_its_fill_and_skipped_when_read() {
    formats! {
        struct Padded(#[pad_before(2)] u8, #[pad_after(_0, fill = 0xFF)] #[pad_before(1, fill = b' ')] u8);
    }
    both(&Padded(1, 7), &[0, 0, 1, b' ', 7, 0xFF]);
    reads(&[9, 9, 1, 9, 7, 9], &Padded(1, 7));
}

#[test]
fn padding_must_be_there() {
    formats! { struct Padded(u8, #[pad_after(2)] u8); }
    let line = "Padded.1 at byte 0x1: needs 2 bytes, but the input has 1 left";
    unreadable::<Padded>(&[1, 2, 0], UnexpectedEnd, line);
}

#[test]
fn a_field_begins_after_its_padding() {
    formats! { struct Padded(#[pad_before(2)] bool); }
    unreadable::<Padded>(&[0, 0, 5], InvalidValue, "Padded.0 at byte 0x2: 5 is not a valid bool");
}

#[test]
fn alignment_adds_only_what_is_missing() {
    formats! {
        struct Aligned(
            #[align_before(4)] u8,
            #[align_before(3, fill = 0xAA)] u8,
            #[align_after(2, fill = 0xBB)] u8,
            #[align_after(2)] u16,
            #[pad_before(1)] #[align_before(4)] u8,
        );
    }
    both(&Aligned(1, 2, 3, 4, 5), &[1, 0xAA, 0xAA, 2, 3, 0xBB, 4, 0, 0, 0, 0, 0, 5]);
}

formats! {
    struct Word(u8, #[align_before(4)] u8);
}

#[test]
fn alignment_counts_from_the_innermost_window() {
    formats! {
        struct Open(u8, Word);
        struct Windowed(#[size_prefix(u8)] #[align_after(4)] Word);
    }
    both(&Open(9, Word(1, 2)), &[9, 1, 0, 0, 2]);
    both(&Windowed(Word(1, 2)), &[5, 1, 0, 0, 0, 2, 0, 0]);
}

#[test]
fn alignment_counts_from_each_top_level_value() {
    let bytes = [1, 0, 0, 0, 2, 3, 0, 0, 0, 4];
    let words = [Word(1, 2), Word(3, 4)];
    assert_eq!(Reader::new(&bytes).iter().collect::<Result<Vec<Word>, _>>().unwrap(), words);
    assert_eq!(Word::from_prefix(&bytes).unwrap().1, &bytes[5..]);
    let mut writer = Writer::new();
    words.iter().for_each(|word| writer.write(word).unwrap());
    assert_eq!(writer.into_bytes().unwrap(), bytes);
}

#[test]
fn an_absent_field_has_no_padding_or_magic() {
    formats! { struct Maybe(bool, #[when(_0)] #[pad_before(1)] #[magic(b"M")] #[pad_after(1)] Option<u8>); }
    both(&Maybe(true, Some(7)), b"\x01\0M\x07\0");
    both(&Maybe(false, None), b"\0");
}

#[test]
fn a_boundary_of_zero_is_an_error() {
    formats! { struct Stated(u8, #[align_before(_0)] u8); }
    let line = "Stated.1 at byte 0x1: cannot align to a multiple of 0";
    unreadable::<Stated>(&[0, 1], Arithmetic, line);
    unwritable(&Stated(0, 1), Arithmetic, line);
}
