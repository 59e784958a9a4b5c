use binform::{BinRead, BinWrite};

#[derive(BinRead, BinWrite)]
struct Chain<T> { item: T, next: Chain<T> }

#[derive(BinRead, BinWrite)]
#[tag_type(u8)]
enum List { #[tag(0)] End, #[tag(1)] Item(u8, List) }

fn main() {}
