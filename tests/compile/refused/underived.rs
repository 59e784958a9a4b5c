use std::collections::BTreeMap;

use binform::{BinRead, BinWrite};

struct Point(u8, u8);

#[derive(BinRead, BinWrite)]
struct Line { from: Point }

#[derive(BinRead, BinWrite)]
#[params(wide: bool)]
struct Needy(#[when(wide)] Option<u8>);

#[derive(BinRead, BinWrite)]
struct Forgetful { needy: Needy }

#[derive(BinRead)]
struct Read(u8);

#[derive(BinWrite)]
struct Written(u8);

#[derive(BinRead, BinWrite)]
struct Halves(Read, Written);

#[derive(BinRead, BinWrite)]
#[untagged]
enum Held {
    Array([Point; 2]),
    Ended(#[until(|_| true)] Vec<Point>),
    Map(#[count(1)] BTreeMap<u8, Point>),
}

#[derive(BinRead, BinWrite)]
#[bit_stream]
struct Stream(Point);

fn main() {
    let _ = Line::from_bytes(&[]).map(|line| line.to_bytes());
}
