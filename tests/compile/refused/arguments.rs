use binform::{BinRead, BinWrite};

struct Foreign;

#[derive(BinRead, BinWrite)]
#[params(version: u8, wide: bool)]
struct Needy(#[since(2)] u8, #[when(wide)] Option<u8>);

#[derive(BinRead, BinWrite)]
struct Misnamed {
    #[count(lenght)]
    misspelt: Vec<u8>,
    #[args(version = 1)]
    too_few: Needy,
    #[args(version = 1, wide = true, deep = true)]
    too_many: Needy,
}

#[derive(BinRead, BinWrite)]
struct Generic<T>(T);

#[derive(BinRead, BinWrite)]
struct Expressions {
    ratio: f32,
    #[count(Foreign)]
    not_an_integer: Vec<u8>,
    #[magic(Foreign)]
    not_a_magic: u8,
    #[with(Foreign)]
    not_a_codec: u8,
    #[size(1)]
    #[transform(Foreign)]
    not_a_transform: u8,
    #[checksum(Foreign, ratio)]
    not_an_algorithm: u8,
    #[wire(u8)]
    no_conversion: Foreign,
    underived_argument: Generic<Foreign>,
    #[len_prefix(Generic<u8>)]
    not_a_prefix: Vec<u8>,
}

// Each derive reports a mismatch inside an expression by itself.
#[derive(BinRead)]
struct Mismatched {
    ratio: f32,
    #[args(version = ratio, wide = true)]
    wrong_type: Needy,
}

fn main() {
    let _ = Needy::from_bytes(&[]);
}
