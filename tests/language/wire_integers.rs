//! The integers at the crate's root.

use binform::{ErrorKind::*, I24, I48, Leb128, Sleb128, Syncsafe, U24, U48, Vlq, ZigZag};
use binform_tests::{both, formats, reads, unreadable, unwritable};

macro_rules! forms {
    ($ty:ident: $($value:expr => $bytes:expr,)*) => {$(
        both(&$ty::new($value).unwrap(), $bytes);
    )*};
}

#[test]
fn odd_widths_follow_the_byte_order() {
    forms! { U24: 0x01_0203 => b"\x03\x02\x01", 0xFF_FFFF => b"\xFF\xFF\xFF", }
    forms! { I24: -2 => b"\xFE\xFF\xFF", -0x80_0000 => b"\0\0\x80", 0x7F_FFFF => b"\xFF\xFF\x7F", }
    forms! { U48: 0xFF02_0304_0506 => b"\x06\x05\x04\x03\x02\xFF", }
    forms! { I48: -1 => &[0xFF; 6], -(1 << 47) => b"\0\0\0\0\0\x80", }
    formats! { #[endian(big)] struct Big(U24, I24, U48, I48); }
    both(
        &Big(1u8.into(), (-2i8).into(), 3u8.into(), (-4i8).into()),
        b"\0\0\x01\xFF\xFF\xFE\0\0\0\0\0\x03\xFF\xFF\xFF\xFF\xFF\xFC",
    );
}

#[test]
fn values_out_of_range_cannot_be_made() {
    assert_eq!((U24::new(1 << 24), U48::new(1 << 48), Syncsafe::new(1 << 28)), (None, None, None));
    assert_eq!([I24::new(1 << 23), I24::new(-(1 << 23) - 1)], [None; 2]);
    assert_eq!([I48::new(1 << 47), I48::new(-(1 << 47) - 1)], [None; 2]);
    assert!(Vlq::try_from(-1).is_err() && ZigZag::try_from(u64::MAX).is_err());
    assert!(u16::try_from(U24::MAX).is_err());
}

#[test]
fn vlq_matches_the_midi_specification() {
    forms! { Vlq:
        0 => b"\0",
        0x7F => b"\x7F",
        0x80 => b"\x81\0",
        0x2000 => b"\xC0\0",
        0x3FFF => b"\xFF\x7F",
        0x4000 => b"\x81\x80\0",
        0x20_0000 => b"\x81\x80\x80\0",
        0x0FFF_FFFF => b"\xFF\xFF\xFF\x7F",
        u64::MAX => b"\x81\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x7F",
    }
}

#[test]
fn leb128_matches_the_dwarf_specification() {
    forms! { Leb128:
        2 => b"\x02",
        127 => b"\x7F",
        128 => b"\x80\x01",
        129 => b"\x81\x01",
        12857 => b"\xB9\x64",
        u64::MAX => b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x01",
    }
    forms! { Sleb128:
        2 => b"\x02",
        -2 => b"\x7E",
        63 => b"\x3F",
        64 => b"\xC0\0",
        -64 => b"\x40",
        127 => b"\xFF\0",
        -127 => b"\x81\x7F",
        -128 => b"\x80\x7F",
        -129 => b"\xFF\x7E",
        i64::MAX => b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0",
        i64::MIN => b"\x80\x80\x80\x80\x80\x80\x80\x80\x80\x7F",
    }
}

#[test]
fn zigzag_matches_protocol_buffers() {
    forms! { ZigZag:
        0 => b"\0",
        -1 => b"\x01",
        1 => b"\x02",
        -64 => b"\x7F",
        64 => b"\x80\x01",
        i64::MAX => b"\xFE\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x01",
        i64::MIN => b"\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\x01",
    }
}

#[test]
fn syncsafe_matches_id3() {
    forms! { Syncsafe: 255 => b"\0\0\x01\x7F", 257 => b"\0\0\x02\x01", 0x0FFF_FFFF => &[0x7F; 4], }
    let line = "Syncsafe at byte 0x0: 00 00 80 00 is not a syncsafe integer: a top bit is set";
    unreadable::<Syncsafe>(&[0, 0, 0x80, 0], InvalidValue, line);
}

#[test]
fn over_long_forms_are_read() {
    reads(b"\x80\x80\x01", &Vlq::from(1u8));
    reads(b"\x81\x80\0", &Leb128::from(1u8));
    reads(b"\xFE\xFF\x7F", &Sleb128::from(-2));
    reads(b"\x81\x80\x80\x80\x80\x80\x80\x80\x80\0", &ZigZag::from(-1));
}

#[test]
fn more_than_64_bits_are_refused() {
    let line =
        |name| format!("{name} at byte 0x0: the variable-length integer does not fit in 64 bits");
    unreadable::<Vlq>(b"\x82\x80\x80\x80\x80\x80\x80\x80\x80\0", InvalidValue, &line("Vlq"));
    let tenth = |byte| [&[0x80; 9][..], &[byte]].concat();
    unreadable::<Leb128>(&tenth(2), InvalidValue, &line("Leb128"));
    unreadable::<ZigZag>(&tenth(0x80), InvalidValue, &line("ZigZag"));
    unreadable::<Sleb128>(&tenth(1), InvalidValue, &line("Sleb128"));
    unreadable::<Sleb128>(&tenth(0x7E), InvalidValue, &line("Sleb128"));
}

#[test]
fn a_cut_off_varint_is_incomplete() {
    let line = "Vlq at byte 0x0: needs 3 bytes, but the input has 2 left";
    unreadable::<Vlq>(&[0x81, 0x80], UnexpectedEnd, line);
}

#[test]
fn each_serves_as_a_prefix_a_tag_and_a_wire_type() {
    macro_rules! in_every_role {
        ($($ty:ident $two:literal)*) => {$({
            formats! {
                #[tag_type($ty)] enum Tagged { #[tag(1)] One, #[tag(2)] Two }
                struct Roles(#[len_prefix($ty)] String, #[size_prefix($ty)] u16, Tagged, #[wire($ty)] usize);
            }
            let bytes = [&$two[..], b"ab", $two, b"\x07\0", $two, $two].concat();
            both(&Roles("ab".into(), 7, Tagged::Two, 2), &bytes);
        })*};
    }
    in_every_role! {
        U24 b"\x02\0\0" I24 b"\x02\0\0" U48 b"\x02\0\0\0\0\0" I48 b"\x02\0\0\0\0\0"
        Vlq b"\x02" Leb128 b"\x02" Sleb128 b"\x02" ZigZag b"\x04" Syncsafe b"\0\0\0\x02"
    }
}

#[test]
fn a_wire_conversion_fails_in_either_direction() {
    formats! { struct Narrow(#[wire(U24)] u32, #[wire(Leb128)] u8); }
    let cause = u8::try_from(256).unwrap_err();
    let line = format!("Narrow.0 at byte 0x0: cannot convert u32 to U24: {cause}");
    unwritable(&Narrow(1 << 24, 0), DoesNotFit, &line);
    let line = format!("Narrow.1 at byte 0x3: cannot convert Leb128 to u8: {cause}");
    unreadable::<Narrow>(&[0, 0, 0, 0x80, 2], InvalidValue, &line);
}
