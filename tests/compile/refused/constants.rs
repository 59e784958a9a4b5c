use binform::{BinRead, BinWrite, U24};

#[derive(BinRead, BinWrite, Clone, Copy, PartialEq)]
#[repr(u8)]
enum Kind { First, Second }

#[derive(BinRead, BinWrite, Clone, PartialEq)]
struct Head { len: u8 }

const WIDE: u16 = 1;

#[derive(BinRead, BinWrite)]
#[tag_type(u8)]
enum ByConstant { #[tag(WIDE)] One, #[other] Other(u8) }

#[derive(BinRead, BinWrite)]
#[tag_type(u8)]
enum ByVariant { #[tag(Kind::First | 7)] Several(u8) }

#[derive(BinRead, BinWrite)]
#[tag_type(U24)]
enum Widened { #[tag(Kind::First)] One }

#[derive(BinRead, BinWrite)]
#[tag_type(Kind)]
enum Numbered { #[tag(1)] One, #[tag(2)] Two }

#[derive(BinRead, BinWrite)]
#[repr(u8)]
enum Body { Empty }

#[derive(BinRead, BinWrite)]
struct FilledTag { #[auto] kind: Kind, #[tag_from(kind)] body: Body }

#[derive(BinRead, BinWrite)]
struct FilledFlag { #[auto] head: Head, #[when(head)] extra: Option<u8> }

#[derive(BinRead, BinWrite)]
struct Computed { #[auto(head = items.len())] head: Head, #[rest] items: Vec<u8> }

#[derive(BinRead, BinWrite)]
struct Variant(#[when(true, default = Kind::First)] Head);

#[derive(BinRead, BinWrite)]
struct Constant(#[when(true, default = WIDE)] u8);

#[derive(BinRead, BinWrite)]
struct Masked { head: Head, #[when(head.len & WIDE != 0)] extra: Option<u8> }

#[derive(BinRead, BinWrite)]
struct Tested { kind: Kind, #[when(kind == 1)] extra: Option<u8> }

#[derive(BinRead, BinWrite)]
struct Misspelt(#[until(|head| head.length == 0)] Vec<Head>);

fn main() {}
