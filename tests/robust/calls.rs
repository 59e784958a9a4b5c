//! The standard methods that can panic are errors in an expression, and others of their names work.

#![deny(warnings)]

use binform::{BinRead, ErrorKind::Arithmetic};
use binform_tests::{both, formats, reads, unreadable, unwritable};

#[test]
fn unwrapping_nothing_is_an_error() {
    formats! {
        struct First { #[len_prefix(u8)] t: Vec<u8>, #[count(*t.first().unwrap())] data: Vec<u8> }
        struct Held { #[presence_prefix(bool)] n: Option<u8>, #[count(n.expect("a count"))] data: Vec<u8> }
        struct Parsed { #[count(1)] text: String, #[count(text.parse::<u8>().unwrap())] data: Vec<u8> }
        struct Inner(#[until(|n| n.checked_sub(1).unwrap() == 0)] Vec<u8>);
    }
    both(&First { t: vec![1], data: vec![7] }, &[1, 1, 7]);
    let line = "First.data at byte 0x1: `t.first().unwrap()` has no value";
    unreadable::<First>(&[0], Arithmetic, line);
    unwritable(&First { t: vec![], data: vec![] }, Arithmetic, line);
    both(&Held { n: Some(1), data: vec![7] }, &[1, 1, 7]);
    unreadable::<Held>(
        &[0],
        Arithmetic,
        "Held.data at byte 0x1: `n.expect(\"a count\")` has no value",
    );
    both(&Parsed { text: "1".into(), data: vec![7] }, b"1\x07");
    assert_eq!(Parsed::from_bytes(b"x").unwrap_err().kind(), Arithmetic);
    both(&Inner(vec![2, 1]), &[2, 1]);
    assert_eq!(Inner::from_bytes(&[2, 0]).unwrap_err().kind(), Arithmetic);
}

#[test]
fn a_total_that_overflows_is_an_error() {
    formats! {
        struct Sum { t: [u8; 2], #[count(t.iter().sum::<u8>())] data: Vec<u8> }
    }
    both(&Sum { t: [1, 0], data: vec![7] }, &[1, 0, 7]);
    let error = Sum::from_bytes(&[255, 1]).unwrap_err();
    assert_eq!((error.kind(), error.path().to_string()), (Arithmetic, "Sum.data".into()));
}

/// Each expression of `a`, `b` and `t`, with two bytes that it refuses and two with its value.
macro_rules! calls {
    ($a:ident $b:ident $t:ident; $($name:ident: $call:expr, $bad:expr, $good:expr => $value:expr;)*) => {$({
        #[derive(BinRead, Debug)]
        #[allow(dead_code)]
        struct $name { $a: u8, $b: i8, #[skip("aé".into())] $t: String, #[skip(($call) as i64)] value: i64 }
        let error = $name::from_bytes(&$bad).unwrap_err();
        let path = concat!(stringify!($name), ".value");
        assert_eq!((error.kind(), error.path().to_string().as_str()), (Arithmetic, path));
        assert_eq!($name::from_bytes(&$good).unwrap().value, $value, "{path}");
    })*};
}

#[test]
fn so_is_each_other_call_that_would_panic() {
    calls! { a b t;
        Log: 100_u8.ilog(a), [1, 0], [10, 0] => 2;
        Wrapping: b.wrapping_div(a as i8), [0, 1], [255, 128] => -128;
        Saturating: b.saturating_div(a as i8), [0, 1], [255, 128] => 127;
        Overflowing: 7_u8.overflowing_rem(a).0, [0, 0], [4, 0] => 3;
        Function: u8::pow(a, 2), [16, 0], [15, 0] => 225;
        Clamp: b.clamp(a as i8, 5), [6, 0], [2, 0] => 2;
        Literal: 9.clamp(a, 5), [6, 0], [2, 0] => 5;
        Float: f32::from(a).clamp(b.into(), 5.0), [0, 6], [9, 0] => 5;
        Split: t.split_at(a.into()).1.len(), [2, 0], [1, 0] => 2;
        Beyond: t.as_bytes().split_at(a.into()).1.len(), [4, 0], [3, 0] => 0;
        Temporary: t.to_uppercase().split_at(a.into()).0.len(), [2, 0], [3, 0] => 3;
        Chunks: t.as_bytes().chunks(a.into()).count(), [0, 0], [2, 0] => 2;
        Windows: [1, 2, 3].windows(a as usize).count(), [0, 0], [2, 0] => 2;
        Step: t.bytes().map(|n| n / b as u8).step_by(a.into()).count(), [0, 1], [2, 1] => 2;
        Mapped: t.bytes().map(|n| n / b as u8).step_by(2).map(u32::from).sum::<u32>(), [0, 0], [0, 97] => 2;
        Ones: t.bytes().flat_map(|_| 0..a).map(|_| 1).sum::<u8>(), [86, 0], [85, 0] => 255;
        Product: (1..=a).product::<u8>(), [6, 0], [5, 0] => 120;
        Nested: [a].iter().map(|n| [*n, 1].iter().sum::<u8>()).max().unwrap(), [255, 0], [1, 0] => 2;
    }
}

#[test]
fn methods_of_those_names_on_other_types_are_left_alone() {
    #[derive(Clone, Debug, PartialEq)]
    struct Wide(u32);

    impl std::iter::Sum<u8> for Wide {
        fn sum<I: Iterator<Item = u8>>(terms: I) -> Self {
            Self(terms.map(u32::from).sum())
        }
    }

    impl Own {
        fn sum(&self) -> u8 {
            self.0
        }

        fn unwrap(&self) -> &u8 {
            &self.0
        }

        fn chunks(self, n: u8) -> u8 {
            self.0 + n
        }

        fn clamp(&self, first: u8, _: &str) -> u8 {
            first
        }
    }

    formats! {
        struct Own(u8);
        struct All {
            own: Own,
            #[skip([own.sum(), own.clone().sum(), *own.clone().unwrap(), own.clone().chunks(0), own.clamp(9, "")])]
            values: [u8; 5],
            #[skip([own.0; 2].into_iter().sum())] wide: Wide,
            #[skip([own.0; 2].map(f32::from).iter().sum())] float: f32,
        }
    }
    let values = [200, 200, 200, 200, 9];
    reads(&[200], &All { own: Own(200), values, wide: Wide(400), float: 400.0 });
}
