//! The code that looks ahead, and that reads a `while_valid` list.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::{
    expr::{self, Code},
    model::Trial,
};

/// A `Result` with what the user's function, which returns a `ty`, makes of the bytes ahead.
pub(super) fn look(function: &Code, ty: &TokenStream) -> TokenStream {
    quote_spanned!(expr::located(&function.source)=> __r.ahead::<__rt::#ty>(#function))
}

/// A `Result` with a list of type `ty`.
pub(super) fn read(trial: &Trial, ty: &TokenStream, item: &TokenStream, span: Span) -> TokenStream {
    let Trial { accepts, ahead, until } = trial;
    let goes_on = ahead.as_ref().map_or(quote!(__rt::Ok(true)), |ahead| look(ahead, &quote!(bool)));
    let guarded = |accepts: &TokenStream, is_last: &TokenStream| {
        quote_spanned!(span=>
            __rt::read_guarded::<_, #ty>(__r, #accepts, #is_last, #[inline] |__r| #goes_on, #item))
    };
    let list = |accepts: &TokenStream| match until {
        Some(is_last) => is_last.as_predicate(|is_last| guarded(accepts, is_last)),
        None if ahead.is_some() => guarded(accepts, &quote!(|_| false)),
        None => quote_spanned!(span=> __rt::read_while_valid::<_, #ty>(__r, #accepts, #item)),
    };
    match accepts {
        Some(accepts) => accepts.as_predicate(list),
        None if ahead.is_some() => list(&quote!(|_| false)),
        None => list(&quote!(|_| true)),
    }
}
