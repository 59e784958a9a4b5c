use binform::{BinRead, Layout};

#[derive(BinRead)]
struct Options {
    n: u8,
    #[count(4)] pool: Vec<u8>,
    #[at(n, view, share)] conflicting: u8,
    #[at(n, last, last)] twice: u8,
    #[at(n, chain = after)] unknown: u8,
    #[at(n)] #[at_prefix(u8)] both: u8,
    #[at(4..=8)] searched: u8,
    #[at_prefix(u8, from = end)] fieldless: u8,
    #[at(n, from = end, align = 4)] aligned: u8,
    #[at(n, from = pool[..], last)] pooled: u8,
    #[at(n, from = pool[..], null = 0)] #[nul_terminated] absent: String,
    #[at_prefix(u8, chain = after)] endless: Vec<u8>,
    #[at_prefix(u8, count = u8)] #[nul_terminated] counted: Vec<u8>,
    #[at_prefix(u8, size = u8)] #[size(1)] sized: Vec<u8>,
    #[at_prefix(binform::Vlq)] varying: u8,
    #[at(n + 1, inline = 1)] computed: u8,
    #[at(n, inline = 1)] #[nul_terminated] ambiguous: String,
}

#[derive(BinRead)]
struct Layouts {
    #[layout] #[size(1)] first: Layout,
    #[layout] second: Layout,
}

#[derive(BinRead)]
#[origin(shared)]
struct Shared { #[layout] layout: Layout }

fn main() {}
