//! `#[bits]` and `#[bit_order]`.

use binform::ErrorKind::*;
use binform_tests::{both, formats, reads, unreadable, unwritable};

#[test]
fn msb_takes_one_big_endian_number_from_the_top() {
    formats! { #[endian(little)] struct Rgb(#[bits(5)] u8, #[bits(6)] u8, #[bits(5)] u8); }
    both(&Rgb(0b10001, 0b110010, 0b00011), &[0b1000_1110, 0b0100_0011]);
}

#[test]
fn lsb_takes_one_little_endian_number_from_the_bottom() {
    formats! { #[endian(big)] #[bit_order(lsb)] struct Date(#[bits(5)] u8, #[bits(4)] u8, #[bits(7)] u8); }
    both(&Date(0b10001, 0b1010, 0b0000011), &[0b0101_0001, 0b0000_0111]);
}

#[test]
fn a_variant_or_field_may_state_its_own_order() {
    formats! {
        #[tag_type(u8)] #[bit_order(lsb)]
        enum Orders {
            #[tag(0)] Low(#[bits(4)] u8, #[bits(4)] u8, #[bits(16)] #[bit_order(msb)] u16),
            #[tag(1)] #[bit_order(msb)] High(#[bits(4)] u8, #[bits(4)] u8),
        }
    }
    both(&[Orders::Low(1, 2, 0x0304), Orders::High(1, 2)], &[0, 0x21, 3, 4, 1, 0x12]);
}

#[test]
fn signed_fields_extend_and_every_value_must_fit() {
    formats! { struct Fields { id: u8, #[bits(4)] signed: i16, #[bits(3)] small: u8, #[bits(1)] on: bool } }
    let fields = |signed, small| Fields { id: 9, signed, small, on: true };
    both(&fields(-8, 7), &[9, 0x8F]);
    both(&fields(7, 0), &[9, 0x71]);
    unwritable(&fields(8, 0), DoesNotFit, "Fields.signed at byte 0x1: 8 does not fit in 4 bits");
    unwritable(&fields(-9, 0), DoesNotFit, "Fields.signed at byte 0x1: -9 does not fit in 4 bits");
    unwritable(&fields(0, 8), DoesNotFit, "Fields.small at byte 0x1: 8 does not fit in 3 bits");
}

#[test]
fn a_run_may_be_longer_than_any_integer() {
    formats! { struct Long(#[bits(4)] u8, #[bits(128)] u128, #[bits(4)] i8); }
    let mut bytes = [0; 17];
    (bytes[0], bytes[16]) = (0xA8, 0x1F);
    both(&Long(0xA, 1 << 127 | 1, -1), &bytes);
}

#[test]
fn enums_and_bools_refuse_bits_that_are_no_value() {
    formats! {
        #[repr(u8)] enum Mode { Stereo, Mono = 3, Surround }
        struct Header { #[bits(10)] sync: u16, #[bits(2)] mode: Mode, #[bits(4)] on: bool }
    }
    let header = |mode| Header { sync: 0x3FF, mode, on: true };
    both(&[header(Mode::Stereo), header(Mode::Mono)], &[0xFF, 0xC1, 0xFF, 0xF1]);
    let line = "Header.mode at byte 0x1: no variant of Mode has the tag 1";
    unreadable::<Header>(&[0, 0x10], UnknownTag, line);
    unreadable::<Header>(&[0, 2], InvalidValue, "Header.on at byte 0x1: 2 is not a valid bool");
    let line = "Header.mode at byte 0x1: 4 does not fit in 2 bits";
    unwritable(&header(Mode::Surround), DoesNotFit, line);
}

#[test]
fn signed_enums_other_wire_and_aliases_serve() {
    type Nibble = u8;
    formats! {
        #[repr(i8)] enum Step { Back = -1 }
        #[tag_type(u8)] enum Code { #[tag(0)] Fine, #[other] Reserved(u8) }
        struct Mixed(#[bits(2)] Step, #[bits(3)] Code, #[bits(7)] #[wire(u8)] char, #[bits(4)] Nibble);
    }
    both(&Mixed(Step::Back, Code::Reserved(5), 'A', 2), &[0b1110_1100, 0b0001_0010]);
    both(&Mixed(Step::Back, Code::Fine, '\0', 0), &[0b1100_0000, 0]);
}

#[test]
fn a_run_takes_a_magic_padding_and_checks() {
    formats! {
        struct Framed {
            #[magic(b"M")] #[bits(4)] #[check(version == 4)] version: u8,
            #[bits(4)] #[pad_after(1)] low: u8,
            #[bits(8)] #[align_before(4)] next: u8,
        }
    }
    let framed = Framed { version: 4, low: 5, next: 6 };
    both(&framed, b"M\x45\0\0\x06");
    reads(b"M\x45??\x06", &framed);
    let line = "Framed.version at byte 0x1: the check `version == 4` failed";
    unreadable::<Framed>(b"M\x65\0\0\x06", CheckFailed, line);
    unwritable(&Framed { version: 6, ..framed }, CheckFailed, line);
}

#[test]
fn a_cut_off_run_fails_at_the_field_that_runs_out() {
    formats! { struct Flags(#[bits(4)] u8, #[bits(4)] u8, #[bits(8)] u8); }
    let line = "Flags.2 at byte 0x1: needs 1 byte, but the input has 0 left";
    unreadable::<Flags>(&[0], UnexpectedEnd, line);
}
