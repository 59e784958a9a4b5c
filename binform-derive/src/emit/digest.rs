//! The code of `#[checksum]` that reading and writing share.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use super::common::{local, run};
use crate::{
    errors::ends,
    expr,
    model::{Checksum, Digest, Field, Layer, Part, Record},
};

/// Statements that leave in `__s` the running checksum of the algorithm `__a`, after its prefix,
/// which is written in the byte order `__e`.
pub fn start(sum: &Checksum) -> TokenStream {
    start_with(sum, None)
}

/// The same, with a statement that comes before the prefix.
pub fn start_with(sum: &Checksum, first: Option<TokenStream>) -> TokenStream {
    let [algorithm, running] = locals(sum);
    let blank = sum.blank.as_ref().map_or(quote!(0), ToTokens::to_token_stream);
    let prefix = sum.prefix.iter().map(|value| {
        run(&quote_spanned!(expr::located(&value.source)=> __rt::Running::prefix(&mut #running, &(#value), __e)))
    });
    let mutable = (!sum.prefix.is_empty()).then(|| quote!(mut));
    let new = quote_spanned!(algorithm.span()=> __rt::Running::new(#algorithm, #blank));
    quote!(let #mutable #running = #new; #first #(#prefix)*)
}

/// The locals for the algorithm and the running checksum. They have the user's span, so that all
/// errors for a wrong algorithm are alike.
pub fn locals(sum: &Checksum) -> [syn::Ident; 2] {
    ["__a", "__s"].map(|name| syn::Ident::new(name, ends(&sum.algorithm.source).0))
}

pub fn parts(digest: &Digest) -> TokenStream {
    let span = |first, last| {
        let (first, last) = (local("m", first), local("m", last));
        quote!(#first.start..#last.end)
    };
    let parts = digest.parts.iter().map(|part| match *part {
        Part::Inline(first, last) => (quote!(Inline), span(first, last)),
        Part::Target(field) => (quote!(Target), span(field, field)),
        Part::Decoded(field) => {
            let plaintext = local("plain", field);
            (quote!(Decoded), quote!(&#plaintext.bytes()))
        }
    });
    let parts = parts.map(|(variant, bytes)| quote!(__rt::Part::#variant(#bytes)));
    quote!(&[#(#parts),*])
}

/// Declares the local for a field's decoded content, if a checksum wants that.
pub fn plaintext((index, field): (usize, &Field)) -> Option<TokenStream> {
    let name = local("plain", index);
    field
        .has(|layer| matches!(layer, Layer::Decoded))
        .then(|| quote!(let #name = &<__rt::Plaintext as __rt::Default>::default();))
}

pub fn plaintexts(record: &Record) -> TokenStream {
    record.fields.iter().enumerate().filter_map(plaintext).collect()
}
