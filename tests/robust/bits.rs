//! Bit fields against a reference that moves one bit at a time.

use binform::{BinRead, BinWrite, ErrorKind};
use binform_tests::formats;

/// The fields of a run, each extended to 128 bits. `layout` has their widths and signedness.
fn reference(bytes: &[u8], msb: bool, layout: &[(u32, bool)]) -> Vec<u128> {
    let mut bits = bytes.iter().flat_map(|byte| {
        (0..8).map(move |rank| byte >> if msb { 7 - rank } else { rank } & 1 == 1)
    });
    let field = |&(width, signed): &(u32, bool)| {
        let mut from_top: Vec<bool> = bits.by_ref().take(width as usize).collect();
        if !msb {
            from_top.reverse();
        }
        let start = if signed && from_top[0] { u128::MAX } else { 0 };
        from_top.iter().fold(start, |value, &bit| value << 1 | u128::from(bit))
    };
    layout.iter().map(field).collect()
}

/// Runs of `len` bytes: zeros, ones, each single bit, and random ones.
fn patterns(len: usize) -> impl Iterator<Item = Vec<u8>> {
    let single =
        move |bit: usize| (0..len).map(|at| u8::from(at == bit / 8) << (bit % 8)).collect();
    let mut rng = fastrand::Rng::with_seed(len as u64);
    let random = move |_| (0..len).map(|_| rng.u8(..)).collect();
    let plain = [vec![0; len], vec![0xFF; len]];
    plain
        .into_iter()
        .chain((0..len * 8).step_by(1 + len / 40 * 6).map(single))
        .chain((0..40).map(random))
}

macro_rules! run {
    ($test:ident $order:ident $($field:ident: $ty:ident $width:literal),*) => {
        #[test]
        fn $test() {
            formats! {
                #[bit_order($order)]
                struct Run { $(#[bits($width)] $field: $ty),* }
                struct Runs(#[rest] Vec<Run>);
            }
            let layout = [$(($width, $ty::MIN != 0)),*];
            let (mut all_bytes, mut all) = (Vec::new(), Runs(Vec::new()));
            for bytes in patterns(Run::BYTE_LEN.unwrap()) {
                let run = Run::from_bytes(&bytes).unwrap();
                let expected = reference(&bytes, stringify!($order) == "msb", &layout);
                assert_eq!([$(run.$field as u128),*], expected[..], "{bytes:02x?}");
                assert_eq!(run.to_bytes().unwrap(), bytes);
                all_bytes.extend(bytes);
                all.0.push(run);
            }
            binform_tests::both(&all, &all_bytes);

            $(if $width < $ty::BITS {
                let spare = $ty::BITS - $width;
                let beyond = [Some(($ty::MAX >> spare) + 1), ($ty::MIN >> spare).checked_sub(1)];
                for $field in beyond.into_iter().flatten() {
                    let mut run = all.0[0].clone();
                    run.$field = $field;
                    let error = run.to_bytes().unwrap_err();
                    assert_eq!(error.kind(), ErrorKind::DoesNotFit);
                    assert_eq!(error.path().to_string(), concat!("Run.", stringify!($field)));
                }
            })*
        }
    };
}

macro_rules! runs {
    ($($name:ident { $($fields:tt)* })*) => {$(
        mod $name {
            use super::*;

            run!(msb msb $($fields)*);
            run!(lsb lsb $($fields)*);
        }
    )*};
}

runs! {
    one_byte { a: u8 1, b: i8 1, c: i8 2, d: u8 4 }
    three_bytes { a: i8 7, b: u16 9, c: i32 8 }
    one_word { a: u8 3, b: i16 13, c: u32 17, d: i32 31 }
    nine_bytes { a: i8 5, b: u64 64, c: u8 3 }
    across_words { a: u8 7, b: i64 57, c: u8 7, d: i64 58, e: u64 63, f: i8 1, g: i64 64, h: u8 7 }
    whole_integers { a: u128 128, b: i128 128, c: i8 8, d: u16 16, e: i32 32 }
    unaligned_widest { a: u8 1, b: u128 128, c: u8 6, d: i128 128, e: i8 1 }
    nearly_widest { a: i128 127, b: u128 127, c: i128 65, d: u128 121, e: i128 96, f: u128 72 }
}

/// One run with a field of each width, which puts them at every offset within a byte.
macro_rules! every_width {
    ($($field:ident $width:literal)*) => {
        runs!(every_unsigned_width { $($field: u128 $width),* });
        runs!(every_signed_width { $($field: i128 $width),* });
    };
}

every_width! {
    w1 1 w2 2 w3 3 w4 4 w5 5 w6 6 w7 7 w8 8 w9 9 w10 10 w11 11 w12 12 w13 13 w14 14 w15 15 w16 16
    w17 17 w18 18 w19 19 w20 20 w21 21 w22 22 w23 23 w24 24 w25 25 w26 26 w27 27 w28 28 w29 29
    w30 30 w31 31 w32 32 w33 33 w34 34 w35 35 w36 36 w37 37 w38 38 w39 39 w40 40 w41 41 w42 42
    w43 43 w44 44 w45 45 w46 46 w47 47 w48 48 w49 49 w50 50 w51 51 w52 52 w53 53 w54 54 w55 55
    w56 56 w57 57 w58 58 w59 59 w60 60 w61 61 w62 62 w63 63 w64 64 w65 65 w66 66 w67 67 w68 68
    w69 69 w70 70 w71 71 w72 72 w73 73 w74 74 w75 75 w76 76 w77 77 w78 78 w79 79 w80 80 w81 81
    w82 82 w83 83 w84 84 w85 85 w86 86 w87 87 w88 88 w89 89 w90 90 w91 91 w92 92 w93 93 w94 94
    w95 95 w96 96 w97 97 w98 98 w99 99 w100 100 w101 101 w102 102 w103 103 w104 104 w105 105
    w106 106 w107 107 w108 108 w109 109 w110 110 w111 111 w112 112 w113 113 w114 114 w115 115
    w116 116 w117 117 w118 118 w119 119 w120 120 w121 121 w122 122 w123 123 w124 124 w125 125
    w126 126 w127 127 w128 128
}
