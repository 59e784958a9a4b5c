//! `#[escape]`: a number of which some values announce a wider one.

use proc_macro2::Literal;
use quote::{format_ident, quote};
use syn::{Type, parse_quote};

use crate::{
    attr::{Attrs, Escapes},
    expr::{self, Scope},
    model::{Escape, Layer, Node},
    ty,
};

/// Puts the layer around a `leaf` that holds the first number.
pub(super) fn lower(ty: &Type, leaf: Layer, attrs: &Attrs, scope: &Scope<'_>) -> Option<Node> {
    let escapes @ Escapes { direct, wider } = attrs.escape.as_ref()?;
    let known: Vec<i128> = wider.iter().filter_map(|(value, _)| expr::literal(value)).collect();
    let first = match (&leaf, &attrs.wire) {
        (_, Some(wire)) => wire.clone(),
        (Layer::Bits(_) | Layer::InStream(_), None) => parse_quote!(::core::primitive::u64),
        _ => narrowest(escapes),
    };
    let room = match attrs.in_bits.width.as_ref().and_then(|(_, width)| expr::literal(width)) {
        Some(width @ ..127) if *ty::range(&first).start() == 0 => 0..=(1 << width) - 1,
        _ => ty::range(&first),
    };
    let ends = direct.as_ref().and_then(|(low, high)| expr::literal(low).zip(expr::literal(high)));
    for (index, (value, _)) in wider.iter().enumerate() {
        let problem = match expr::literal(value) {
            Some(own) if !room.contains(&own) => {
                "the first number cannot hold this value; widen that, or change this"
            }
            Some(own)
                if wider[..index].iter().any(|other| expr::literal(&other.0) == Some(own)) =>
            {
                "this value announces another number already; give each its own"
            }
            Some(own) if ends.is_some_and(|(low, high)| (low..=high).contains(&own)) => {
                "this value is in the range of those that announce nothing; shorten the range"
            }
            _ => continue,
        };
        scope.errors.at(value, problem);
    }
    if known.len() < wider.len() && attrs.first_of("wire bits").is_none() {
        let message = "these constants do not show the type of the first number; add `#[wire(T)]`";
        scope.errors.at(attrs.get("escape").filter(|_| !matches!(leaf, Layer::HeldTag)), message);
    }

    let number = |value: &syn::Expr| match expr::literal(value) {
        Some(value) => Literal::i128_unsuffixed(value).into(),
        None => proc_macro2::TokenTree::from(proc_macro2::Group::new(
            proc_macro2::Delimiter::Parenthesis,
            quote!((#value) as __rt::i128),
        )),
    };
    let mut wider: Vec<_> = wider.iter().map(|(value, ty)| (number(value), ty.clone())).collect();
    let values = wider.iter().map(|wider| &wider.0);
    let direct = match direct {
        Some((low, high)) => {
            let (low, high) = (number(low), number(high));
            quote!(__rt::Direct::counting(#low, #high))
        }
        // The other tags are those of other variants.
        None if matches!(leaf, Layer::HeldTag) => quote!(__rt::Direct::counting(1, 0)),
        None => {
            let [low, high] = [*room.start(), *room.end()].map(Literal::i128_suffixed);
            quote!(__rt::Direct::besides(&[#(#values),*], #low, #high))
        }
    };
    if wider.iter().all(|(_, ty)| ty::plain_len(ty).is_some()) {
        wider.sort_by_key(|(_, ty)| ty::plain_len(ty));
    }
    Some(Node::leaf(&first, leaf).wrap_as(ty, Layer::Escape(Escape { direct, wider })))
}

/// The narrowest integer type that holds all the values.
fn narrowest(Escapes { direct, wider }: &Escapes) -> Type {
    let ends = direct.iter().flat_map(|(low, high)| [low, high]);
    let values: Vec<i128> =
        wider.iter().map(|wider| &wider.0).chain(ends).filter_map(expr::literal).collect();
    let sign = if values.iter().any(|value| *value < 0) { 'i' } else { 'u' };
    let types = [8, 16, 32, 64].map(|bits: u8| -> Type {
        let name = format_ident!("{sign}{bits}");
        parse_quote!(::core::primitive::#name)
    });
    let holds = |ty: &&Type| values.iter().all(|value| ty::range(ty).contains(value));
    types.iter().find(holds).unwrap_or(&types[3]).clone()
}
