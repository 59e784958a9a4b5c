use binform::{BinRead, BinWrite};

#[derive(BinRead, BinWrite)]
struct Binrw {
    n: u16,
    #[br(big, count = n)] items: Vec<u16>,
}

#[derive(BinRead, BinWrite)]
#[deku(id_type = "u8")]
enum Deku {
    #[deku(id = 1)] One,
}

fn main() {}
