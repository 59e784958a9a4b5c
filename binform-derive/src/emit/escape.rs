//! The code for `#[escape]`, in both directions.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::common;
use crate::{
    expr,
    model::{Escape, Node},
};

/// A `Result` with the number that the `first`, a `Num`, is or announces.
pub fn read(node: &Node, Escape { direct, wider }: &Escape, first: &TokenStream) -> TokenStream {
    let (ty, arms) = (
        &node.ty,
        wider.iter().map(|(value, wide)| {
            quote_spanned!(expr::located(wide)=> __rt::Some(__n) if __n == #value =>
            __rt::read_wider::<#wide, _, _>(__r, __e),)
        }),
    );
    quote_spanned!(expr::located(ty)=> match #first.0 {
        #(#arms)*
        __n => const { #direct }.number::<#ty>(__rt::Num(__n)),
    })
}

/// The first number for `__v`, as an `i128`.
fn form(Escape { direct, wider }: &Escape) -> TokenStream {
    let (values, types): (Vec<_>, Vec<_>) = wider.iter().cloned().unzip();
    quote!(match __rt::Num::of(__v) {
        __n => match const { #direct }.first(__n) {
            __rt::Some(__n) => __n,
            #(_ if __rt::fits::<#types>(__n) => #values,)*
            _ => return __rt::Err(__rt::no_form(__n)),
        },
    })
}

/// The first number for `__v`, in the type that is wanted.
pub fn first(escape: &Escape) -> TokenStream {
    let form = form(escape);
    common::tried(&quote!(__rt::first_number(#form)))
}

/// A `Result` of writing the wider number, if `__v` needs one.
pub fn write_wider(Escape { direct, wider }: &Escape) -> TokenStream {
    let types = wider.iter().map(|wider| &wider.1);
    quote!(match __rt::Num::of(__v) {
        __n if const { #direct }.first(__n).is_some() => __rt::Ok(()),
        #(__n if __rt::fits::<#types>(__n) => __rt::write_wider::<#types>(__w, __e, __n),)*
        __n => __rt::Err(__rt::no_form(__n)),
    })
}
