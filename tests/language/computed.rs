//! `#[auto(n = value)]`, `stored_size` and `stored_offset`.

use binform::{BinRead, BinWrite, ErrorKind, Leb128};
use binform_tests::{both, fills, formats, reads, unreadable, unwritable};

#[test]
fn a_value_is_computed_from_later_fields_and_verified_on_reading() {
    formats! {
        struct Palette {
            #[bits(4)] #[auto(version = 4)] version: u8,
            #[bits(4)] #[auto(log = colours.len().ilog2())] log: u8,
            #[count(1 << log)] colours: Vec<u8>,
            #[auto(again = !log & 0xFF)] again: u8,
        }
    }
    let palette = |version, log, again, len| Palette { version, log, colours: vec![9; len], again };
    fills(&palette(0, 0, 0, 2), b"\x41\x09\x09\xFE", &palette(4, 1, 0xFE, 2));
    unreadable::<Palette>(
        b"\x61\x09\x09\xFE",
        ErrorKind::CheckFailed,
        "Palette.version at byte 0x0: `version` is 6, but must be 4",
    );
    unreadable::<Palette>(
        b"\x41\x09\x09\0",
        ErrorKind::CheckFailed,
        "Palette.again at byte 0x3: `again` is 0, but `!log & 0xFF` is 254",
    );
    unwritable(
        &palette(4, 1, 0, 3),
        ErrorKind::Inconsistent,
        "Palette.colours at byte 0x1: `1 << log` is 2, but the value has 3 items",
    );
}

#[test]
fn verify_says_when_reading_checks() {
    formats! {
        struct Image { #[auto(size = pixels.len() * 2, verify = size != 0)] size: u8, #[rest] pixels: Vec<u16> }
    }
    let image = |size| Image { size, pixels: vec![7] };
    reads(b"\0\x07\0", &image(0));
    fills(&image(0), b"\x02\x07\0", &image(2));
    unreadable::<Image>(
        b"\x03\x07\0",
        ErrorKind::CheckFailed,
        "Image.size at byte 0x0: `size` is 3, but `pixels.len() * 2` is 2",
    );
    unwritable(
        &Image { size: 0, pixels: vec![0; 128] },
        ErrorKind::DoesNotFit,
        "Image.size at byte 0x0: 256 does not fit in `size`, a u8",
    );
}

#[test]
fn a_number_is_stored_twice_and_after_its_data() {
    formats! {
        struct Inner { #[auto] len: u8, #[size(len)] text: String }
        struct Header { copy: u8, start: u8 }
        struct Block {
            #[auto(before = inner.len)] before: u8,
            #[auto(head.copy = len + 1, head.start = stored_offset(body))] head: Header,
            #[auto] len: u8,
            #[size(len)] body: (u8, u16),
            inner: Inner,
            #[auto(after = len)] after: u16,
        }
    }
    let block = |[before, copy, start, len, inner, after]: [u8; 6]| Block {
        before,
        head: Header { copy, start },
        len,
        body: (7, 8),
        inner: Inner { len: inner, text: "ab".into() },
        after: after.into(),
    };
    fills(&block([0; 6]), b"\x02\x04\x04\x03\x07\x08\0\x02ab\x03\0", &block([2, 4, 4, 3, 2, 3]));
}

#[test]
fn a_skipped_field_passes_on_what_is_filled_in() {
    formats! {
        struct Inner { #[auto] len: u8, #[count(len)] data: Vec<u8> }
        struct Outer {
            #[auto(before = seen + 1)] before: u8,
            #[auto(size = taken)] size: u8,
            inner: Inner,
            #[auto(after = seen + 2)] after: u8,
            #[skip(inner.len)] seen: u8,
            #[skip(stored_size(inner))] taken: u64,
        }
    }
    let outer = |[before, size, len, after]: [u8; 4]| Outer {
        before,
        size,
        inner: Inner { len, data: vec![7] },
        after,
        seen: len,
        taken: size.into(),
    };
    fills(&outer([9; 4]), b"\x02\x02\x01\x07\x03", &outer([2, 2, 1, 3]));
}

#[test]
fn a_window_may_name_what_is_computed_from_its_size() {
    formats! {
        #[tag_type(bool)]
        enum Frame { #[tag(true)] Whole(u16), #[tag(false)] Cut(u8) }
        struct Record {
            #[auto] kept: u8,
            #[auto(sent = if matches!(frame, Frame::Cut(_)) { sent } else { kept })] sent: u8,
            #[size(kept)] #[tag_from(kept == sent)] frame: Frame,
        }
    }
    let record = |kept, sent, frame| Record { kept, sent, frame };
    fills(&record(0, 9, Frame::Whole(7)), b"\x02\x02\x07\0", &record(2, 2, Frame::Whole(7)));
    fills(&record(0, 9, Frame::Cut(7)), b"\x01\x09\x07", &record(1, 9, Frame::Cut(7)));
}

#[test]
fn values_need_not_be_numbers_nor_always_there() {
    formats! {
        #[tag_type(u8)]
        enum Kind { #[tag(0)] Empty, #[tag(1)] Full }
        struct Mixed {
            #[auto(kind = if data.is_empty() { Kind::Empty } else { Kind::Full })] kind: Kind,
            #[auto(id = *b"ok")] id: [u8; 2],
            long: bool,
            #[when(long)] #[auto(len = stored_size(data))] len: Option<u8>,
            #[when(!long, default = 77)] #[auto(first = data.len())] first: u8,
            #[rest] data: Vec<u8>,
        }
    }
    let mixed = |kind, id: &[u8; 2], len: Option<u8>, first| Mixed {
        kind,
        id: *id,
        long: len.is_some(),
        len,
        first,
        data: vec![9],
    };
    fills(
        &mixed(Kind::Empty, b"no", Some(0), 0),
        b"\x01ok\x01\x01\x09",
        &mixed(Kind::Full, b"ok", Some(1), 77),
    );
    fills(
        &mixed(Kind::Empty, b"no", None, 0),
        b"\x01ok\0\x01\x09",
        &mixed(Kind::Full, b"ok", None, 1),
    );
    assert_eq!(Mixed::from_bytes(b"\0ok\0\x01\x09").unwrap_err().kind(), ErrorKind::CheckFailed);
}

#[test]
fn any_expression_asks_about_earlier_fields() {
    formats! {
        struct Record {
            #[pad_before(1)] #[nul_terminated] name: String,
            #[count(4 - stored_size(name))] filler: Vec<u8>,
            #[check(u64::from(here) == stored_offset(here))] here: u8,
        }
        #[origin]
        struct Own(Record);
    }
    let record = |here| Record { name: "ab".into(), filler: vec![9], here };
    both(&(7_u8, record(6), Own(record(5))), b"\x07\0ab\0\x09\x06\0ab\0\x09\x05");
}

#[test]
fn a_gap_reaches_to_an_offset() {
    formats! {
        struct Bitmap {
            #[auto] start: u8,
            #[nul_terminated] name: String,
            #[count(start - stored_offset(gap))] gap: Vec<u8>,
            pixels: u8,
        }
    }
    let bitmap = |start| Bitmap { start, name: "a".into(), gap: vec![1, 2], pixels: 9 };
    fills(&bitmap(0), b"\x05a\0\x01\x02\x09", &bitmap(5));
}

#[test]
fn targets_have_sizes_and_offsets_too() {
    formats! {
        struct File {
            #[auto(all = stored_size(all..=text))] all: u8,
            #[auto(again = stored_offset(text))] again: u8,
            #[auto] at: u8,
            #[at(at)] #[nul_terminated] text: String,
            last: u8,
        }
    }
    let file = |all, at| File { all, again: at, at, text: "ab".into(), last: 9 };
    fills(&file(0, 0), b"\x06\x04\x04\x09ab\0", &file(6, 4));
}

#[test]
fn a_size_of_varying_width_moves_no_offset() {
    formats! {
        struct Inner { #[rest] data: Vec<u8> }
        struct Sized { #[auto(len = stored_size(inner))] len: Leb128, inner: Inner }
        struct Placed { #[auto(here = stored_offset(here))] here: u8, #[rest] data: Vec<u8> }
        struct Prefixed(#[size_prefix(Leb128)] Placed);
    }
    let sized = |len: u64| Sized { len: len.into(), inner: Inner { data: vec![7; 200] } };
    fills(&sized(0), &[b"\xC8\x01", &[7; 200][..]].concat(), &sized(200));
    let prefixed = |here| Prefixed(Placed { here, data: vec![7; 199] });
    fills(&prefixed(0), &[b"\xC8\x01\x02", &[7; 199][..]].concat(), &prefixed(2));
}

#[test]
fn kept_items_see_indices_and_sizes() {
    formats! {
        struct Rows {
            first: Leb128,
            #[count(2)] #[each(index = i, count(i as u64 + stored_size(first)))] rows: Vec<binform::Kept<Vec<Leb128>>>,
        }
    }
    let bytes = b"\0\x81\0\x02\x83\0";
    assert_eq!(Rows::from_bytes(bytes).unwrap().to_bytes().unwrap(), bytes);
}

#[test]
fn a_number_that_is_not_stored_is_filled_in_for_those_that_store_it() {
    formats! {
        struct Split {
            #[auto(low = at % 4)] low: u8,
            #[auto(high = at / 4)] high: u8,
            #[auto] #[skip(high * 4 + low)] at: u8,
            #[nul_terminated] name: String,
            #[at(at)] target: u8,
        }
        struct Lost { low: u8, #[auto] #[skip(low)] len: u8, #[count(len)] data: Vec<u8> }
    }
    let split = |low, high, at| Split { low, high, at, name: "abcd".into(), target: 9 };
    fills(&split(0, 0, 0), b"\x03\x01abcd\0\x09", &split(3, 1, 7));
    both(&Lost { low: 1, len: 1, data: vec![7] }, b"\x01\x07");
    unwritable(
        &Lost { low: 1, len: 1, data: vec![7, 8] },
        ErrorKind::Inconsistent,
        "Lost.len at byte 0x3: `len` is 2, but `low` is 1",
    );
}

mod own_functions {
    use super::*;

    fn stored_size(words: u8) -> usize {
        usize::from(words) * 2
    }

    #[test]
    fn a_function_of_the_same_name_comes_first() {
        formats! {
            struct Words { n: u8, #[count(stored_size(n))] bytes: Vec<u8>, #[count(stored_size(n - 1))] none: Vec<u8> }
        }
        let words = Words { n: 1, bytes: vec![7, 8], none: vec![] };
        both(&words, b"\x01\x07\x08");
        assert_eq!(words.byte_len().unwrap(), 3);
    }
}
