//! Where values end, and whether they are there.

followed! {
    "a string or list must say where it ends" => {
        struct A {
            #[len_prefix(u8)] a: String,
            #[count(1)] b: String,
            #[size_prefix(u8)] c: String,
            #[size(1)] d: String,
            #[nul_terminated] e: String,
            #[terminator(b';')] f: String,
            #[until(|item| *item == 0)] g: Vec<u8>,
            #[count(1)] #[each(nul_terminated)] h: Vec<String>,
            #[count(1)] #[each(key(nul_terminated), value(count(1)))] i: BTreeMap<String, String>,
            #[rest] j: String,
        }
    }
    "an `Option` must say when it is there" | "is not an `Option`" | "needs an `Option`" => {
        #[version(u8, min = 1, current = 2)]
        struct A {
            offset: u8,
            #[when(offset > 1)] a: Option<u8>,
            #[when(offset > 1, default = 0)] b: u8,
            #[presence_prefix(bool)] c: Option<u8>,
            #[since(2)] d: Option<u8>,
            #[at(offset, null = 0)] e: Option<u8>,
            #[rest] f: Option<u8>,
        }
    }
    "depends on the machine; use a fixed-width" => {
        struct A(#[wire(u32)] usize, #[count(1)] #[each(wire(u32))] Vec<usize>);
    }
    "to bound another type" | "is not a string or list" => {
        struct A(#[size(4)] u32, #[size_prefix(u8)] Head);
    }
    "so use a `Vec` or remove this" | "make the field one of those" => {
        struct A(#[len_prefix(u8)] Vec<u8>, [u8; 4], #[rest] Option<u8>);
    }
    "use `String`, `&str` or `Cow<str>`" | "use `Cow<str>` or `String`" => {
        struct A<'a>(
            #[count(1)] #[encoding(ascii)] &'a str,
            #[count(1)] #[encoding(utf16)] Cow<'a, str>,
            #[count(1)] #[encoding(utf16)] String,
        );
    }
    "text ends with" | "give them as a number or a byte string" | "use one from 0 to 0xFF" => {
        struct A(#[terminator(0xE9)] #[encoding(latin1)] String, #[terminator(b"\xE9")] String);
    }
    "for that use `#[rest]`" | "takes neither arguments nor a tag" => { struct A(#[rest] String); }
    "write `#[each(wire(T))]`" => { struct A(#[count(1)] #[each(wire(u8))] Vec<u32>); }
    "a map ends with" | "inside the map's `#[each(...)]`" => {
        struct A(#[size(2)] BTreeMap<u8, u8>, #[rest] #[each(key(count(1)))] BTreeMap<String, u8>);
    }
    "have no zero code unit" => {
        struct A(#[terminator("")] #[each(len_prefix(u8))] Vec<String>);
    }
    "write `#[terminator(c\"\")]`" => { struct A(#[terminator(c"")] Vec<CString>); }
    "write `#[terminator(Default::default())]`" => {
        struct A(#[terminator(Default::default())] Vec<Vlq>);
    }
    "or give an `Encoding` expression" => {
        struct A(#[rest] #[encoding(binform::Encoding::Utf16Le)] String);
    }
    "a transform cannot tell its bytes from padding" | "does not find its own end" => {
        struct A(#[transform(Zlib)] u32, #[size(1)] #[transform(Xor([1]))] u8);
        struct B(#[size(32, pad = 0)] A);
    }
    "use `Cow` or an owned type" | "is not a transform" => {
        struct A<'a>(#[size(8)] #[transform(Zlib)] Cow<'a, [u8]>);
    }
    "takes the rest, so nothing is left" => { struct A(#[size(2)] Vec<u8>, u8); }
    "nothing would read what is left" => {
        struct A(#[rest(leave = 1)] Vec<u8>, u8);
        struct B(#[size(4)] A);
    }
    "for a narrower number" | "to pad it" => { struct A(#[wire(U24)] u32, #[size(8, pad = 0)] [u8; 4]); }
    "put `Kept` around the list" | "must be readable" | "write `#[each(with(...))]`" => {
        #[derive(PartialEq)] struct A(#[count(1)] #[each(with(Codec))] Kept<Vec<u8>>);
    }
    "each says where the value ends" | "each gives the window's size" => {
        struct A(#[count(1)] #[each(nul_terminated)] Vec<String>, #[size(1)] String);
    }
    "is a field, not a type" => {
        struct A {
            #[auto] n: u8,
            #[count(n)] items: Vec<u8>,
            #[size(n)] text: String,
            #[when(n != 0)] extra: Option<u8>,
        }
    }
    "is a type, not a field" => {
        struct A(#[len_prefix(u16)] #[each(size_prefix(u8))] Vec<String>, #[at_prefix(u32)] u8);
    }
    "remove the `*`" | "a condition is a `bool`" => {
        #[check(flags > 0)]
        struct A {
            flags: u8,
            #[when(flags == 1)] dereferenced: Option<u8>,
            #[when(flags & 1 != 0)] masked: Option<u8>,
            #[when(flags > 1 && (flags & 2) == 0)] negated: Option<u8>,
        }
    }
    "a `Lazy` must say where it lies" | "cannot reach into a `Lazy`" => {
        struct A(#[count(4)] Vec<u8>);
        struct B(#[size(4)] Lazy<A>, #[size_prefix(u8)] Lazy<u32>, #[at(9)] Lazy<u32>, #[rest] Lazy<u32>);
    }
    "only the value says whether to write it" | "so nothing pads it" => {
        struct A {
            #[when(ahead = |ahead| ahead.starts_with(b"ID"))] number: Option<u8>,
            #[size(ahead = |ahead| ahead.len())] text: String,
        }
    }
    "is not an integer" => { struct A { ratio: f32, #[count(ratio as u8)] items: Vec<u8> } }
}
