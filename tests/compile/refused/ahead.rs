use binform::BinRead;

#[derive(BinRead)]
struct Options {
    #[when(ahead = |ahead| ahead.is_empty(), default = 0)]
    number: u8,
    #[size(ahead = |ahead| ahead.len(), pad = 0)]
    text: String,
}

fn main() {}
