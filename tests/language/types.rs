//! The types that need no attribute.

use std::{
    ffi::CString,
    marker::PhantomData,
    net::{Ipv4Addr, Ipv6Addr},
    num::{NonZeroI16, NonZeroU8, NonZeroU128},
};

use binform::{BinRead, ErrorKind::*};
use binform_tests::{both, formats, unreadable, writes};

formats! {
    #[endian(big)]
    struct Big<T>(T);
}

/// Asserts the big-endian form of a number, and that the little-endian one is its reverse.
macro_rules! in_both_orders {
    ($($value:expr => $big:expr;)*) => {$(
        let mut bytes = $big;
        both(&Big($value), &bytes);
        bytes.reverse();
        both(&$value, &bytes);
    )*};
}

#[test]
fn unsigned_integers() {
    in_both_orders! {
        0xFE_u8 => [0xFE];
        0xFE01_u16 => [0xFE, 1];
        0xFE01_0203_u32 => [0xFE, 1, 2, 3];
        0xFE01_0203_0405_0607_u64 => [0xFE, 1, 2, 3, 4, 5, 6, 7];
        0xFE01_0203_0405_0607_0809_0A0B_0C0D_0E0F_u128
            => [0xFE, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    }
}

#[test]
fn signed_integers_are_twos_complement() {
    in_both_orders! {
        i8::MIN => [0x80];
        -2_i16 => [0xFF, 0xFE];
        -256_i32 => [0xFF, 0xFF, 0xFF, 0];
        i64::MIN + 1 => [0x80, 0, 0, 0, 0, 0, 0, 1];
        i128::MIN + 2 => [0x80, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2];
    }
}

#[test]
fn floats_are_ieee_754() {
    in_both_orders! {
        1.5_f32 => [0x3F, 0xC0, 0, 0];
        f32::NEG_INFINITY => [0xFF, 0x80, 0, 0];
        -2.5_f64 => [0xC0, 0x04, 0, 0, 0, 0, 0, 0];
    }
}

#[test]
fn a_nan_keeps_its_payload_and_a_zero_its_sign() {
    let bytes = [0x7F, 0xA0, 0, 1, 0x80, 0, 0, 0, 0, 0, 0, 0];
    writes(&Big::<(f32, f64)>::from_bytes(&bytes).unwrap(), &bytes);
}

#[test]
fn a_bool_is_zero_or_one() {
    both(&[false, true], &[0, 1]);
    unreadable::<bool>(&[2], InvalidValue, "bool at byte 0x0: 2 is not a valid bool");
}

#[test]
fn non_zero_integers_refuse_zero() {
    in_both_orders! {
        NonZeroU8::MIN => [1];
        NonZeroI16::MIN => [0x80, 0];
        NonZeroU128::MAX => [0xFF; 16];
    }
    let line = "Big.0 at byte 0x0: 0 is not a valid NonZero<i16>";
    unreadable::<Big<NonZeroI16>>(&[0, 0], InvalidValue, line);
}

#[test]
fn addresses_are_in_network_order_whatever_the_byte_order() {
    let v4 = Ipv4Addr::new(192, 0, 2, 1);
    both(&(v4, Big(v4)), &[192, 0, 2, 1, 192, 0, 2, 1]);
    let v6 = Ipv6Addr::new(0x2001, 0xDB8, 0, 0, 0, 0, 0, 1);
    both(&v6, b"\x20\x01\x0D\xB8\0\0\0\0\0\0\0\0\0\0\0\x01");
}

#[test]
fn unit_and_phantom_data_take_no_bytes() {
    both(&((), PhantomData::<str>, [0u32; 0], [(); 3]), &[]);
}

#[test]
fn arrays_tuples_and_boxes_are_their_parts_in_order() {
    both(&Big(([[1u16, 2], [3, 4]], (5u8,), Box::new(6u16))), &[0, 1, 0, 2, 0, 3, 0, 4, 5, 0, 6]);
    let twelve = (0u8, 1u8, 2u8, 3u8, 4u8, 5u8, 6u8, 7u8, 8u8, 9u8, 10u8, 11u8);
    both(&twelve, &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
}

#[test]
fn an_error_names_the_part_of_an_array_or_tuple() {
    let line = "Big.0[1].1 at byte 0x5: 3 is not a valid bool";
    unreadable::<Big<[(u16, bool); 2]>>(&[0, 0, 1, 0, 0, 3], InvalidValue, line);
    let line = "Big.0[2] at byte 0x4: needs 2 bytes, but the input has 1 left";
    unreadable::<Big<[u16; 3]>>(&[0; 5], UnexpectedEnd, line);
}

#[test]
fn a_c_string_ends_at_its_nul_unless_told_otherwise() {
    formats! { struct Names(CString, #[size(3, pad = 0)] CString, #[len_prefix(u8)] CString); }
    both(&Names(c"a".into(), c"b".into(), c"\xFF".into()), b"a\0b\0\0\x01\xFF");
    let line = "Names.2 at byte 0x4: a CString cannot hold a NUL";
    unreadable::<Names>(b"\0\0\0\0\x01\0", InvalidText, line);
}

#[test]
fn structs_are_their_fields_in_order_with_no_gaps() {
    formats! {
        struct Unit;
        struct Tuple(u8, Unit, u32);
        struct Named { first: Tuple, second: u16 }
    }
    both(&Named { first: Tuple(1, Unit, 2), second: 3 }, &[1, 2, 0, 0, 0, 3, 0]);
    let line = "Named.first.2 at byte 0x1: needs 4 bytes, but the input has 3 left";
    unreadable::<Named>(&[1, 2, 0, 0], UnexpectedEnd, line);
}
