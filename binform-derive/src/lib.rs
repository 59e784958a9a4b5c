//! The `BinRead` and `BinWrite` derives. Use them through the `binform` crate, which documents the
//! attributes.
//!
//! The input passes through four stages. `attr` parses attributes, `lower` turns each field's into
//! a stack of layers, `plan` relates fields to each other, and `emit` writes code. Every mistake is
//! found in the first three, so `emit` cannot fail.

mod attr;
mod emit;
mod errors;
mod expr;
mod hints;
mod lower;
mod model;
mod plan;
mod ty;

use emit::Direction;
use proc_macro::TokenStream;

macro_rules! derives {
    ($attributes:tt $($(#[$doc:meta])* $name:ident $function:ident $direction:ident)*) => {$(
        $(#[$doc])*
        #[proc_macro_derive($name, attributes $attributes)]
        pub fn $function(input: TokenStream) -> TokenStream {
            expand(&syn::parse_macro_input!(input), Direction::$direction).into()
        }
    )*};
}

derives! {
    (
        align_after, align_before, args, at, at_prefix, auto, binform, bit_order, bit_stream, bits,
        check, checksum, count, each, encoding, endian, escape, layout, len_prefix, magic,
        nul_terminated, origin, other, pad_after, pad_before, params, presence_prefix, removed_in,
        rest, since, size, size_prefix, skip, tag, tag_from, tag_type, terminator, transform,
        untagged, until, version, when, while_valid, wire, with
    )

    /// Derives the reader from the type's fields and attributes.
    BinRead derive_read Read

    /// Derives the writer from the type's fields and attributes.
    BinWrite derive_write Write
}

/// On a field or variant the compiler refuses a macro without running it, but it shows the note.
macro_rules! leftovers {
    ($($name:ident $note:literal)*) => {$(
        #[doc(hidden)]
        #[deprecated = $note]
        #[proc_macro_attribute]
        pub fn $name(directives: TokenStream, item: TokenStream) -> TokenStream {
            hints::leftover(stringify!($name), directives.into(), item.into()).into()
        }
    )*};
}

leftovers! {
    br "binform does not read binrw's attributes. Write each directive as an attribute: \
        `count = n` as `#[count(n)]`, `big` as `#[endian(big)]`, `if(c)` as `#[when(c)]`, \
        `assert(c)` as `#[check(c)]`, `pad_before = n` as `#[pad_before(n)]`, `magic = m` as \
        `#[magic(m)]`; see `binform::guide::migrating`"
    bw "binform does not read binrw's attributes. One attribute serves both directions: write \
        `calc = ...` as `#[auto]`, `big` as `#[endian(big)]`, `pad_before = n` as \
        `#[pad_before(n)]`, `ignore` as `#[skip]`; see `binform::guide::migrating`"
    brw "binform does not read binrw's attributes. Write each directive as an attribute: `big` as \
        `#[endian(big)]`, `magic = m` as `#[magic(m)]`, `pad_before = n` as `#[pad_before(n)]`, \
        `align_after = n` as `#[align_after(n)]`; see `binform::guide::migrating`"
    deku "binform does not read deku's attributes. Write each directive as an attribute: \
        `count = \"n\"` as `#[count(n)]`, `bits = n` as `#[bits(n)]`, `endian = \"big\"` as \
        `#[endian(big)]`, `cond = \"c\"` as `#[when(c)]`, `id = n` as `#[tag(n)]`, `update` as \
        `#[auto]`; see `binform::guide::migrating`"
}

fn expand(input: &syn::DeriveInput, direction: Direction) -> proc_macro2::TokenStream {
    let errors = errors::Errors::default();
    let container = lower::container(input, &errors);
    let (mut code, rest) = match errors.into_tokens() {
        None => (
            emit::implementation(&container, direction),
            hints::in_case_of_leftovers(input, &container),
        ),
        Some(errors) => {
            (hints::explain(input, direction, errors), Some(emit::fallback(&container, direction)))
        }
    };
    code.extend(rest);
    code
}
