//! Macros that come only through `#[macro_use]`, and that take attributes which have a hint.

#![deny(warnings)]

#[macro_use]
extern crate lookalikes;

use binform::{BinRead, BinWrite};

#[derive(BinRead, BinWrite)]
#[big_endian]
struct UnderAMacro(u16);

#[derive(BinRead, BinWrite, Default)]
struct BesideADerive(#[br(big)] u16);

#[path = "macro_use_module.rs"]
mod module;

fn main() {
    assert_eq!(UnderAMacro::from_bytes(b"\x07\0").unwrap().0, 7);
    assert_eq!(BesideADerive::from_bytes(b"\x07\0").unwrap().0, 7);
    assert_eq!(module::Elsewhere::from_bytes(b"\x07\0").unwrap().0, 7);
}
