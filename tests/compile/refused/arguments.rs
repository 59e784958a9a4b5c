use binform::BinRead;

struct Foreign;

#[derive(BinRead)]
#[params(version: u8, wide: bool)]
struct Needy(#[since(2)] u8, #[when(wide)] Option<u8>);

#[derive(BinRead)]
struct Arguments {
    n: u8,
    ratio: f32,
    #[count(ratio)]
    not_an_integer: Vec<u8>,
    #[count(lenght)]
    misspelt: Vec<u8>,
    #[len_prefix(f32)]
    float_prefix: Vec<u8>,
    #[magic(true)]
    not_a_magic: u8,
    #[endian(n)]
    not_an_order: u16,
    #[with(Foreign)]
    not_a_codec: u8,
    #[size(1)]
    #[transform(Foreign)]
    not_a_transform: u8,
    #[checksum(Foreign, n)]
    not_an_algorithm: u8,
    #[args(version = 1)]
    too_few: Needy,
    #[args(version = 1, wide = true, deep = true)]
    too_many: Needy,
    #[args(version = ratio, wide = true)]
    wrong_type: Needy,
    #[size(4, pad = ' ')]
    char_pad: String,
    #[wire(u8)]
    no_conversion: Foreign,
}

fn main() {
    let _ = Needy::from_bytes(&[]);
}
