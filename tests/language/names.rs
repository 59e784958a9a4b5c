//! Names that generated code might also use, and declarations that macros write.

use binform::{BinRead, ErrorKind::*, checksum::Sum8};
use binform_tests::{both, fills, formats, unreadable};

#[test]
fn fields_may_have_any_name() {
    formats! {
        struct Awkward {
            reader: u8,
            writer: u8,
            endian: u8,
            version: u8,
            value: u8,
            __r: u8,
            __e: u8,
            __f0: u8,
            __version: u8,
            #[count(reader + writer + endian + version + value + __r + __e + __f0 + __version - 44)]
            args: Vec<u8>,
        }
    }
    let bytes = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
    let [reader, writer, endian, version, value, __r, __e, __f0, __version, last] = bytes;
    let args = vec![last];
    both(
        &Awkward { reader, writer, endian, version, value, __r, __e, __f0, __version, args },
        &bytes,
    );
}

#[test]
fn raw_names_lose_their_prefix_in_paths() {
    formats! {
        #[params(r#in: u8)] struct Inner { #[count(r#in)] r#ref: Vec<bool> }
        struct Keywords { r#type: u8, #[args(r#in = r#type)] r#match: Inner }
    }
    both(&Keywords { r#type: 1, r#match: Inner { r#ref: vec![true] } }, &[1, 1]);
    let line = "Keywords.match.ref[0] at byte 0x1: 2 is not a valid bool";
    unreadable::<Keywords>(&[1, 2], InvalidValue, line);
}

#[test]
fn fields_may_be_named_like_keywords_of_attributes() {
    formats! {
        struct Words {
            pad: u8,
            fill: u8,
            default: u8,
            big: u8,
            #[size(pad, pad = fill)] text: String,
            #[when(big > 0, default = default)] #[endian(big)] last: u8,
        }
    }
    both(
        &Words { pad: 2, fill: b'.', default: 9, big: 0, text: "a".into(), last: 9 },
        b"\x02.\x09\0a.",
    );
}

#[test]
fn a_field_may_share_its_name_with_a_function_and_a_later_one_with_a_method() {
    fn len(n: u8) -> u8 {
        n / 2
    }
    formats! {
        struct Shared { len: u8, #[count(len(len))] items: Vec<u8>, #[count(items.len())] iter: Vec<u8> }
    }
    both(&Shared { len: 2, items: vec![7], iter: vec![8] }, &[2, 7, 8]);
}

#[test]
fn types_may_be_named_like_those_of_std_and_binform() {
    formats! {
        struct Result(u8);
        struct Reader(Result);
        #[repr(u8)] enum Error { None, Some, Ok, Tag }
        struct S(Reader, Error);
        #[params(n: u8)] struct P0(#[count(n)] Vec<u8>);
        struct Args(#[args(n = 1)] P0);
    }
    both(&S(Reader(Result(1)), Error::Tag), &[1, 3]);
    both(&Args(P0(vec![1])), &[1]);
}

#[test]
fn a_type_of_the_user_may_be_named_like_a_wire_integer() {
    formats! {
        struct Vlq(u8, u8);
        struct U24(#[nul_terminated] String);
        struct Own { a: Vlq, #[size_prefix(u8)] b: U24 }
    }
    both(&Own { a: Vlq(1, 2), b: U24("a".into()) }, b"\x01\x02\x02a\0");
}

#[test]
fn type_and_expression_fragments_keep_their_meaning() {
    macro_rules! record {
        ($name:ident, $prefix:ty, $list:ty, $optional:ty, $len:expr, $magic:expr) => {
            formats! {
                #[magic($magic)]
                struct $name {
                    #[len_prefix($prefix)] #[each(nul_terminated)] names: $list,
                    #[count($len * 2)] pair: Vec<$prefix>,
                    #[presence_prefix(bool)] #[size($len)] note: $optional,
                }
            }
        };
    }
    record!(Record, u8, Vec<String>, Option<String>, 2 - 1, b"R");
    let record = Record { names: vec!["a".into()], pair: vec![1, 2], note: Some("n".into()) };
    both(&record, b"R\x01a\0\x01\x02\x01n");
}

#[test]
fn a_fragment_keeps_its_precedence_in_a_check() {
    macro_rules! doubled {
        ($sum:expr) => {
            formats! { struct Doubled(#[check(_0 == $sum * 2)] u8); }
        };
    }
    doubled!(1 + 2);
    both(&Doubled(6), &[6]);
}

#[test]
fn names_and_attributes_may_come_from_either_side_of_a_macro() {
    macro_rules! framed {
        ($(#[$outer:meta])* $name:ident, $len:ident, $(#[$inner:meta])* $field:ident: $ty:ty) => {
            formats! {
                $(#[$outer])*
                struct $name {
                    #[auto] $len: u16,
                    id: u8,
                    #[size($len)] $(#[$inner])* $field: $ty,
                    #[checksum(Sum8, id..=$field)] sum: u8,
                }
            }
        };
    }
    framed!(#[endian(big)] Frame, len, #[encoding(latin1)] #[check(len > 0 && id > 0)] text: String);
    let frame = |len, sum| Frame { len, id: 1, text: "é".into(), sum };
    fills(&frame(0, 0), &[0, 1, 1, 0xE9, 0xEA], &frame(1, 0xEA));
}

#[test]
fn a_macro_may_write_tags_widths_and_keywords() {
    macro_rules! opcodes {
        ($repr:ty, $order:ident, $bits:literal, $low:expr, $range:pat, $($name:ident = $tag:literal),*) => {
            formats! {
                #[tag_type($repr)] #[endian($order)]
                enum Op { $(#[tag($tag)] $name,)* #[tag($low)] Low, #[tag($range)] High($repr) }
                #[repr($repr)] enum Plain { $($name = $tag),* }
                struct Halves(#[bits($bits)] Plain, #[bits($bits)] $repr);
            }
        };
    }
    opcodes!(u16, big, 4, 0, 0x100..=0x1FF, Push = 1, Pop = 2);
    both(&[Op::Pop, Op::Low, Op::High(0x102)], &[0, 2, 0, 0, 1, 2]);
    both(&Halves(Plain::Pop, 5), &[0x25]);
}

#[test]
fn an_expression_fragment_may_be_a_width_or_a_keyword() {
    macro_rules! packed {
        ($order:expr, $bits:expr, $encoding:expr) => {
            formats! {
                #[endian($order)]
                struct Packed(#[bits($bits)] u8, u16, #[rest] #[encoding($encoding)] String);
            }
        };
    }
    packed!(big, 8, latin1);
    both(&Packed(1, 2, "é".into()), &[1, 0, 2, 0xE9]);
}

#[test]
fn a_type_may_be_a_macro_call_and_fields_may_be_configured_out() {
    macro_rules! names {
        () => { Vec<u16> };
    }
    #[derive(BinRead, Debug, PartialEq)]
    struct Configured {
        #[cfg(not(test))]
        absent: u64,
        #[cfg_attr(test, len_prefix(u8))]
        ids: names!(),
    }
    assert_eq!(Configured::from_bytes(&[1, 2, 0]).unwrap(), Configured { ids: vec![2] });
}

#[test]
fn an_arc_of_numbers_may_be_the_users_own() {
    formats! {
        struct Arc<T>(T, T);
        struct Drawing(#[size_prefix(u8)] Arc<u8>, #[size(1)] std::sync::Arc<u8>);
    }
    both(&Drawing(Arc(1, 2), 3.into()), &[2, 1, 2, 3]);
}
