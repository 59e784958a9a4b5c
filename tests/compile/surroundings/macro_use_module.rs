//! A file that does not show the `#[macro_use]` of its crate.

#[derive(binform::BinRead, Default)]
#[big_endian]
pub struct Elsewhere(#[offset(1)] pub u16);
