//! Types that derive the traits of binrw or deku beside binform's, as a program may while it moves.

#![deny(warnings)]
#![allow(legacy_derive_helpers)]

use std::io::Cursor;

use binrw::binrw;
use deku::prelude::*;

#[derive(binform::BinRead, binform::BinWrite, binrw::BinRead, binrw::BinWrite)]
#[brw(big)]
#[endian(big)]
struct Binrw {
    #[bw(map = |n| *n)]
    n: u16,
    #[br(count = n)]
    #[count(n)]
    items: Vec<u8>,
}

#[derive(binform::BinRead)]
#[binrw]
#[brw(little)]
struct Rewritten(#[brw(assert(true))] u16);

#[derive(DekuRead)]
#[derive(binform::BinRead)]
#[deku(id_type = "u8")]
#[tag_type(u8)]
enum Deku {
    #[deku(id = 1)]
    #[tag(1)]
    One(#[deku(endian = "little")] u16),
}

#[br(big)]
#[derive(binrw::BinRead, binform::BinRead)]
struct AheadOfItsDerive(u8);

/// Their derives and macros, where the type does not show whose they are.
#[allow(dead_code)]
mod disguised {
    mod theirs {
        pub use binrw::{BinWrite, binread as br};
        pub use deku::DekuRead as Debug;
    }

    mod one_of_each {
        use super::theirs::*;
        use binform::BinRead;

        #[derive(BinRead, BinWrite)]
        struct Byte(#[bw(big)] u8);
    }

    mod renamed {
        use super::theirs::Debug;
        use binform::*;

        #[derive(Debug, BinRead)]
        struct Byte(#[deku(endian = "big")] u8);
    }

    mod beside_a_macro_of_that_name {
        use super::theirs::*;

        #[derive(binform::BinRead)]
        #[br()]
        struct Byte(u8);
    }

    macro_rules! with_theirs {
        ($item:item) => {
            #[derive(binrw::BinRead)]
            $item
        };
    }

    with_theirs! {
        #[derive(binform::BinRead)]
        struct Wrapped(#[br(big)] u8);
    }

    #[cfg_attr(true, derive(theirs::Debug))]
    #[derive(binform::BinRead)]
    struct Conditional(#[deku(endian = "big")] u8);
}

fn main() {
    assert_eq!(<AheadOfItsDerive as binform::BinRead>::from_bytes(b"a").unwrap().0, b'a');

    let bytes = b"\0\x02ab";
    let ours = <Binrw as binform::BinRead>::from_bytes(bytes).unwrap();
    let theirs = <Binrw as binrw::BinRead>::read(&mut Cursor::new(bytes)).unwrap();
    assert_eq!([ours.items, theirs.items], [b"ab"; 2]);

    let ours = <Rewritten as binform::BinRead>::from_bytes(b"\x07\0").unwrap();
    let theirs = <Rewritten as binrw::BinRead>::read(&mut Cursor::new(b"\x07\0")).unwrap();
    assert_eq!([ours.0, theirs.0], [7; 2]);

    let Deku::One(ours) = binform::BinRead::from_bytes(b"\x01\x07\0").unwrap();
    let (_, Deku::One(theirs)) = Deku::from_bytes((b"\x01\x07\0", 0)).unwrap();
    assert_eq!([ours, theirs], [7; 2]);
}
