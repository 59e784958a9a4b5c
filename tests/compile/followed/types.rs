//! Values and fields of the wrong type.

followed! {
    "a condition is a `bool`, but this is `" => {
        struct A { head: Head, #[when(head.len != 0)] a: Option<u8>, #[check(a.is_some())] b: u8 }
    }
    "`=` assigns" | "a condition is not a closure" | "a condition needs its numbers" => {
        struct A { #[check(n > 0)] n: u8, #[when(n == 1)] a: Option<u8>, #[check((n as u16) + m > 2)] m: u16 }
    }
    "does not convert to `" => {
        struct A { head: Head, #[endian(if head.is_last { Endian::Big } else { Endian::Little })] n: u16 }
    }
    "does not convert to the enum's tag" | "holds its tag, which" | "this tag is a `char`" => {
        #[tag_type(u8)] enum A { #[tag(b'a')] A, #[other] Other(u8, Head) }
        struct B { head: Head, #[tag_from(head.len)] a: A }
    }
    "this tag is a number" => { #[tag_type(u32)] enum A { #[tag(1)] One } }
    "this tag is a `u16`" | "this tag is a `Kind`" | "the tags are numbers" => {
        #[derive(Clone, PartialEq)] #[repr(u8)] enum Kind { First }
        #[tag_type(u16)] enum A { #[tag(WIDE)] One }
        #[tag_type(Kind)] enum B { #[tag(Kind::First)] One }
    }
    "does not convert to and from the enum's tag" => {
        #[repr(u8)] enum A { Empty }
        struct B { #[auto] kind: u8, #[tag_from(kind)] a: A }
    }
    "which cannot fill in a" => {
        struct A { #[auto(n = items.len())] n: u8, #[auto(head.len = items.len())] head: Head, #[rest] items: Vec<u8> }
    }
    "but what is stored here is a" => {
        #[derive(PartialEq)] #[repr(u8)] enum Kind { First }
        struct A(#[when(true, default = Kind::First)] Kind, #[when(true, default = WIDE)] u16);
    }
    "cannot be combined with those of" => { struct A { flags: u8, #[when((flags as u16) & WIDE != 0)] a: Option<u8> } }
    "ends at an item" => { struct A(#[terminator(0)] Vec<u16>, #[terminator("end")] String); }
    "is not a list" | "nor a list that says where it ends" => {
        struct A(#[until(|head| head.is_last)] Vec<Head>, #[endian(big)] Head);
        struct B(#[each(endian(big))] Pair, #[until(|word| *word == 0)] Words, #[rest] #[each(endian(big))] Words);
        #[params(n: u8)] struct C<'a>(#[count(n)] &'a [u8]);
        struct D<'a>(#[rest] #[each(args(n = 1))] std::collections::VecDeque<C<'a>>);
    }
    "is a type parameter" => { struct A<T>(#[until(|_| true)] Vec<T>); }
    "cannot order its keys" => {
        #[derive(PartialEq, Eq, PartialOrd, Ord, Hash)] struct Key(u8);
        struct A(#[rest] BTreeMap<Key, u8>);
    }
    "cannot hold this checksum" => { struct A { n: u8, #[checksum(Crc32, n)] sum: u32 } }
    "cannot be borrowed from the input" => { struct A(Head); }
    "has no encoding of its own" => { struct A(#[wire(u8)] char, #[wire(u32)] char); }
}

const WIDE: u16 = 1;

type Pair = [u16; 2];
type Words = Vec<u16>;
