//! The code that tries the earlier variants of an `#[untagged]` enum on what was written.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, parse_quote};

use super::match_self;
use crate::{
    emit::{
        offer::{self, Goal, spelled, takes_outlines},
        params,
    },
    expr,
    model::{Container, Layer, Record},
    ty,
};

/// Puts the check around the statements that `write` the enum. It may add to `impls`.
pub(super) fn checked(
    container: &Container,
    write: &TokenStream,
    impls: &mut TokenStream,
) -> TokenStream {
    let variants = container.records();
    let earlier = match_self(container, |index, _| match is_told_apart(&variants[..=index]) {
        true => quote!(0),
        false => quote!(#index),
    });
    let params = (0..container.params.len()).map(expr::param_local);
    let lends = takes_any_lifetime(container);
    let probe = |outlines| {
        let (own, outlined) =
            (spelled(container, lends, false), spelled(container, lends, outlines));
        quote!((&&&__rt::Earlier::<#own, #outlined, _>::of(&__args)))
    };
    let (whole, probe) = (probe(false), probe(takes_outlines(container)));
    let (method, is_origin) =
        (if lends { quote!(__try) } else { quote!(__try_copied) }, container.origin);
    let mut trial = quote!(#probe.#method(__r, __e, __n, __rt::Clone::clone(&__args)));
    if !offer::links(container).is_empty() {
        let types = params::types(container);
        let goal = Goal {
            number: offer::TRIAL,
            payload: quote!((&'__r mut __rt::Reader<'__b>, __rt::Endian, __rt::usize, (#(#types),*))),
            generics: vec![parse_quote!('__r), parse_quote!('__b), parse_quote!('__p)],
            body: quote!(
                let (__r, __e, __n, __args) = __k;
                #whole.__has_all().then(|| #whole.#method(__r, __e, __n, __args))
            ),
        };
        let offered = goal.reach(container, impls);
        trial = quote!({
            let __k = (&mut *__r, __e, __n, __rt::Clone::clone(&__args));
            #offered.unwrap_or_else(|| #trial)
        });
    }
    let may_point = may_point(variants);
    quote! {
        let __args = (#(__rt::Clone::clone(&#params)),*);
        let __written = __rt::Written::new(__w, if #probe.__has_reader() { #earlier } else { 0 });
        { #write }
        __written.confirm(__w, #is_origin, #may_point, &|__r, __n| #trial)
    }
}

/// A constant that is false if no variant can have a target.
fn may_point(variants: &[Record]) -> TokenStream {
    let mut nested = Vec::new();
    for node in variants.iter().flat_map(|own| &own.fields).flat_map(|own| own.node.all_read()) {
        match node.layer {
            _ if node.layer.points() => return quote!(true),
            Layer::Codec(_) | Layer::Pooled(_) => return quote!(true),
            _ if ty::is_builtin(&node.ty) => {}
            Layer::Value { args: None, tag: None } => nested.push(&node.ty),
            Layer::Value { .. } | Layer::Fill(_) | Layer::Sequence { .. } => return quote!(true),
            _ => {}
        }
    }
    quote!(false #(|| __rt::may_point::<#nested>())*)
}

/// Whether it can be read from bytes that are gone sooner than those it borrows from.
fn takes_any_lifetime(container: &Container) -> bool {
    let is_own = |word: &Ident| {
        word == "Self" || container.generics.lifetimes().any(|own| own.lifetime.ident == *word)
    };
    let can_shrink = |ty: &syn::Type| ty::is_builtin(ty) || !ty::mentions(ty, &is_own);
    crate::plan::has_free_input(container) && container.params.iter().all(|own| can_shrink(&own.1))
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
