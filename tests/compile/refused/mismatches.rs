use binform::{BinRead, BinWrite};

#[derive(BinRead, BinWrite, PartialEq)]
struct Head { len: u8 }

#[derive(BinRead, BinWrite)]
#[params(n: u8)]
struct Needy(#[count(n)] Vec<u8>);

fn double(n: u16) -> u16 { n * 2 }

#[derive(BinRead, BinWrite)]
struct Compared { n: u8, #[check(n == m)] m: u16 }

#[derive(BinRead, BinWrite)]
struct Length { n: u8, #[rest] #[check(items.len() == n)] items: Vec<u8> }

#[derive(BinRead, BinWrite)]
struct Member { head: Head, #[check(head.len < m)] m: u16 }

#[derive(BinRead, BinWrite)]
struct Element { pair: [u8; 2], #[check(pair[0] < m)] m: u16 }

#[derive(BinRead, BinWrite)]
struct Cast { n: u8, #[check(n as u16 == m)] m: u32 }

#[derive(BinRead, BinWrite)]
struct Added { head: Head, #[check(head + m > 2)] m: u16 }

#[derive(BinRead, BinWrite)]
struct Called { n: u8, #[count(double(n))] items: Vec<u8> }

#[derive(BinRead, BinWrite)]
#[params(n: u16)]
struct Passed(#[args(n)] Needy);

#[derive(BinRead, BinWrite)]
struct Matched { n: u8, #[count(match n { 0 => 1 })] items: Vec<u8> }

#[derive(BinRead, BinWrite)]
struct Condition { head: Head, #[when(head.len)] extra: Option<u8> }

#[derive(BinRead, BinWrite)]
struct Order { head: Head, #[endian(head)] n: u16 }

#[derive(BinRead, BinWrite)]
struct Defaulted(#[when(true, default = "none")] #[rest] String);

#[derive(BinRead, BinWrite)]
struct Ended(#[terminator(0)] Vec<Head>);

#[derive(BinRead, BinWrite)]
struct Padded { n: u16, #[size(4, pad = n)] name: String }

fn main() {}
