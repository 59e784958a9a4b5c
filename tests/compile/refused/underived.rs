use binform::{BinRead, BinWrite};

struct Point(u8, u8);

#[derive(BinRead, BinWrite)]
struct Line { from: Point }

#[derive(BinRead)]
#[params(wide: bool)]
struct Needy(#[when(wide)] Option<u8>);

#[derive(BinRead)]
struct Forgetful { needy: Needy }

fn main() {}
