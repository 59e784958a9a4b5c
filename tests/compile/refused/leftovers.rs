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

mod by_its_parent {
    use super::*;

    #[derive(BinRead, BinWrite)]
    #[big_endian]
    struct Guessed {
        #[auto] n: u8,
        #[len(n)] items: Vec<u8>,
        #[length(u8)] name: String,
        #[offset(n)] target: u8,
        #[cond(n > 0)] extra: Option<u8>,
    }
}

fn main() {
    #[derive(Debug, BinRead, BinWrite)]
    struct Local(#[br(little)] u16);
}
