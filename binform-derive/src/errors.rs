//! Gathers mistakes, so that all are reported at once.

use std::{cell::RefCell, fmt::Display};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

#[derive(Default)]
pub struct Errors(RefCell<Vec<syn::Error>>);

impl Errors {
    /// Underlines `tokens`.
    pub fn at(&self, tokens: impl ToTokens, message: impl Display) {
        self.push(syn::Error::new_spanned(tokens, message));
    }

    pub fn push(&self, error: syn::Error) {
        self.0.borrow_mut().push(error);
    }

    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn into_tokens(self) -> Option<TokenStream> {
        let errors = self.0.into_inner();
        (!errors.is_empty()).then(|| errors.iter().map(syn::Error::to_compile_error).collect())
    }
}

/// The spans of the first and the last token, as the user wrote them.
///
/// Code that begins and ends with them is blamed exactly where the tokens are, with no trace of the
/// derive that made it. So the compiler folds its error with others there, and with the other
/// derive's.
pub fn ends(tokens: &impl ToTokens) -> (Span, Span) {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}

/// `<ty as __rt::name>::item`, blamed on `ty`.
pub fn member(ty: &syn::Type, name: &impl ToTokens, item: &str) -> TokenStream {
    let (first, last) = ends(ty);
    let item = Ident::new(item, last);
    quote_spanned!(first=> <#ty as __rt::#name>::#item)
}

/// A call to such a function, blamed on `ty` as well.
pub fn call(ty: &syn::Type, name: &impl ToTokens, item: &str, args: TokenStream) -> TokenStream {
    let ((first, last), function) = (ends(ty), member(ty, name, item));
    // Without the braces, the arguments would share the blame.
    let function = quote!({ #function });
    let function = quote_spanned!(first=> (#function));
    quote_spanned!(last=> #function(#args))
}
