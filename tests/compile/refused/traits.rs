use binform::{BinRead, BinWrite};

struct Foreign;

#[derive(BinRead, BinWrite)]
struct Plain(u8);

#[derive(BinRead, BinWrite)]
#[params(version: u8)]
struct Needy(#[since(2)] u8);

#[derive(BinRead, BinWrite)]
struct Fields {
    field: Foreign,
    #[count(1)]
    item: Vec<Foreign>,
    #[size(1)]
    window: Foreign,
    #[count(1)]
    not_a_list: Plain,
    #[when(true)]
    not_an_option: Plain,
    #[bits(8)]
    not_bits: Plain,
    #[tag_from(1)]
    not_an_enum: Plain,
    without_arguments: Needy,
    #[args(version = 1)]
    with_arguments: Plain,
    #[skip]
    no_default: Foreign,
    #[when(true, default = Plain(0))]
    no_comparison: Plain,
}

fn main() {}
