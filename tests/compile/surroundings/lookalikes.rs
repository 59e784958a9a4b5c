//! Macros that do nothing, under names that could be taken for a standard derive or a mistake.

use proc_macro::TokenStream;

#[proc_macro_derive(Default, attributes(br, offset))]
pub fn default(_: TokenStream) -> TokenStream {
    TokenStream::new()
}

#[proc_macro_attribute]
pub fn big_endian(_: TokenStream, item: TokenStream) -> TokenStream {
    item
}
