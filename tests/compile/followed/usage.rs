//! The spellings that errors of syntax give.

followed! {
    "write it as `#[version(u16, min = 1, current = 2)]`" => {
        #[version(u16, min = 1, current = 2)] struct A;
    }
    "write it as `#[binform(crate = path)]` or `#[binform(bound(T: Trait))]`" => {
        #[binform(crate = crate::renamed)] #[binform(bound(T: Copy))] struct A<T>(T);
    }
    "write it as `#[params(version: u8)]`" => { #[params(version: u8)] struct A(#[since(2)] u8); }
    "arguments go in parentheses; write `#[count(4)]`" => { struct A(#[count(4)] Vec<u8>); }
    "is not an attribute of binform; write" => {
        #[endian(big)] struct A {
            n: u8, #[count(n)] a: Vec<u8>, #[size(n)] b: Vec<u8>, #[len_prefix(u8)] c: String,
            #[at(n)] d: u8, #[when(n > 0)] e: Option<u8>, #[check(n > 0)] #[pad_before(1)] #[pad_after(1)] f: u8,
            #[align_before(2)] #[align_after(2)] #[nul_terminated] g: String, #[endian(little)] #[rest] h: Vec<u8>,
        }
        #[tag_type(u8)] enum B { #[tag(1)] One }
    }
    "write it as `#[count(width * height)]`" => {
        struct A { width: u8, height: u8, #[count(width * height)] pixels: Vec<u8> }
    }
    "write it as `#[rest]` or `#[rest(leave = 4)]`" => { struct A(#[rest(leave = 4)] Vec<u8>, u32); }
    "write it as `#[size(len)]` or `#[size(len, pad = 0)]`" => {
        struct A { len: u8, #[size(len)] a: String, #[size(len, pad = 0)] b: String }
    }
    "write it as `#[nul_terminated]` or `#[nul_terminated(optional)]`" => {
        struct A(#[nul_terminated] String, #[nul_terminated(optional)] String);
    }
    "write it as `#[len_prefix(u16)]`" => { struct A(#[len_prefix(u16)] String); }
    "write it as `#[until(|item| item.is_last)]`" => { struct A(#[until(|item| item.is_last)] Vec<Head>); }
    "write it as `#[bits(4)]`, or in a bit stream `#[bits(width)]` or `#[bits(rice = k)]`" => {
        #[bit_stream] struct A { #[bits(4)] width: u8, #[bits(width)] k: u8, #[bits(rice = k)] rice: u8 }
    }
    "write it as `#[checksum(Crc32, first..=last)]`" => {
        struct A { first: u8, last: u8, #[checksum(Crc32, first..=last)] sum: u32 }
    }
    "write it as `#[check(width > 0)]` or `#[check(width > 0, \"message\")]`" => {
        struct A { #[check(width > 0)] #[check(width > 0, "message")] width: u8 }
    }
    "write it as `#[each(nul_terminated, encoding(latin1))]`" | "a list item takes those of a field" => {
        struct A(#[rest] #[each(nul_terminated, encoding(latin1))] Vec<String>);
    }
    "write it as `#[wire(U24)]` or `#[wire(u16, read = f, write = g)]`" => {
        struct A(#[wire(U24)] u32, #[wire(u16, read = u32::from, write = |n: &u32| *n as u16)] u32);
    }
    "write it as `#[tag_type(u8)]`" | "write it as `#[tag(1)]`, `#[tag(b\"IHDR\")]` or `#[tag(0x80..=0x8F)]`" => {
        #[tag_type(u8)] enum A { #[tag(1)] One, #[tag(0x80..=0x8F)] Several(u8), #[other] Other(u8) }
        #[tag_type([u8; 4])] enum B { #[tag(b"IHDR")] Header }
    }
    "write it as `#[at(offset)]` or `#[at(offset, null = 0)]`" => {
        struct A { offset: u8, #[at(offset)] a: u8, #[at(offset, null = 0)] b: Option<u8> }
    }
}
