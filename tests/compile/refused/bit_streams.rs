use binform::{BinRead, BinWrite, ExpGolomb};

#[derive(BinRead, BinWrite)]
#[bit_order(ORDER)]
struct Ordinary<const N: u32> {
    #[bits(8)]
    width: u8,
    #[bits(width)]
    varying: u8,
    #[bits(N)]
    generic: u8,
    #[when(width > 0)]
    #[bits(8)]
    optional: Option<u8>,
    #[each(bits(6))]
    letters: [u8; 4],
    #[bits(8)]
    array: [u8; 4],
    #[pad_before(bits = 8)]
    padded: u8,
}

#[derive(BinRead, BinWrite)]
#[tag_type(u8, bits = 2)]
enum Narrow {
    #[tag(4)]
    Beyond(u8),
}

const THREE: u32 = 3;

#[derive(BinRead, BinWrite)]
struct Constants(#[bits(THREE * 3)] u8, #[bits(THREE)] u8);

#[derive(BinRead, BinWrite)]
#[bit_stream]
#[origin]
struct Stream {
    #[bits(rice = 64)]
    rice: u8,
    #[len_prefix(u8, bits = rice)]
    prefixed: Vec<u8>,
    #[at(4)]
    target: u8,
    #[size_prefix(ExpGolomb)]
    window: u8,
    #[while_valid]
    flags: Vec<bool>,
}

#[derive(BinRead, BinWrite)]
#[bit_stream]
struct Coded(#[bits(rice = 2)] bool);

fn main() {}
