//! `BYTE_LEN`, the length of a fixed-size type as a constant.

use std::{marker::PhantomData, net::Ipv6Addr, num::NonZeroU32};

use binform::{BinWrite, I48, Syncsafe, U24, Vlq, checksum::Crc32};
use binform_tests::formats;

/// Asserts the constant of each declaration, all of which are named `T`.
macro_rules! lengths {
    ($($len:expr => $item:item)*) => {$({
        #[derive(BinWrite)]
        #[allow(dead_code)]
        $item
        assert_eq!(T::BYTE_LEN, $len, "{}", stringify!($item));
    })*};
}

#[test]
fn built_in_types() {
    assert_eq!(<(bool, f64, NonZeroU32, Ipv6Addr, (), PhantomData<u8>)>::BYTE_LEN, Some(29));
    assert_eq!(<[(U24, I48, Syncsafe); 2]>::BYTE_LEN, Some(26));
    assert_eq!([Vlq::BYTE_LEN, <(u8, Vlq)>::BYTE_LEN, <[Vlq; 1]>::BYTE_LEN], [None; 3]);
}

#[test]
fn it_sizes_an_array() {
    formats! { #[magic(b"H")] struct Header<T>(T, u16); }
    let mut buffer = [0; Header::<u8>::BYTE_LEN.unwrap()];
    Header(1u8, 2).to_slice(&mut buffer).unwrap();
    assert_eq!(buffer, *b"H\x01\x02\0");
}

#[test]
fn attributes_of_constant_size_keep_it() {
    const WIDTH: usize = 8;
    lengths! {
        Some(0) => struct T;
        Some(7) => #[magic(b"RIFF")] #[version(u16, min = 1, current = 1)] struct T(#[magic(1_u8)] ());
        Some(6) => struct T(#[pad_before(2)] #[pad_after(3)] u8);
        Some(3) => struct T(#[bits(3)] u8, #[bits(21)] u32);
        Some(3) => struct T(#[wire(U24)] usize, #[skip] String);
        Some(8) => struct T(#[size(WIDTH)] #[nul_terminated] String);
        Some(16) => struct T(#[each(size(WIDTH, pad = 0))] [String; 2]);
        Some(5) => struct T(#[check(_0 > 0)] u8, #[checksum(Crc32, _0)] u32);
        Some(2) => #[repr(u16)] enum T { A, B }
        Some(3) => #[tag_type(u8)] enum T { #[tag(0)] A(u16), #[other] B(u8, [u8; 2]) }
    }
}

#[test]
fn a_constant_count_of_fixed_size_items_keeps_it() {
    lengths! { Some(6) => struct T(#[count(3)] Vec<u16>); }
}

#[test]
fn anything_that_varies_loses_it() {
    lengths! {
        None => struct T(#[len_prefix(u8)] Vec<u8>);
        None => struct T(u8, #[size(_0)] Vec<u8>);
        None => struct T(u8, #[pad_after(_0)] u8);
        None => struct T(#[align_after(4)] u8);
        None => struct T(bool, #[when(_0)] Option<u8>);
        None => struct T(#[at(8)] u8);
        None => #[tag_type(u8)] enum T { #[tag(0)] A(u16), #[tag(1)] B(u8) }
    }
}
