//! Bit fields and bit streams.

followed! {
    "add `#[bit_stream]` to this struct or enum" => {
        #[bit_stream] #[bit_order(binform::BitOrder::Lsb)]
        struct A<const N: u32> {
            #[bits(8)] width: u8,
            #[bits(width)] varying: u8,
            #[bits(N)] generic: u8,
            #[when(width > 0)] #[bits(8)] optional: Option<u8>,
            #[pad_before(bits = 8)] padded: u8,
        }
        #[bit_stream] #[tag_type(u8, bits = 2)] enum B { #[tag(3)] Within(u8) }
    }
    "write `#[each(bits(...))]` in a `#[bit_stream]`" => {
        #[bit_stream] struct A(#[each(bits(6))] [u8; 4], #[size(1)] #[each(bits(4))] Vec<u8>);
    }
    "bit fields must fill whole bytes" => {
        struct A { #[bits(7)] low: u8, #[bits(1)] reserved: u8 }
        #[bit_stream] struct B { #[bits(7)] low: u8 }
    }
    "use a wider type" | "this bit field has 1 to 8 bits" => { struct A(#[bits(16)] u16); }
    "convert a float with" => {
        struct A(#[bits(32)] #[wire(u32, read = f32::from_bits, write = |x: &f32| x.to_bits())] f32);
    }
    "convert with `#[wire(u8)]` instead" | "cannot be a bit field" => {
        #[bit_stream] struct A(#[bits(8)] u8);
        struct B(#[bits(8)] A, #[bits(8)] #[wire(u8)] char);
    }
    "has no Rice code" => { #[bit_stream] struct A(#[bits(rice = 2)] #[wire(u32)] char); }
    "`#[bit_order]` decides" | "put it on the type that has the `#[bits]` fields" => {
        #[bit_order(lsb)] struct A(#[bits(16)] u16);
    }
    "use an `#[auto]` field" => {
        #[bit_stream]
        struct A { w: u8, #[auto] #[bits(w)] n: u8, #[count(n)] items: Vec<u8> }
        #[bit_stream] struct B { #[auto] n: ExpGolomb, #[size(n)] window: u8 }
    }
    "in an ordinary `#[origin]` struct" | "put it on an ordinary type around this one" => {
        #[origin] struct A { #[auto] offset: u8, #[at(offset)] target: u8 }
        #[bit_stream] struct B(A);
        #[origin] struct C(B);
    }
    "an ordinary struct, which may stand in the stream" => {
        struct A(#[while_valid] Vec<bool>);
        #[bit_stream] struct B(A);
    }
    "this `#[magic]` is whole bytes" => {
        struct A { #[bits(4)] #[check(x == 4)] x: u8, #[bits(4)] y: u8 }
        struct B(#[magic(b"\x04")] #[bits(8)] u8);
    }
}
