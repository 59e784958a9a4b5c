use binform::{BinRead, BinWrite, Kept, checksum::Sum8, transform::Xor};

#[derive(BinRead)]
struct Ends {
    #[terminator(b"")]
    empty: String,
    #[terminator("é")]
    #[encoding(latin1)]
    ambiguous: String,
    #[size(4)]
    #[rest(leave = 1)]
    windowed: Vec<u8>,
    #[count(1)]
    #[each(with(Codec))]
    stateful: Vec<Kept<u8>>,
    #[wire(u8, read = f, try_read = g)]
    twice: u8,
}

#[derive(BinRead)]
struct Sums {
    data: u8,
    #[checksum(Sum8, data, decoded)]
    untransformed: u8,
    #[checksum(Sum8, data, blank = b' ')]
    outside: u8,
    #[checksum(Sum8, data, prefix = (data, 17))]
    widthless: u8,
    #[checksum(Sum8, origin, prefix = data)]
    late: u8,
}

#[derive(BinRead)]
#[wire(u8)]
struct Converted(#[bits(8)] u8);

#[derive(BinRead)]
struct Endless(#[transform(Xor([1]))] u8);

#[derive(BinWrite)]
struct Unread(#[rest] Kept<Vec<u8>>);

fn main() {}
