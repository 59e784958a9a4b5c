//! Numbers that are filled in, checksums and offsets.

followed! {
    "nothing fills in" | "fills in the field that it is on" | "is filled in already" => {
        struct A { #[auto] len: u8, #[count(len)] items: Vec<u8> }
        struct B { #[auto(head.len)] head: Head, #[size(head.len)] body: String }
    }
    "because this is not linear" => {
        struct A { #[auto] bytes: u8, #[count(bytes * 4 - 20)] words: Vec<u32> }
        struct B { #[auto(bytes = words.len() * 4)] bytes: u8, #[count(bytes / 4)] words: Vec<u32> }
    }
    "remove `#[auto]` from one" => {
        struct A { width: u8, #[auto] height: u8, #[count(width * height)] pixels: Vec<u8> }
    }
    "cannot be filled in from this" => {
        struct A { #[auto] on: bool, #[when(!on)] extra: Option<u8> }
        struct B { #[auto] level: u8, #[when(level & 4 != 0)] extra: Option<u8> }
        struct C {
            #[auto(level = if extra.is_some() { 4 } else { 0 })] level: u8,
            #[when(level > 3)] extra: Option<u8>,
        }
    }
    "a type of fixed size" => {
        struct A { #[auto] offset: u16, #[at(offset)] target: u8, #[at_prefix(u16)] other: u8 }
        struct B { #[auto(total = stored_size(total..=body))] total: u8, body: u8 }
        struct C { #[auto] total: Vlq, #[size(total)] body: u8 }
        struct D { a: u8, #[checksum(Sum8, a)] sum: u8 }
    }
    "is known only once" => {
        struct A { #[auto] #[check(n < 9)] n: u8, #[when(n != 0)] #[at(n)] target: Option<u8> }
        struct B { #[auto(total = stored_size(body))] #[check(total < 9)] total: u8, body: u8 }
        struct C {
            #[auto(head.len = stored_size(body))] head: Head,
            #[pad_before(u8::from(head.is_last))] body: u8,
        }
    }
    "is needed before anything is written" => {
        #[tag_type(u8)] enum A { #[other] Sized { #[auto] size: u8, #[size(size)] body: Vec<u8> } }
    }
    "the items of one list can be filled in" | "write `[..]`" | "a list whose items later fields" => {
        struct A {
            #[auto(table[..].len)] #[count(1)] table: Vec<Head>,
            #[count(1)] #[each(index = i, size(table[i].len))] names: Vec<String>,
        }
    }
    "in the item's own type" => {
        struct A { #[auto(len = 1)] len: u8 }
        struct B(#[count(1)] Vec<A>);
    }
    "give the index another name" | "as in `index = i`" => {
        struct A { n: u8, #[count(1)] #[each(index = i, size(n + i))] names: Vec<String> }
    }
    "only `#[auto(field = ...)]` can ask" | "name the earlier field first" => {
        struct A { #[auto(n = stored_size(a..=b))] n: u8, a: u8, b: u8 }
    }
    "cannot hold this value" | "announces another number" | "those that announce nothing" => {
        struct A(#[escape(0..=200, 254 => u16, 255 => u32)] #[wire(u8)] u32);
    }
    "add `#[wire(T)]`" => { struct A(#[escape(u8::MAX => u16)] #[wire(u8)] u16); }
    "write `#[each(escape(...))]`" | "is its own to decide" => {
        struct A(#[count(1)] #[each(escape(255 => u16))] Vec<u16>);
    }
    "as in `kind..=body`" | "there is no field" | "name the fields that it protects"
    | "a checksum is always filled in" | "a checksum takes a fixed number" | "is not a checksum"
    | "is computed last" | "lie outside its range" | "shorten a range" => {
        struct A { kind: u8, body: u8, #[checksum(Crc32, kind..=body)] a: u32, #[checksum(Sum8, a)] b: u8 }
    }
    "start after it" => { #[tag_type(u8)] enum A { #[other] Any(u8, u8, #[checksum(Sum8, _1)] u8) } }
    "as in `17_u8`" | "use a constant, or a range of fields" => {
        struct A { data: u8, #[checksum(Sum8, data, prefix = (data, 17_u8))] sum: u8 }
        struct B { data: u8, #[checksum(Sum8, origin, prefix = 17_u8)] sum: u8 }
    }
    "move the transform onto one" => {
        struct A { #[transform(Zlib)] data: u8, #[checksum(Sum8, data, decoded)] sum: u8 }
    }
    "cannot stand with `view`" | "cannot stand with `from = end`" | "where the target lies" => {
        struct A { n: u8, #[at(n, view)] a: u8, #[at(n, share)] b: u8 }
    }
    "as in `#[at(22..=1024, from = end)]`" | "declare one, and use `#[at]`" => {
        struct A(#[at(22..=1024, from = end)] #[magic(b"E")] u8);
        struct B { n: u8, #[at(n, from = end)] target: u8 }
    }
    "means nothing in a pool" | "`null` stands for `None`" => {
        struct A {
            n: u8,
            #[count(4)] pool: Vec<u8>,
            #[at(n, from = pool[..], null = 0)] #[nul_terminated] name: Option<String>,
            #[at(n, null = 0)] #[count(1)] list: Vec<u8>,
        }
    }
    "a chain is a `Vec`" => { struct A(#[at_prefix(u8, null = 0, chain = after)] Vec<u8>); }
    "for the items, put it in" => {
        struct A(#[at_prefix(u8, count = u8)] #[each(nul_terminated)] Vec<String>);
    }
    "the offset must be just that" | "could be read as a short value" => {
        struct A { len: u8, #[auto] n: u8, #[at(n, inline = 1)] #[size(len)] #[nul_terminated] a: String }
        struct B { len: u8, #[auto] n: u8, #[at(n, inline = 1)] #[count(len)] a: String }
    }
    "a struct has one `#[layout]`" | "a `#[layout]` field is not stored" | "a layout belongs to" => {
        struct A { #[layout] layout: Layout, #[at_prefix(u8)] target: u8 }
    }
}
