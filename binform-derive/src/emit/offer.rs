//! The code by which a writer offers its type's reader, and gets those of its type parameters. The
//! runtime's `offer` explains how.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{GenericParam, Type, TypeParamBound, WherePredicate, parse_quote};

use super::{Direction, Header, bounds, reread};
use crate::{
    model::{Container, Layer},
    ty::{self, Kind},
};

/// A writing trait, and with it the reading one that matches.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    Value,
    Fill,
    Sequence,
    With,
    Variant,
    Bits,
}

impl Way {
    fn of(bound: &TypeParamBound) -> Option<(Self, &syn::Ident)> {
        let TypeParamBound::Trait(bound) = bound else { return None };
        let name = &bound.path.segments.last()?.ident;
        let way = match name.to_string().as_str() {
            "BinWrite" => Self::Value,
            "WriteFill" => Self::Fill,
            "WriteSequence" => Self::Sequence,
            "BinWriteWith" => Self::With,
            "WriteVariant" => Self::Variant,
            "ToBits" => Self::Bits,
            _ => return None,
        };
        Some((way, name))
    }

    fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// What an offer tells of `ty`.
    fn bound(self, ty: &Type) -> WherePredicate {
        let bound = match self {
            Self::Value => quote!(for<'__de> __rt::BinRead<'__de>),
            Self::Fill => quote!(for<'__de> __rt::ReadFill<'__de>),
            Self::Sequence => quote!(for<'__de> __rt::ReadSequence<'__de>),
            Self::With => quote!(for<'__de, '__q> __rt::BinReadWith<'__de,
                Args<'__q> = <#ty as __rt::WriteNames>::Tuple<'__q>>),
            Self::Variant => quote!(for<'__de, '__q> __rt::ReadVariant<'__de,
                Tag = <#ty as __rt::WriteVariant>::Tag, Args<'__q> = ()>),
            Self::Bits => quote!(__rt::FromBits),
        };
        parse_quote!(#ty: #bound)
    }
}

/// Code that needs the readers of the types that the writer is bounded by.
pub struct Goal {
    /// Tells it from the type's other goals.
    pub number: usize,
    /// The type of `__k`, and the generic parameters that this adds.
    pub payload: TokenStream,
    pub generics: Vec<GenericParam>,
    /// An `Offered`, made from `__k`.
    pub body: TokenStream,
}

/// The numbers of the goals that are no `Way`.
const SKIM: usize = 8;
pub const TRIAL: usize = 9;

/// The types whose offers a generic type takes, each with its writing trait.
pub fn links(container: &Container) -> Vec<(Type, Way, syn::Ident)> {
    let mut links = Vec::new();
    if container.generics.type_params().next().is_none() || is_pinned(container) {
        return links;
    }
    for bound in bounds::infer(container, Direction::Write) {
        let WherePredicate::Type(syn::PredicateType { bounded_ty: ty, bounds, .. }) = bound else {
            continue;
        };
        let is_declared = reread::is_implied(container, &parse_quote!(#ty: BinRead<'de>));
        if has_param(container, &ty) && !ty::has_lifetime(&ty) && !is_declared {
            let ways = bounds.iter().filter_map(Way::of);
            links.extend(ways.map(|(way, name)| (ty.clone(), way, name.clone())));
        }
    }
    links
}

impl Goal {
    /// An expression that reaches it from `__k`. The links of its chain are added to `impls`.
    pub fn reach(self, container: &Container, impls: &mut TokenStream) -> TokenStream {
        let (links, payload, mut next) = (links(container), &self.payload, self.body);
        for (index, (ty, way, name)) in links.iter().enumerate().rev() {
            let mut bounds = reread::inner_bounds(container, Direction::Write);
            bounds.extend(links[..index].iter().map(|(ty, way, _)| way.bound(ty)));
            let mut header = Header::new(container, Direction::Write, bounds);
            header.generics.params.extend(self.generics.iter().cloned());
            let (number, bound) = (self.number << 16 | index, way.bound(ty));
            let (link, offer) =
                (format_ident!("{way:?}Link"), format_ident!("__offer_{}", way.word()));
            impls.extend(header.implement(
                &quote!(#link<#number, #ty, #payload>),
                &quote!(#[inline] fn run(__k: #payload) -> __rt::Offered where #bound { #next }),
            ));
            next = quote!(<#ty as __rt::#name>::#offer(__rt::Then::<Self, #number, _>::new(__k)));
        }
        next
    }
}

/// The methods for the impl of a writing trait. What they need beside it is added to `impls`.
pub fn methods(container: &Container, way: Way, impls: &mut TokenStream) -> TokenStream {
    if is_pinned(container) {
        return TokenStream::new();
    }
    let generics = &container.generics;
    let skim = matches!(way, Way::Value).then(|| skim(container, impls)).flatten();
    // No value of it can be read from bytes that are gone sooner than those it borrows from.
    if generics.lifetimes().next().is_some() {
        return quote!(#skim);
    }
    let (taker, method) = (format_ident!("Takes{way:?}"), format_ident!("{}", way.word()));
    let (name, is_generic) =
        (format_ident!("__offer_{method}"), generics.type_params().next().is_some());
    let goal = Goal {
        number: way as usize,
        payload: quote!(__K),
        generics: vec![parse_quote!(__K: __rt::#taker<Self>)],
        body: quote!(__rt::Offer::<Self, #is_generic>::NEW.#method(__k)),
    };
    let body = goal.reach(container, impls);
    quote!(fn #name(__k: impl __rt::#taker<Self>) -> __rt::Offered { #body } #skim)
}

/// The method that reads a type which borrows, or whose arguments may.
fn skim(container: &Container, impls: &mut TokenStream) -> Option<TokenStream> {
    let attempt = |outlines| {
        let ty = spelled(container, true, outlines);
        quote!(__rt::Offer::<#ty, true>::NEW.skim(__k.0, __k.1))
    };
    let shortened = container.generics.lifetimes().next().map(|_| {
        let goal = Goal {
            number: SKIM,
            payload: quote!((&'__r mut __rt::Reader<'__b, __S>, __rt::Endian)),
            generics: vec![parse_quote!('__r), parse_quote!('__b), parse_quote!(__S: __rt::Source)],
            body: attempt(false),
        };
        goal.reach(container, impls)
    });
    let is_standard = |bound: &WherePredicate| match bound {
        WherePredicate::Type(bound) => is_standard(container, &bound.bounded_ty),
        _ => false,
    };
    let has_outline = container.generics.type_params().next().is_some()
        && container.bit_stream.is_none()
        && takes_outlines(container)
        && bounds::infer(container, Direction::Read).iter().all(is_standard);
    let attempts: Vec<_> =
        shortened.into_iter().chain(has_outline.then(|| attempt(true))).collect();
    (!attempts.is_empty()).then(|| {
        quote! {
            fn __skim<__S: __rt::Source>(__r: &mut __rt::Reader<'_, __S>, __e: __rt::Endian)
                -> __rt::Offered {
                __rt::None #(.or_else(|| { let __k = (&mut *__r, __e); #attempts }))*
            }
        }
    })
}

/// For the reader's derive, the impl that lets the writer of a generic type ask for it.
pub fn unpinned(container: &Container) -> Option<TokenStream> {
    let generics = &container.generics;
    let has_types = generics.type_params().next().is_some();
    if !has_types && generics.lifetimes().next().is_none() || is_pinned(container) {
        return None;
    }
    // Either might need a type parameter to outlive the input.
    let is_input = |own: &syn::LifetimeParam| own.lifetime.ident == "de";
    let borrows = |bound: &WherePredicate| matches!(bound, WherePredicate::Type(own) if ty::has_lifetime(&own.bounded_ty));
    let may_pin = has_types && generics.lifetimes().any(is_input)
        || bounds::infer(container, Direction::Read).iter().any(borrows);
    let header = Header::new(container, Direction::Write, Vec::new());
    (!may_pin).then(|| header.implement(&quote!(Unpinned<true>), &TokenStream::new()))
}

/// Whether the type may be readable only from an input of a certain lifetime.
fn is_pinned(container: &Container) -> bool {
    let generics = &container.generics;
    let is_fixed = |word: &syn::Ident| {
        word == "static" || generics.lifetimes().any(|own| own.lifetime.ident == *word)
    };
    let pins = |bound: &TypeParamBound| match bound {
        TypeParamBound::Lifetime(lifetime) => lifetime.ident == "de",
        bound => ty::mentions(bound, &is_fixed),
    };
    let mut declared = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let mut given = container.bounds.iter();
    let fields = container.records().iter().flat_map(|record| &record.fields);
    let mut stored = fields.flat_map(|field| field.node.all_read()).filter(|node| {
        matches!(node.layer, Layer::Value { .. } | Layer::Fill(_) | Layer::Sequence { .. })
    });
    generics.type_params().flat_map(|own| &own.bounds).any(pins)
        || generics.lifetimes().any(|own| ty::mentions(&own.bounds, &|word| word == "static"))
        || declared.any(|own| match own {
            WherePredicate::Type(own) => own.bounds.iter().any(pins),
            own => ty::mentions(own, &|word| word == "static" || word == "de"),
        })
        || given.any(|own| match own {
            WherePredicate::Type(own) => own
                .bounds
                .iter()
                .any(|bound| matches!(bound, TypeParamBound::Lifetime(_)) || pins(bound)),
            _ => true,
        })
        || stored.any(|node| ty::mentions(&node.ty, &|word| word == "static"))
}

fn has_param(container: &Container, ty: &Type) -> bool {
    ty::mentions(ty, &|word| container.generics.type_params().any(|own| own.ident == *word))
}

/// Whether its type parameters lie only in standard types, whose readers ask nothing else of them.
fn is_standard(container: &Container, ty: &Type) -> bool {
    let all = |parts: &[&Type]| parts.iter().all(|part| is_standard(container, part));
    match ty::kind(ty) {
        Kind::List(part) | Kind::Array(part) | Kind::Option(part) | Kind::Box(part) => all(&[part]),
        Kind::Tuple(parts) => all(&parts),
        _ if !has_param(container, ty) => true,
        _ => matches!(ty::bare(ty), Type::Path(own) if own.path.get_ident().is_some()),
    }
}

/// The type, perhaps with its lifetimes left to inference, or with stand-ins for its types.
pub fn spelled(container: &Container, elides: bool, outlines: bool) -> TokenStream {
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

/// Whether its bounds let the runtime's `Outline` stand for each type parameter.
pub fn takes_outlines(container: &Container) -> bool {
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
