//! The hex dump of an inspection.

use binform::{BinRead, Vlq, transform::Xor};
use binform_tests::formats;

/// `expected` starts with a newline so that its columns line up in the source.
#[track_caller]
fn dump<'de, T: BinRead<'de>>(bytes: &'de [u8], expected: &str) {
    let actual = format!("\n{}", binform::inspect::<T>(bytes));
    assert!(actual == expected, "got:{actual}\n\nexpected:{expected}");
}

#[test]
fn wrappers_blank_fields_and_lifetimes_are_left_out() {
    formats! {
        struct Text<'a>(#[rest] &'a str);
        struct Wrapped<'a> { #[when(false)] absent: Option<u8>, inner: Text<'a> }
        #[repr(u8)] enum Mode { Mono = 3 }
        #[tag_type(u8)] enum Body<'a> { #[tag(1)] Title(Wrapped<'a>) }
        struct File<'a> { mode: Mode, #[count(0)] none: Vec<u8>, #[tag_from(1)] body: Body<'a> }
    }
    let expected = r#"
00000000                            File
00000000  03                          mode: Mode = Mono (3)
00000001  48 69                       body: Body = Title "Hi""#;
    dump::<File>(b"\x03Hi", expected);
    let expected = r#"00000000                            File
00000000                              mode: Mode = Mono
00000000  03                            (tag): u8 = 3
00000001                              none: Vec<u8> = ""
00000001                              body: Body = Title
00000001                                0: Wrapped
00000001                                  absent: Option<u8>
00000001                                  inner: Text
00000001  48 69                             0: &str = "Hi""#;
    assert_eq!(format!("{:#}", binform::inspect::<File>(b"\x03Hi")), expected);
}

#[test]
fn a_short_item_takes_one_line_unless_it_failed() {
    formats! {
        #[tag_type(u8)] enum Message { #[tag(9)] Note { key: u8, on: bool } }
        struct Event { delta: Vlq, message: Message }
        struct Track(#[rest] Vec<Event>);
    }
    let expected = "
00000000                            Track
00000000  81 00 09 3c 01              [0] = delta=128 Note key=60 on=true
00000005  00 09 3c 00                 [1] = delta=0 Note key=60 on=false";
    dump::<Track>(&[0x81, 0, 9, 60, 1, 0, 9, 60, 0], expected);
    let failed = binform::inspect::<Track>(&[0, 9, 60, 2]).to_string();
    assert!(failed.contains("on: bool  <- failed here"), "{failed}");
}

#[test]
fn a_converted_struct_is_not_repeated_beside_its_fields() {
    formats! {
        struct Raw { low: u8, high: u8 }
        struct Span { first_included: u8, last_included: u8 }
        struct File(
            #[wire(Raw,
                read = |raw: Raw| Span { first_included: raw.low, last_included: raw.high },
                write = |span: &Span| Raw { low: span.first_included, high: span.last_included })]
            Span,
        );
    }
    let expected = "
00000000                            File
00000000  01                          low: u8 = 1
00000001  02                          high: u8 = 2";
    dump::<File>(&[1, 2], expected);
}

#[test]
fn decoded_content_has_offsets_of_its_own() {
    formats! {
        struct Inner { letter: u8, #[rest] #[transform(Xor([1]))] deeper: Vec<u8> }
        struct Packed(u8, #[rest] #[transform(Xor([0x20]))] Inner);
    }
    let expected = r#"
00000000                            Packed
00000000  09                          0: u8 = 9
00000001  41 42 44                    1: Inner
~0000000  61                            letter: u8 = 97
~0000001  62 64                         deeper: Vec<u8> = "ce"
~0000000  63 65                           (decoded)"#;
    dump::<Packed>(b"\x09ABD", expected);
}

#[test]
fn offsets_name_their_targets() {
    formats! {
        struct File {
            start: u8,
            #[at_prefix(u8)] prefixed: u8,
            #[count(2)] pool: Vec<u8>,
            name_at: u8,
            #[at(start)] target: u8,
            #[at(name_at, from = pool[..])] #[count(1)] name: String,
        }
    }
    let expected = r#"
00000000                            File
00000000  06                          start: u8 = 6 → target at 0x6
00000005  07                          prefixed: u8 (at offset) = 7
00000001  05                            (offset): u8 = 5 → prefixed at 0x5
00000002  61 62                       pool: Vec<u8> = "ab"
00000004  01                          name_at: u8 = 1 → name
00000006  08                          target: u8 (at start) = 8
00000005                              name: String (at name_at) = "b""#;
    dump::<File>(b"\x06\x05ab\x01\x07\x08", expected);
}

#[test]
fn bit_fields_show_their_bits_in_either_order() {
    formats! {
        #[bit_order(lsb)] struct Run { #[bits(3)] low: u8, #[bits(13)] high: u16 }
        #[bit_stream] struct Stream { #[bits(3)] first: u8, #[bits(first)] second: u8 }
        #[bit_stream] #[bit_order(lsb)] struct Backward { #[bits(3)] first: u8, #[bits(5)] second: u8 }
        struct File { run: Run, stream: Stream, backward: Backward }
    }
    let expected = "
00000000                            File
00000000                              run: Run
00000000  .....101                      low: u8 (bits 0..3) = 5
00000000  00001... 00000001             high: u16 (bits 3..16) = 33
00000002                              stream: Stream
00000002  101.....                      first: u8 (bits 0..3) = 5
00000002  ...00011                      second: u8 (bits 3..8) = 3
00000003                              backward: Backward
00000003  .....011                      first: u8 (bits 0..3) = 3
00000003  10100...                      second: u8 (bits 3..8) = 20";
    dump::<File>(&[0x0D, 1, 0xA3, 0xA3], expected);
}
