use binform::{BinWrite, Vlq};

#[derive(BinWrite, Clone)]
struct Head { len: u8, kind: u8 }

impl Head {
    fn is_long(&self) -> bool { self.len > 9 }
}

#[derive(BinWrite)]
struct Places {
    #[auto(other.len)] elsewhere: Head,
    #[auto(twice.len, twice.len)] twice: Head,
    #[size(twice.len)] body: String,
    #[auto(nested[..].inner[..])] #[count(1)] nested: Vec<Head>,
    #[auto(computed[..].len = 1)] #[count(1)] computed: Vec<Head>,
    #[auto(indexed[0].len)] #[count(1)] indexed: Vec<Head>,
}

#[derive(BinWrite)]
struct Unused { #[auto(head.len)] head: Head }

#[derive(BinWrite)]
struct Indices {
    n: u8,
    #[count(1)] #[each(index = n, size(n))] taken: Vec<String>,
    #[count(1)] #[each(index(i))] unnamed: Vec<u8>,
}

#[derive(BinWrite)]
struct Asking {
    a: u8,
    b: u8,
    #[pad_before(stored_size(later))] early: u8,
    #[auto(later = stored_size(b..=a))] later: u8,
}

#[derive(BinWrite)]
struct Moving { #[auto(total = stored_size(total..=body))] total: Vlq, body: u8 }

#[derive(BinWrite)]
struct Early {
    #[auto(total = stored_size(body))] total: u8,
    #[pad_before(total)] body: u8,
}

#[derive(BinWrite)]
struct Whole {
    #[auto(head.len = stored_size(body))] head: Head,
    #[pad_before(u8::from(head.is_long()))] body: u8,
}

#[derive(BinWrite)]
#[tag_type(u8)]
enum Tagged {
    #[other] Sized { #[auto] size: u8, #[size(size)] body: Head },
}

const WIDE: u8 = 255;

#[derive(BinWrite)]
struct Escapes {
    #[escape(300 => u16)] #[wire(u8)] beyond: u16,
    #[escape(254 => u16, 254 => u32)] twice: u32,
    #[escape(0..=200, 200 => u16)] direct: u16,
    #[escape(WIDE => u16)] untyped: u16,
    #[escape(255 => u16)] #[count(1)] list: Vec<u16>,
    #[escape(255 => u16)] #[with(Codec)] coded: u16,
}

fn main() {}
