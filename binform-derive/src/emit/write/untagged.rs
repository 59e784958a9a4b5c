//! The code that tries the earlier variants of an `#[untagged]` enum on what was written.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericParam, Ident, TypeParamBound};

use super::match_self;
use crate::{
    expr,
    model::{Container, Layer, Record},
    ty,
};

/// Puts the check around the statements that `write` the enum.
pub(super) fn checked(container: &Container, write: &TokenStream) -> TokenStream {
    let variants = container.records();
    let earlier = match_self(container, |index, _| match is_told_apart(&variants[..=index]) {
        true => quote!(0),
        false => quote!(#index),
    });
    let params = (0..container.params.len()).map(expr::param_local);
    let lends = takes_any_lifetime(container);
    let own = spelled(container, lends, false);
    let outlined = spelled(container, lends, takes_outlines(container));
    let probe = quote!((&&&__rt::Earlier::<#own, #outlined, _>::of(&__args)));
    let (method, is_origin) =
        (if lends { quote!(__try) } else { quote!(__try_copied) }, container.origin);
    quote! {
        let __args = (#(__rt::Clone::clone(&#params)),*);
        let __written = __rt::Written::new(__w, if #probe.__has_reader() { #earlier } else { 0 });
        { #write }
        __written.confirm(__w, #is_origin,
            &|__r, __n| #probe.#method(__r, __e, __n, __rt::Clone::clone(&__args)))
    }
}

/// The enum's type, perhaps with its lifetimes left to inference, or with stand-ins for its types.
fn spelled(container: &Container, elides: bool, outlines: bool) -> TokenStream {
    let argument = |param: &GenericParam| match param {
        GenericParam::Lifetime(_) if elides => quote!('_),
        GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => quote!(#lifetime),
        GenericParam::Type(syn::TypeParam { ident, .. }) if outlines => {
            quote!(__rt::Outline<#ident>)
        }
        GenericParam::Type(syn::TypeParam { ident, .. })
        | GenericParam::Const(syn::ConstParam { ident, .. }) => quote!(#ident),
    };
    let (ident, arguments) = (&container.ident, container.generics.params.iter().map(argument));
    quote!(#ident<#(#arguments),*>)
}

/// Whether it can be read from bytes that are gone sooner than those it borrows from.
fn takes_any_lifetime(container: &Container) -> bool {
    let is_own = |word: &Ident| {
        word == "Self" || container.generics.lifetimes().any(|own| own.lifetime.ident == *word)
    };
    let can_shrink = |ty: &syn::Type| ty::is_builtin(ty) || !ty::mentions(ty, &is_own);
    crate::plan::has_free_input(container) && container.params.iter().all(|own| can_shrink(&own.1))
}

/// Whether its bounds let the runtime's `Outline` stand for each type parameter.
fn takes_outlines(container: &Container) -> bool {
    let is_met = |bound: &TypeParamBound| match bound {
        TypeParamBound::Trait(bound) => {
            let last = bound.path.segments.last().map(|last| last.ident.to_string());
            matches!(last.as_deref(), Some("Clone" | "Copy" | "Debug" | "Default"))
        }
        _ => false,
    };
    let generics = &container.generics;
    generics.where_clause.is_none()
        && generics.type_params().all(|own| own.bounds.iter().all(is_met))
}

/// Whether the last of these `#[untagged]` variants starts with a magic that rules out the others.
fn is_told_apart(variants: &[Record]) -> bool {
    let magic = |record: &Record| {
        let leading = record.fields.first().and_then(|field| match &field.node.layer {
            Layer::Magic(magic) => Some(magic),
            _ => None,
        });
        match expr::as_lit(&record.magic.first().or(leading)?.source)? {
            syn::Lit::ByteStr(bytes) => Some(bytes.value()),
            syn::Lit::Byte(byte) => Some(vec![byte.value()]),
            syn::Lit::Int(number) if number.suffix() == "u8" => {
                Some(vec![number.base10_parse().ok()?])
            }
            _ => None,
        }
    };
    let Some((last, earlier)) = variants.split_last() else { return true };
    let differ = |(a, b): (Vec<u8>, Vec<u8>)| a.iter().zip(&b).any(|(a, b)| a != b);
    earlier.iter().all(|other| magic(other).zip(magic(last)).is_some_and(differ))
}
