use binform::{BinRead, BinWrite, Lazy};

#[derive(BinRead, BinWrite)]
struct Unplaced(Lazy<u32>);

#[derive(BinRead, BinWrite)]
struct Counted(#[count(4)] Lazy<Vec<u8>>);

#[derive(BinRead, BinWrite)]
struct Padded(#[size(8, pad = 0)] Lazy<u32>);

#[derive(BinRead, BinWrite)]
struct Masked(#[size(4)] #[transform(binform::transform::Xor([1]))] Lazy<u32>);

#[derive(BinRead)]
struct Borrowed<'a>(#[size(4)] Lazy<&'a str>);

fn main() {}
