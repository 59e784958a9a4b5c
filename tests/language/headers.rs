//! `#[auto]` on the members of a header, and on some of a number's bits.

use binform::{BinRead, BinWrite, ErrorKind, Leb128, checksum::Sum8};
use binform_tests::{both, fails, fills, formats, unwritable};

formats! {
    #[tag_type(u8)]
    enum Body {
        #[tag(1)] Ping,
        #[tag(2)] Text(#[rest] String),
    }
}

#[test]
fn a_header_gets_its_size_and_tag_and_keeps_the_rest() {
    formats! {
        #[endian(big)]
        struct Header { kind: u8, #[check(len < 100)] len: u16, id: u8 }
        struct Message {
            #[auto(head.len, head.kind)] head: Header,
            #[size(head.len)] #[tag_from(head.kind)] body: Body,
        }
    }
    let message = |kind, len, text: &str| Message {
        head: Header { kind, len, id: 7 },
        body: Body::Text(text.into()),
    };
    fills(&message(9, 999, "hi"), b"\x02\0\x02\x07hi", &message(2, 2, "hi"));
    unwritable(
        &message(2, 0, &"x".repeat(100)),
        ErrorKind::CheckFailed,
        "Message.head.len at byte 0x1: the check `len < 100` failed",
    );
    fails(
        message(2, 0, &"x".repeat(70_000)).to_bytes(),
        ErrorKind::DoesNotFit,
        "Message.body at byte 0x4: 70000 does not fit in `head.len`, a u16",
    );
}

#[test]
fn members_lie_at_any_depth_and_may_be_bit_fields() {
    formats! {
        struct Flags { #[bits(1)] named: bool, #[bits(3)] count: u8, #[bits(4)] words: u8 }
        struct Header(Flags, #[checksum(Sum8, _0)] u8);
        struct Record {
            #[auto(head.0.named, head.0.count, head.0.words)] head: Header,
            #[when(head.0.named)] name: Option<u8>,
            #[count(head.0.count)] items: Vec<u8>,
            #[size(head.0.words * 2)] body: (u16, u16),
        }
    }
    let record = |named, count, words, sum| Record {
        head: Header(Flags { named, count, words }, sum),
        name: Some(9),
        items: vec![1, 2, 3],
        body: (4, 5),
    };
    fills(
        &record(false, 200, 200, 0),
        b"\xB2\xB2\x09\x01\x02\x03\x04\0\x05\0",
        &record(true, 3, 2, 0xB2),
    );
}

#[test]
fn a_header_whose_length_varies_has_its_window_measured_first() {
    formats! {
        struct Header { #[wire(Leb128)] len: u32, #[nul_terminated] name: String }
        struct Entry { #[auto(head.len)] head: Header, #[size(head.len)] #[tag_from(2_u8)] body: Body }
    }
    let entry =
        |len| Entry { head: Header { len, name: "n".into() }, body: Body::Text("x".repeat(130)) };
    fills(&entry(0), &[b"\x82\x01n\0", &[b'x'; 130][..]].concat(), &entry(130));
}

#[test]
fn a_header_holds_offsets_with_or_without_a_fixed_length() {
    formats! {
        struct Fixed { at: u8, len: u8 }
        struct Named { at: u8, #[nul_terminated] name: String }
        struct File {
            #[auto(fixed.at, fixed.len)] fixed: Fixed,
            #[auto(named.at)] #[check(named.at > 0)] named: Named,
            #[at(fixed.at)] #[size(fixed.len)] first: (u8, u16),
            #[at(named.at)] second: u8,
        }
    }
    let file = |first, len, second| File {
        fixed: Fixed { at: first, len },
        named: Named { at: second, name: "n".into() },
        first: (1, 2),
        second: 3,
    };
    fills(&file(0, 0, 0), b"\x05\x03\x08n\0\x01\x02\0\x03", &file(5, 3, 8));
}

#[test]
fn headers_nest_as_deep_as_the_data_does() {
    formats! {
        struct Header { len: u8 }
        struct Atom { #[auto(head.len)] head: Header, #[size(head.len - 1)] inner: Vec<Atom> }
    }
    let nest = |stale: bool| {
        (1..=100).fold(vec![], |inner, len| {
            vec![Atom { head: Header { len: if stale { 0 } else { len } }, inner }]
        })
    };
    fills(&nest(true)[0], &(1..=100).rev().collect::<Vec<u8>>(), &nest(false)[0]);
}

#[test]
fn a_packed_header_is_filled_in() {
    #[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
    #[repr(C, packed)]
    struct Header {
        kind: u8,
        len: u16,
    }
    formats! {
        struct Message { #[auto(head.len)] head: Header, #[count(head.len as usize)] body: Vec<u8> }
    }
    let message = |len| Message { head: Header { kind: 1, len }, body: vec![5] };
    fills(&message(0), b"\x01\x01\0\x05", &message(1));
}

#[test]
fn a_member_cannot_be_filled_in_from_both_sides() {
    formats! {
        struct Header { #[auto] len: u8, #[count(len)] name: Vec<u8> }
        struct Message { #[auto(head.len)] head: Header, #[count(head.len)] body: Vec<u8> }
    }
    let message = |body| Message { head: Header { len: 1, name: vec![7] }, body };
    both(&message(vec![8]), b"\x01\x07\x08");
    assert_eq!(message(vec![8, 9]).to_bytes().unwrap_err().kind(), ErrorKind::Inconsistent);
}

#[test]
fn masks_and_shifts_keep_the_other_bits() {
    formats! {
        struct Packed {
            #[auto] word: u16,
            #[when(word & 0x8000 != 0)] extra: Option<u8>,
            #[count(word & 0xF)] low: Vec<u8>,
            #[size(((word >> 4) & 0x7) * 2)] high: (u8, u8),
        }
        struct Pointer { #[auto] word: u16, #[at(word >> 4)] #[count(word & 0xF)] data: Vec<u8> }
    }
    let packed = |word, low| Packed { word, extra: Some(9), low, high: (3, 4) };
    fills(
        &packed(0x5AFF, vec![1, 2]),
        b"\x92\xDA\x09\x01\x02\x03\x04",
        &packed(0xDA92, vec![1, 2]),
    );
    unwritable(
        &packed(0, vec![0; 16]),
        ErrorKind::DoesNotFit,
        "Packed.low at byte 0x2: no u16 in `word` makes `word & 0xF` equal 16",
    );
    let pointer = |word| Pointer { word, data: vec![7, 8, 9] };
    fills(&pointer(0xFFFF), b"\x23\0\x07\x08\x09", &pointer(0x23));
}

#[test]
fn bits_only_verify_a_number_that_is_given_whole() {
    formats! {
        struct Halves { #[auto] n: u8, #[count(n >> 1)] half: Vec<u8>, #[count(n)] all: Vec<u8> }
    }
    let halves = |n| Halves { n, half: vec![1], all: vec![2, 3, 4] };
    fills(&halves(0), b"\x03\x01\x02\x03\x04", &halves(3));
}

#[test]
fn a_variant_s_tag_holds_a_count() {
    formats! {
        #[tag_type(u8)]
        enum Value {
            #[tag(0x90..=0x92)] List(#[auto] u8, #[count(_0 - 0x90)] Vec<Value>),
            #[tag(0xA0..=0xBF)] Text { #[auto] tag: u8, #[size(tag & 0x1F)] text: String },
        }
        struct Apart { #[auto] kind: u8, pad: u8, #[tag_from(kind)] value: Value }
    }
    let value = |list, text| Value::List(list, vec![Value::Text { tag: text, text: "ab".into() }]);
    fills(&value(0, 0xA0), b"\x91\xA2ab", &value(0x91, 0xA2));
    let apart = |kind, value| Apart { kind, pad: 0, value };
    fills(&apart(0, value(0, 0xBF)), b"\x91\0\xA2ab", &apart(0x91, value(0x91, 0xA2)));
    unwritable(
        &Value::List(0x90, vec![value(0, 0xA0); 3]),
        ErrorKind::Inconsistent,
        "Value at byte 0x0: the tag 147 would not be read back as the variant List",
    );
}

#[test]
fn tcp_options_are_padded_to_a_word() {
    formats! {
        #[tag_type(u8)]
        enum Opt {
            #[tag(1)] Nop,
            #[tag(2..=255)] Long { kind: u8, #[auto] len: u8, #[size(len - 2)] data: Vec<u8> },
        }
        #[endian(big)]
        struct Segment {
            ports: [u16; 2],
            numbers: [u32; 2],
            #[bits(4)] #[auto] words: u8,
            #[bits(12)] flags: u16,
            others: [u16; 3],
            #[size(words * 4 - 20, pad = 0)] #[while_valid] options: Vec<Opt>,
            #[rest] payload: Vec<u8>,
        }
    }
    let segment = |words, len| Segment {
        ports: [1, 2],
        numbers: [3, 4],
        words,
        flags: 2,
        others: [5, 0, 0],
        options: vec![Opt::Nop, Opt::Nop, Opt::Long { kind: 3, len, data: vec![7] }],
        payload: b"hi".to_vec(),
    };
    let bytes =
        b"\0\x01\0\x02\0\0\0\x03\0\0\0\x04\x70\x02\0\x05\0\0\0\0\x01\x01\x03\x03\x07\0\0\0hi";
    fills(&segment(0, 0), bytes, &segment(7, 3));
}

#[test]
fn a_size_that_only_a_later_pass_drafts_does_not_mix_up_what_follows() {
    formats! {
        struct Head { len: u8, #[auto(at = stored_offset(len))] at: u8, #[auto] n: binform::Vlq, id: u8, #[size(n)] list: Vec<Item> }
        struct Item(#[len_prefix(u8)] Vec<u8>);
        #[origin]
        struct Block {
            #[auto(head.len)] #[size_prefix(binform::Vlq)] head: Head,
            #[size(head.len)] #[transform(None::<binform::transform::Deflate>)] data: Vec<u8>,
        }
        struct File {
            #[size_prefix(binform::Vlq)] name: Item,
            first: Block,
            #[at_prefix(u8)] target: u8,
            second: Block,
        }
    }
    let block = |len: u8| Block {
        head: Head { len, at: 1, n: 0_u8.into(), id: 7, list: vec![] },
        data: vec![9; len.into()],
    };
    let file = File { name: Item(vec![]), first: block(1), target: 5, second: block(2) };
    both(&file, b"\x01\0\x04\x01\x01\0\x07\x09\x10\x04\x02\x01\0\x07\x09\x09\x05");
}
