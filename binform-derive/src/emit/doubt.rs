//! The code that asks whether expressions could tell that a value is stale.

use proc_macro2::TokenStream;
use quote::quote;

use crate::{
    model::{Ending, Layer, Node, Sight},
    plan::{pointee, spelling},
    ty::{self, Kind},
};

/// The runtime's `Doubt` for these uses of the value at `node`.
pub fn doubt(node: &Node, sights: &[Sight]) -> TokenStream {
    // A name that is bound anew shows as a whole use, and the paths from it are of another type.
    if sights.iter().any(|sight| sight.path.is_empty() && sight.ending == Ending::Whole) {
        return quote!(__rt::Doubt::WHOLE);
    }
    let mut all: Vec<_> = sights.iter().map(|sight| of_sight(node, sight)).collect();
    all.sort_by_cached_key(ToString::to_string);
    all.dedup_by_key(|doubt| doubt.to_string());
    quote!(__rt::Doubt::NONE #(.or(#all))*)
}

fn of_sight(node: &Node, Sight { root, path, ending, is_borrowed }: &Sight) -> TokenStream {
    let step = |len: usize| {
        let path = &path[..len];
        // An unknown member is then reported in the same words as in the expression.
        let start = if *is_borrowed && len > 0 { quote!(__v) } else { quote!((*__v)) };
        quote!((&&__rt::Step::of(|__v: &#root| &raw const #start #(.#path)*)))
    };
    let last = step(path.len());
    let is_harmless = match ending {
        Ending::Whole => quote!(#last.__is_inert()),
        Ending::Counted => quote!(#last.__only_counts() || #last.__is_inert()),
        Ending::Variant => quote!(true),
    };
    let mut names = path.iter().map(spelling);
    let Some(first) = names.next() else { return quote!(__rt::Doubt::unless(#is_harmless)) };
    let members = members(node, root).map_or_else(
        || {
            let root = step(0);
            quote!(#root.__members())
        },
        |members| quote!(__rt::Some(#members)),
    );
    let steps = (1..path.len()).map(step);
    quote!(__rt::Doubt::at(#members, #first) #(.then(#steps.__members(), #names))* .end(#is_harmless))
}

/// The `__MEMBERS` of `root`, if that is what `node` stores in the end.
pub fn members(node: &Node, root: &syn::Type) -> Option<TokenStream> {
    let (leaf, root) = (node.all().into_iter().last()?, pointee(root));
    let ty = &leaf.ty;
    if ty::display(pointee(ty)) != ty::display(root) || !matches!(ty::kind(root), Kind::Other) {
        return None;
    }
    match &leaf.layer {
        Layer::Value { args: None, tag: None } => Some(quote!(<#ty as __rt::BinWrite>::__MEMBERS)),
        Layer::Value { tag: None, .. } => Some(quote!(<#ty as __rt::BinWriteWith>::__MEMBERS)),
        Layer::Fill(_) => Some(quote!(<#ty as __rt::WriteFill>::MEMBERS)),
        _ => None,
    }
}
