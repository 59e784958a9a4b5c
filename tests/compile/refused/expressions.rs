use binform::BinRead;

#[derive(BinRead)]
#[endian(be)]
#[magic(0xCAFE)]
struct Names {
    #[count(later)]
    early: Vec<u8>,
    #[size(own.len())]
    own: String,
    #[count(self.later)]
    through_self: Vec<u8>,
    #[align_before(0)]
    later: u8,
}

#[derive(BinRead)]
struct Unversioned {
    #[since(2)]
    added: u8,
}

#[derive(BinRead)]
#[version(u8, min = 3, current = 2)]
struct Versioned {
    version: u8,
    #[since(3)]
    future: u8,
    #[since(2)]
    #[removed_in(2)]
    never: u8,
    #[since(1, default = 1)]
    #[removed_in(2, default = 2)]
    two_defaults: u8,
}

#[derive(BinRead)]
#[params(version: u8)]
#[version(u8, min = 1, current = 1)]
struct TwoVersions;

#[derive(BinRead)]
#[version(u8, min = 1, current = 256)]
struct BeyondItsType;

fn main() {}
