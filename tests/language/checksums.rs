//! `#[checksum]`.

use binform::{
    ErrorKind::*,
    checksum::{Adler32, Checksum, Crc32, Internet, Sum8, Xor8},
};
use binform_tests::{both, fills, formats, reads, unreadable, writes};

/// Asserts the big-endian checksum that follows some bytes.
macro_rules! vector {
    ($algorithm:ident: $ty:ty, $data:expr => $sum:expr) => {{
        formats! {
            #[endian(big)]
            struct Summed(#[count($data.len())] Vec<u8>, #[checksum($algorithm, _0)] $ty);
        }
        let bytes = [&$data[..], &<$ty>::to_be_bytes($sum)].concat();
        fills(&Summed($data.to_vec(), 0x55), &bytes, &Summed($data.to_vec(), $sum));
    }};
}

#[test]
fn crc32_matches_its_check_values() {
    vector!(Crc32: u32, b"123456789" => 0xCBF4_3926);
    vector!(Crc32: u32, b"The quick brown fox jumps over the lazy dog" => 0x414F_A339);
    vector!(Crc32: u32, b"" => 0);
}

#[test]
fn adler32_matches_its_check_values() {
    vector!(Adler32: u32, b"Wikipedia" => 0x11E6_0398);
    vector!(Adler32: u32, b"" => 1);
}

#[test]
fn the_internet_checksum_matches_rfc_1071() {
    vector!(Internet: u16, b"\x00\x01\xF2\x03\xF4\xF5\xF6\xF7" => !0xDDF2);
    vector!(Internet: u16, b"\x01\x02\x03" => !0x0402);
}

#[test]
fn byte_sums_wrap_and_xor_matches_nmea() {
    vector!(Sum8: u8, b"123456789" => 0xDD);
    vector!(Xor8: u8, b"GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,," => 0x47);
}

#[test]
fn an_internet_checksum_is_right_in_a_little_endian_type() {
    formats! { struct Little([u8; 2], #[endian(big)] #[checksum(Internet, _0)] u16); }
    both(&Little([1, 2], 0xFEFD), &[1, 2, 0xFE, 0xFD]);
}

#[test]
fn a_checksum_may_stand_before_or_among_its_fields() {
    formats! {
        struct Before { #[checksum(Sum8, a..=b)] sum: u8, outside: u8, a: u8, b: u8 }
        #[endian(big)]
        struct Among { a: u8, #[checksum(Internet, a..=b)] sum: u16, b: u8 }
    }
    let before = |sum| Before { sum, outside: 9, a: 1, b: 2 };
    fills(&before(0), &[3, 9, 1, 2], &before(3));
    let among = |sum| Among { a: 1, sum, b: 2 };
    fills(&among(7), &[1, 0xFE, 0xFD, 2], &among(0xFEFD));
}

#[test]
fn a_mismatch_is_the_error_of_the_checksum_field() {
    formats! { struct Summed { id: u8, #[checksum(Sum8, body)] sum: u8, body: u16 } }
    let line = "Summed.sum at byte 0x1: checksum mismatch: stored 04, computed 03 (hex)";
    unreadable::<Summed>(&[0, 4, 1, 2], BadChecksum, line);
}

#[test]
fn it_covers_prefixes_magics_and_inner_padding_as_they_are_stored() {
    formats! {
        struct Covered {
            #[pad_before(1, fill = 0x80)] #[magic(1_u8)] #[len_prefix(u8)] a: Vec<u8>,
            #[pad_before(1, fill = 0x10)] #[pad_after(1, fill = 0x40)] b: u8,
            #[checksum(Sum8, a..=b)] sum: u8,
        }
    }
    let covered = |sum| Covered { a: vec![2], b: 4, sum };
    both(&covered(0x18), &[0x80, 1, 1, 2, 0x10, 4, 0x40, 0x18]);
    reads(&[0, 1, 1, 2, 0x20, 4, 0, 0x28], &covered(0x28));
}

#[test]
fn it_covers_filled_in_fields_bit_runs_and_other_checksums() {
    formats! {
        struct Layers {
            #[checksum(Xor8, len..=body)] outer: u8,
            #[auto] #[bits(4)] len: u8,
            #[bits(4)] flags: u8,
            #[checksum(Sum8, body)] inner: u8,
            #[size(len)] body: Vec<u8>,
        }
    }
    let layers = |outer, len, inner| Layers { outer, len, flags: 0, inner, body: vec![1, 3] };
    fills(&layers(0, 0, 0), &[0x26, 0x20, 4, 1, 3], &layers(0x26, 2, 4));
}

#[test]
fn a_checksum_may_be_optional() {
    formats! { struct Frame { protected: bool, #[when(protected)] #[checksum(Sum8, body)] sum: Option<u8>, body: u8 } }
    let frame = |protected, sum| Frame { protected, sum, body: 7 };
    both(&frame(false, None), &[0, 7]);
    fills(&frame(true, Some(0)), &[1, 7, 7], &frame(true, Some(7)));
    let line = "Frame.sum at byte 0x1: checksum mismatch: stored 08, computed 07 (hex)";
    unreadable::<Frame>(&[1, 8, 7], BadChecksum, line);
}

#[test]
fn it_serves_in_variants_and_in_the_items_of_a_list() {
    formats! {
        #[tag_type(u8)] enum Packet { #[tag(9)] Data(u16, #[checksum(Sum8, _0)] #[wire(u16)] u32) }
    }
    writes(&[Packet::Data(0x0102, 0), Packet::Data(4, 0)], &[9, 2, 1, 3, 0, 9, 4, 0, 4, 0]);
}

#[test]
fn an_algorithm_of_the_user_may_take_a_seed_and_yield_bytes() {
    struct Fletcher(u8);
    impl Checksum for Fletcher {
        type State = [u8; 2];
        type Value = [u8; 2];

        fn start(&self) -> [u8; 2] {
            [self.0, 0]
        }

        fn update(&self, [low, high]: &mut [u8; 2], bytes: &[u8]) {
            for byte in bytes {
                *low += byte;
                *high += *low;
            }
        }

        fn finish(&self, sums: [u8; 2]) -> [u8; 2] {
            sums
        }
    }
    formats! { struct Seeded { seed: u8, body: [u8; 2], #[checksum(Fletcher(seed), body)] sum: [u8; 2] } }
    let seeded = |sum| Seeded { seed: 10, body: [1, 2], sum };
    fills(&seeded([0; 2]), &[10, 1, 2, 13, 24], &seeded([13, 24]));
}
