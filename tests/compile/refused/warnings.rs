#![deny(deprecated)]

use binform::{BinRead, BinWrite};

const VERSION: u8 = 4;

#[derive(BinRead, BinWrite)]
struct Literal {
    #[bits(4)]
    #[magic(4_u8)]
    version: u8,
    #[bits(4)]
    words: u8,
}

#[derive(BinWrite)]
struct Constant(#[bits(8)] #[magic(VERSION)] u8);

#[derive(BinRead, BinWrite)]
#[endian(Big)]
struct Capitalized(u16);

fn main() {}
