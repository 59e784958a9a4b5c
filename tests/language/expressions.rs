//! The Rust that can stand in an attribute, and its widened, checked arithmetic.

use binform::{ErrorKind::*, Leb128, U24};
use binform_tests::{both, fills, formats, unreadable, unwritable};

#[test]
fn tuple_fields_go_by_their_place() {
    formats! { struct Row(u8, u8, #[count(_0 * _1)] #[check(_2.len() < 3)] Vec<u8>); }
    both(&Row(1, 2, vec![7, 8]), &[1, 2, 7, 8]);
    unreadable::<Row>(
        &[1, 3, 7, 8, 9],
        CheckFailed,
        "Row.2 at byte 0x2: the check `_2.len() < 3` failed",
    );
}

#[test]
fn products_are_widened() {
    formats! { struct Image { width: u8, height: u8, #[count(width * height)] pixels: Vec<u8> } }
    let image = Image { width: 20, height: 20, pixels: vec![5; 400] };
    both(&image, &[&[20, 20], &image.pixels[..]].concat());
}

#[test]
fn operands_of_different_types_mix() {
    formats! {
        struct Mixed {
            a: i8,
            b: U24,
            c: Leb128,
            d: bool,
            e: std::num::NonZeroU8,
            #[count(a + b + c + d + e)] items: Vec<u8>,
        }
    }
    let (b, c, e) = (1u8.into(), 2u8.into(), 1.try_into().unwrap());
    both(&Mixed { a: -4, b, c, d: true, e, items: vec![9] }, &[0xFC, 1, 0, 0, 2, 1, 1, 9]);
}

#[test]
fn a_negative_length_is_an_error() {
    formats! { struct Chunk { len: u8, #[size(len - 8)] body: Vec<u8> } }
    let line =
        "Chunk.body at byte 0x1: `len - 8` is -6, which is out of range for a length or offset";
    unreadable::<Chunk>(&[2], Arithmetic, line);
    unwritable(
        &Chunk { len: 2, body: vec![] },
        Inconsistent,
        "Chunk.body at byte 0x1: `len - 8` is -6, but the value has 0 bytes; \
         mark `len` with `#[auto]` to have it filled in",
    );
}

#[test]
fn overflow_and_division_by_zero_are_errors() {
    formats! {
        struct Ratio { n: u8, #[pad_before(8 / n)] next: u8 }
        struct Power { n: u8, #[count(1 << n)] items: Vec<u8> }
        struct Far { n: u64, #[at(n * n * n)] target: u8 }
    }
    let line = "Ratio.next at byte 0x1: `8 / n` overflows or divides by zero";
    unreadable::<Ratio>(&[0, 1], Arithmetic, line);
    unwritable(&Ratio { n: 0, next: 1 }, Arithmetic, line);
    both(&Power { n: 1, items: vec![3, 4] }, &[1, 3, 4]);
    let line = "Power.items at byte 0x1: `1 << n` overflows or divides by zero";
    unreadable::<Power>(&[200], Arithmetic, line);
    let line = "Far.target at byte 0x8: `n * n * n` overflows or divides by zero";
    unreadable::<Far>(&[0xFF; 8], Arithmetic, line);
}

#[test]
fn casts_keep_the_arithmetic_checked() {
    formats! {
        #[repr(u8)] #[derive(Copy)] enum Width { One = 1, Two = 2 }
        struct Cast { n: u8, width: Width, #[count((n - 1) as usize * width as usize)] items: Vec<u8> }
        struct Converted { n: u8, #[count(usize::from(n) - 1)] items: Vec<u8> }
    }
    both(&Cast { n: 2, width: Width::Two, items: vec![7, 8] }, &[2, 2, 7, 8]);
    unreadable::<Cast>(
        &[0, 1],
        Arithmetic,
        "Cast.items at byte 0x2: `(n - 1) as usize * width as usize` overflows or divides by zero",
    );
    both(&Converted { n: 2, items: vec![7] }, &[2, 7]);
}

#[test]
fn integer_methods_are_widened() {
    formats! {
        struct Bitmap {
            width: u8,
            #[count(width.div_ceil(128))] a: Vec<u8>,
            #[count(width.next_multiple_of(4) / 256)] b: Vec<u8>,
            #[count((width + 1).min(1))] c: Vec<u8>,
            #[count(width.count_ones() - 7)] d: Vec<u8>,
            #[count(((width + 3) & !3) >> 8)] e: Vec<u8>,
        }
    }
    let bitmap =
        Bitmap { width: 255, a: vec![1, 2], b: vec![3], c: vec![4], d: vec![5], e: vec![6] };
    both(&bitmap, &[255, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn arithmetic_under_any_method_is_checked() {
    formats! { struct Table { n: u8, #[count((n - 1).count_ones())] items: Vec<u8> } }
    both(&Table { n: 4, items: vec![1, 2] }, &[4, 1, 2]);
    assert_eq!(<Table as binform::BinRead>::from_bytes(&[0]).unwrap_err().kind(), Arithmetic);
}

#[test]
fn branches_are_widened() {
    formats! {
        struct Choice {
            kind: u8,
            n: u8,
            #[count(if kind == 0 { n - 199 } else if n + n > 300 { n * 2 - 398 } else { 0 })] a: Vec<u8>,
            #[count(match kind { 0 => 0, 1 | 2 => n + n - 399, other => other - 4 })] b: Vec<u8>,
        }
    }
    both(&Choice { kind: 0, n: 200, a: vec![7], b: vec![] }, &[0, 200, 7]);
    both(&Choice { kind: 1, n: 200, a: vec![7, 8], b: vec![9] }, &[1, 200, 7, 8, 9]);
    both(&Choice { kind: 5, n: 1, a: vec![], b: vec![9] }, &[5, 1, 9]);
}

#[test]
fn arithmetic_in_a_block_is_checked() {
    formats! { struct Block { n: u8, #[count({ let extra = 2; n - extra })] items: Vec<u8> } }
    both(&Block { n: 3, items: vec![7] }, &[3, 7]);
    assert_eq!(<Block as binform::BinRead>::from_bytes(&[0]).unwrap_err().kind(), Arithmetic);
}

#[test]
fn arithmetic_in_conditions_and_values_keeps_its_types_and_never_panics() {
    formats! {
        struct When(u8, #[when(_0 - 1 > 0)] Option<u8>);
        struct Check(u8, #[check(_0 * _1 < 200)] u8);
        struct Skip(u8, #[skip(f32::from(8 / _0) / 2.0)] f32);
    }
    both(&(When(2, Some(7)), Check(3, 4), Skip(8, 0.5)), &[2, 7, 3, 4, 8]);
    let line = |name, text| format!("{name}.1 at byte 0x1: `{text}` overflows or divides by zero");
    unreadable::<When>(&[0], Arithmetic, &line("When", "_0 - 1"));
    unwritable(&When(0, None), Arithmetic, &line("When", "_0 - 1"));
    unreadable::<Check>(&[16, 16], Arithmetic, &line("Check", "_0 * _1"));
    unreadable::<Skip>(&[0], Arithmetic, &line("Skip", "8 / _0"));
}

#[test]
fn operators_of_other_types_are_their_own() {
    use std::{num::Wrapping, time::Duration};
    formats! {
        struct Operators {
            n: u8,
            #[nul_terminated] name: String,
            #[skip(name.clone() + "!")] shout: String,
            #[skip(Duration::from_secs(1) * u32::from(n))] wait: Duration,
            #[skip((Wrapping(n) - Wrapping(3)).0)] wrapped: u8,
            #[skip(1 << n)] mask: u64,
            #[check(name.bytes().all(|byte| byte - n == b'_'))] #[check(&n + 1 == last)] last: u8,
        }
    }
    let (name, shout, wait) = ("a".into(), "a!".into(), Duration::from_secs(2));
    both(&Operators { n: 2, name, shout, wait, wrapped: 255, mask: 4, last: 3 }, b"\x02a\0\x03");
}

#[test]
fn min_and_max_take_operands_of_any_integer_type() {
    const MOST: usize = 1;
    formats! { struct Clamped(u8, #[count(_0.min(300))] Vec<u8>, #[count(_0.min(MOST))] Vec<u8>); }
    both(&Clamped(200, vec![200; 200], vec![200]), &[200; 202]);
}

#[test]
fn constants_and_functions_serve() {
    const HEADER: usize = 2;
    fn stride(bits: u32) -> u32 {
        bits.div_ceil(8)
    }
    formats! {
        struct Row {
            width: u8,
            #[size(stride(width * 4))] pixels: Vec<u8>,
            #[count(Self::EXTRA + HEADER - size_of::<u16>())] extra: Vec<u8>,
        }
    }
    impl Row {
        const EXTRA: u8 = 1;
    }
    let row = Row { width: 100, pixels: vec![3; 50], extra: vec![4] };
    both(&row, &[&[100], &row.pixels[..], &[4]].concat());
}

#[test]
fn fields_that_are_not_copy_need_no_ampersand() {
    formats! {
        struct Header { rows: u8, #[nul_terminated] name: String }
        struct Table {
            header: Header,
            #[count(header.rows)] widths: Vec<u8>,
            #[count(widths.iter().map(|&width| u32::from(width)).sum::<u32>())] cells: Vec<u8>,
            #[when(header.name == "t" && widths[0] == 1)] mark: Option<u8>,
            #[count(mark.unwrap_or(0) + header.name.len())] tail: Vec<u8>,
            #[skip(header.name.clone())] title: String,
        }
    }
    let table = Table {
        header: Header { rows: 2, name: "t".into() },
        widths: vec![1, 1],
        cells: vec![5, 6],
        mark: Some(1),
        tail: vec![7, 8],
        title: "t".into(),
    };
    both(&table, b"\x02t\0\x01\x01\x05\x06\x01\x07\x08");
}

#[test]
fn macros_see_fields() {
    formats! {
        #[repr(u8)] enum Kind { Plain, Long, Longer }
        struct Entry {
            kind: Kind,
            #[when(matches!(kind, Kind::Long | Kind::Longer))] extra: Option<u8>,
            #[when(matches!(extra, Some(n) if n > 1))] more: Option<u8>,
            #[skip(format!("{:?}", kind))] label: String,
        }
    }
    both(&Entry { kind: Kind::Plain, extra: None, more: None, label: "Plain".into() }, &[0]);
    both(
        &Entry { kind: Kind::Long, extra: Some(2), more: Some(3), label: "Long".into() },
        &[1, 2, 3],
    );
}

#[test]
fn a_macro_pattern_may_rebind_a_field() {
    formats! {
        struct Entry {
            #[presence_prefix(bool)] size: Option<u8>,
            #[when(matches!(size, Some(size) if size > 1))] more: Option<u8>,
        }
    }
    both(&Entry { size: Some(2), more: Some(3) }, &[1, 2, 3]);
}

#[test]
fn bindings_hide_fields() {
    formats! {
        struct Shadows {
            #[presence_prefix(bool)] n: Option<u8>,
            #[count(n.map_or(0, |n| n))] a: Vec<u8>,
            #[count(if let Some(n) = n { 2 - n } else { 0 })] b: Vec<u8>,
            #[count(match n { Some(n) => n * 2 - 1, None => 0 })] c: Vec<u8>,
            #[until(|c| Some(*c) == n)] d: Vec<u8>,
        }
    }
    let shadows = Shadows { n: Some(1), a: vec![2], b: vec![3], c: vec![4], d: vec![5, 1] };
    both(&shadows, &[1, 1, 2, 3, 4, 5, 1]);
}

#[test]
fn methods_of_a_field_may_share_names_with_integer_methods() {
    formats! {
        struct Limits(u8, u8);
        struct Clamped { limits: Limits, #[count(limits.max(1))] items: Vec<u8> }
    }
    impl Limits {
        fn max(&self, axis: usize) -> u8 {
            [self.0, self.1][axis]
        }
    }
    both(&Clamped { limits: Limits(0, 1), items: vec![7] }, &[0, 1, 7]);
}

#[test]
fn an_auto_field_may_be_cast_and_scaled_by_a_constant() {
    const WORD: usize = 2;
    formats! {
        struct Words { #[auto] n: u8, #[size(n as usize * WORD + 1)] text: String }
        struct Shifted { #[auto] n: u8, #[count(6 - (n << 1))] items: Vec<u8> }
    }
    fills(&Words { n: 0, text: "abc".into() }, b"\x01abc", &Words { n: 1, text: "abc".into() });
    fills(&Shifted { n: 0, items: vec![7, 8] }, &[2, 7, 8], &Shifted { n: 2, items: vec![7, 8] });
}

#[test]
fn negating_the_least_value_is_an_error() {
    formats! { struct Height(#[check(-_0 < 100)] i8); }
    both(&Height(-99), &[0x9D]);
    let line = "Height.0 at byte 0x0: `-_0` is 128, which is out of range for i8";
    unreadable::<Height>(&[0x80], Arithmetic, line);
}
