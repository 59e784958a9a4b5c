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

fn expand(input: &syn::DeriveInput, direction: Direction) -> proc_macro2::TokenStream {
    let errors = errors::Errors::default();
    let container = lower::container(input, &errors);
    match hints::explain(input, direction, errors.into_tokens()) {
        // Even an impl with no bodies would add errors.
        None if hints::is_endless(input, false) => proc_macro2::TokenStream::new(),
        None if hints::is_endless(input, true) => emit::fallback(&container, direction),
        None => emit::implementation(&container, direction),
        Some(mut errors) => {
            errors.extend(emit::fallback(&container, direction));
            errors
        }
    }
}
