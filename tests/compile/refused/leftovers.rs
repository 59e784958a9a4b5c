use binform::{BinRead, BinWrite};

#[derive(BinRead, BinWrite)]
#[brw(big, magic = b"AB")]
struct OnTheType(u16);

type Bytes = [u8; 4];

#[derive(BinRead, BinWrite)]
struct OnFields {
    #[bw(calc = 4)] n: u8,
    #[br(count = n)] bytes: Bytes,
    #[deku(bits = 8)] last: u8,
}

mod by_a_glob {
    use binform::*;

    #[derive(Clone, Debug, BinRead)]
    #[derive(binform::BinWrite)]
    struct Ported(#[br(big)] #[endian(big)] u16);
}

fn main() {}
