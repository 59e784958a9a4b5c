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

mod ahead_of_its_derive {
    #[br(big)]
    #[derive(binrw::BinRead, binform::BinRead)]
    pub struct Byte(#[allow(dead_code)] u8);
}

fn main() {
    assert!(<ahead_of_its_derive::Byte as binform::BinRead>::from_bytes(b"a").is_ok());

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
