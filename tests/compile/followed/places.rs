//! What goes where: derives, names, versions and tags.

followed! {
    "needs a derive or an attribute" | "takes no arguments" => {
        #[params(version: u8)] struct A(#[since(2)] u8);
        struct B(Head, #[args(version = 1)] A, #[wire(u8)] char, #[with(Codec)] u8);
    }
    "has no conversion to and from" => {
        struct A(#[wire(u8)] u32, #[wire(u8, read = char::from, write = |c: &char| *c as u8)] char);
    }
    "is not a codec" | "the codec decides how the field is stored" => {
        struct A(#[with(Codec)] u8);
    }
    "has no tag to" | "goes on an enum" | "goes on a variant" | "use an enum" => {
        #[tag_type(u8)] enum A { #[tag(1)] One }
        struct B(#[tag_from(1)] A);
    }
    "goes on a field" | "goes on the struct or enum itself" | "is given twice; keep one" => {
        #[origin] struct A(#[size(4)] #[endian(big)] u32, #[skip] u8);
        struct B(#[count(1)] Vec<A>);
    }
    "put `#[pad_before]` on the next field" => { struct A(#[skip] u8, #[pad_before(1)] u8); }
    "move it to the wire type" => {
        #[derive(Clone)] #[wire(u8, read = Self, write = |own: &Self| own.0)] struct A(u8);
    }
    "or give an `Endian` expression" | "in lower case" => {
        struct A(#[endian(big)] u16, #[endian(native)] u16, #[endian(Endian::Little)] u16);
    }
    "is not a byte order" => {
        struct A { n: u8, #[endian(if n == 1 { Endian::Big } else { Endian::Little })] word: u16 }
    }
    "padding is a byte" => { struct A(#[size(4, pad = b' ')] String); }
    "as in `0xCAFE_u16`" | "cannot be a magic" => { #[magic(0xCAFE_u16)] #[magic(b"RIFF")] struct A; }
    "can name only earlier fields" | "only `#[check]` can name" | "the field's name alone"
    | "for no alignment" => {
        struct A { len: u8, #[size(len)] #[check(own.len() < 9)] own: String }
    }
    "there is no version here" | "keep the parameter or the stored version" => {
        #[version(u16, min = 1, current = 2)] struct A(#[since(2)] u8);
        #[params(version: u16)] struct B(#[since(2)] u8);
    }
    "cannot exceed `current`" | "remove or rename this field" | "raise `current`"
    | "must be later than" | "give it in `#[since]` alone" | "this version does not fit" => {
        #[version(u16, min = 1, current = 256)]
        struct A { revision: u8, #[since(3, default = 1)] #[removed_in(4)] brief: u8 }
    }
    "must say how its variant is stored" | "an enum has a tag or it has none" | "tell its variants apart" => {
        #[repr(u8)] enum A { One }
        #[untagged] enum B { #[magic(b"M")] Marked, Checked(#[check(_0 > 0)] u8) }
    }
    "a tag needs a width of its own" | "but the `#[tag_type]` is" | "widen the `#[tag_type]`" => {
        #[tag_type(u32)] enum A { #[tag(256)] Large }
        #[tag_type([u8; 4])] enum B { #[tag(b"fmt ")] Format }
    }
    "this variant has no tag" | "takes every tag" | "put the narrower first" | "a tag is a literal"
    | "must keep the one that was read" | "the first field of this variant holds its tag" => {
        #[tag_type(u8)]
        enum A { #[tag(5)] Five, #[tag(1..=9)] Forgets(u8), #[other] Unknown(u8, #[rest] Vec<u8>) }
    }
    "is binrw's" | "is deku's" => {
        #[endian(big)] #[magic(b"M")] #[tag_type(u8)]
        enum A {
            #[tag(1)]
            One {
                #[auto] #[check(n < 9)] n: u8,
                #[pad_before(1)] #[count(n)] #[align_after(2)] items: Vec<u8>,
                #[when(n > 0)] extra: Option<u8>,
                #[bits(8)] last: u8,
                #[skip] unstored: u8,
            },
        }
    }
}
