use std::collections::{BTreeMap, VecDeque};

use binform::{BinRead, BinWrite, checksum::Crc32};

#[derive(BinRead, BinWrite, Clone)]
struct Head { is_last: bool }

#[derive(BinRead, BinWrite)]
struct Name<'a>(#[rest] &'a str);

#[derive(BinRead, BinWrite)]
#[repr(u8)]
enum Body { Empty }

struct Foreign;

type Words = Vec<u16>;

#[derive(BinRead, BinWrite)]
struct Until(#[until(|head| head.is_last)] Head);

#[derive(BinRead, BinWrite)]
struct Each(#[count(2)] #[each(endian(big))] Head);

#[derive(BinRead, BinWrite)]
struct Unended(#[each(endian(big))] Words);

#[derive(BinRead, BinWrite)]
struct Arguments<'a>(#[args(n = 1)] Name<'a>);

#[derive(BinRead, BinWrite)]
struct Counted { #[auto] head: Head, #[count(head)] items: Vec<u8> }

#[derive(BinRead, BinWrite)]
struct Placed { #[auto] head: Head, #[at(head)] target: u8 }

#[derive(BinRead, BinWrite)]
struct Computed { #[auto(head = n + 1)] head: Head, n: u8 }

#[derive(BinRead, BinWrite)]
struct Flagged(#[presence_prefix(Head)] Option<u8>);

#[derive(BinRead, BinWrite)]
struct Pointed(#[at_prefix(Head)] u8);

#[derive(BinRead, BinWrite)]
#[version(Head, min = 1, current = 2)]
struct Versioned;

#[derive(BinRead, BinWrite)]
struct Tagged { head: Head, #[tag_from(head)] body: Body }

#[derive(BinRead, BinWrite)]
#[tag_type(u8)]
enum Held { #[other] Other(Head) }

#[derive(BinRead, BinWrite)]
struct Summed { n: u8, #[checksum(Crc32, n)] sum: [u8; 4] }

#[derive(BinRead, BinWrite)]
struct Keys(#[rest] BTreeMap<Head, u8>);

#[derive(BinRead, BinWrite)]
struct Queue(#[rest] VecDeque<Foreign>);

#[derive(BinRead, BinWrite)]
struct Incomparable(#[terminator(Head { is_last: true })] Vec<Head>);

#[derive(BinRead, BinWrite)]
struct Borrowed<'a>(&'a Head);

#[derive(BinRead, BinWrite)]
struct Letter(char);

fn main() {}
