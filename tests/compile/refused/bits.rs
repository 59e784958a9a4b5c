use binform::BinRead;

#[derive(BinRead)]
struct Types {
    #[bits(16)]
    narrow: u8,
    #[bits(32)]
    float: f32,
}

#[derive(BinRead)]
struct Runs {
    #[bits(4)]
    high: u8,
    #[bits(3)]
    low: u8,
    between: u8,
    #[bits(4)]
    #[pad_after(1)]
    padded: u8,
    #[bits(4)]
    msb: u8,
    #[bits(4)]
    #[bit_order(lsb)]
    lsb: u8,
}

#[derive(BinRead)]
struct Summed {
    #[bits(4)]
    high: u8,
    #[bits(4)]
    low: u8,
    #[checksum(Sum8, low)]
    sum: u8,
}

fn main() {}
