use binform::BinRead;

#[derive(BinRead)]
#[tag_type(u8)]
#[size(4)]
#[tag(1)]
struct Misplaced {
    #[origin]
    a: u8,
    #[count(1)]
    #[each(skip)]
    b: Vec<u8>,
    #[endian(big)]
    #[endian(little)]
    c: u16,
    #[bit_order(lsb)]
    d: u8,
}

#[derive(BinRead)]
struct Conflicts {
    #[count(1)]
    #[nul_terminated]
    ends: String,
    #[size(1)]
    #[size_prefix(u8)]
    windows: String,
    #[skip]
    #[pad_before(1)]
    skipped: u8,
    #[auto]
    #[checksum(Sum8, ends)]
    filled_twice: u8,
    #[auto]
    #[size(1)]
    filled_window: u8,
    #[checksum(Sum8, ends)]
    #[at(0)]
    distant_sum: u8,
    #[with(Codec)]
    #[wire(u8)]
    converted_twice: u8,
    #[with(Codec)]
    #[encoding(ascii)]
    encoded_twice: String,
    #[with(Codec)]
    #[count(1)]
    counted_codec: Vec<u8>,
    #[bits(8)]
    #[size(1)]
    bits_in_window: u8,
    #[bits(8)]
    #[with(Codec)]
    bits_by_codec: u8,
    #[bits(8)]
    #[when(true)]
    optional_bits: Option<u8>,
    #[bits(16)]
    #[endian(big)]
    ordered_bits: u16,
    #[rest]
    #[count(1)]
    counted_rest: Vec<u8>,
}

#[derive(BinRead)]
union Union {
    byte: u8,
}

fn main() {}
