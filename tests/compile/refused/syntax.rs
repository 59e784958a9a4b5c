use binform::BinRead;

#[derive(BinRead)]
#[version(u8, current = 2)]
#[binform(krate = binform)]
#[params(a: u8, a: u8)]
struct Type;

#[derive(BinRead)]
struct Fields {
    n: u8,
    #[count]
    missing: Vec<u8>,
    #[count = 4]
    assigned: Vec<u8>,
    #[count("n * 2")]
    quoted: Vec<u8>,
    #[count(n +)]
    unfinished: Vec<u8>,
    #[rest(all)]
    extra: Vec<u8>,
    #[size(4, fill = 0)]
    wrong_option: String,
    #[nul_terminated(maybe)]
    wrong_word: String,
    #[len_prefix(2)]
    no_type: String,
    #[len_prefix(usize)]
    pointer_sized: String,
    #[count(-1)]
    negative: Vec<u8>,
    #[until(item == 0)]
    no_closure: Vec<u8>,
    #[bits(0)]
    no_width: u8,
    #[checksum(Crc32)]
    no_range: u32,
    #[check(n > 0, n)]
    no_message: u8,
    #[rest]
    #[each(nul_terminate)]
    misspelt: Vec<String>,
    #[count(1)]
    #[each()]
    empty: Vec<String>,
}

fn main() {
    let _ = (Fields::from_bytes(&[]), Type::from_bytes(&[]));
}
