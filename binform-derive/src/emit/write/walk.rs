//! The code that looks at a user's value ahead of its turn, to solve a variable.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{
    holder,
    layer::{self, Writing},
    slot,
};
use crate::{
    emit::common,
    expr,
    model::{Auto, Layer, Node},
};

/// Where the layer finds the variable, if it fills it in.
pub(super) fn solved_place(node: &Node, var: usize) -> Option<&expr::Place> {
    let places =
        node.layer.line().map(|line| &line.place).or(node.layer.flag().map(|flag| &flag.place));
    places.filter(|place| place.var == var)
}

/// The walk over one user's value for one variable.
pub(super) struct Solving<'a> {
    pub writing: Writing<'a>,
    pub auto: &'a Auto,
    /// It solves nothing, and notes in `__len` how many items of the table are named.
    pub only_counts: bool,
}

impl Solving<'_> {
    /// `None` if nothing in `node` bears on the variable.
    pub fn layer(&self, node: &Node) -> Option<TokenStream> {
        if self.only_counts && node.repeats() {
            let places =
                node.all().into_iter().filter_map(|node| solved_place(node, self.auto.var));
            let (shift, items) =
                (places.filter_map(|place| place.shift).max()?, common::items(node));
            return Some(quote!(__rt::name_items(&mut __len, #items.len(), #shift);));
        }
        let (own, inner) = (self.own(node).filter(|_| !self.only_counts), self.inside(node));
        let option = crate::emit::need::rebind_option(node);
        (own.is_some() || inner.is_some()).then(|| quote!(#option #own #inner))
    }

    fn own(&self, node: &Node) -> Option<TokenStream> {
        let record = self.writing.record;
        if let Some(flag) = node.layer.flag().filter(|flag| flag.place.var == self.auto.var) {
            return Some(match &node.layer {
                // A value equal to its default reads back either way, so the flag may stay.
                Layer::When { default, .. } => {
                    let (differs, adjust) =
                        (layer::differs(node, default), slot::adjust(flag, &quote!(true)));
                    quote!(if #differs { #adjust })
                }
                _ => slot::adjust(flag, &quote!(__v.is_some())),
            });
        }
        let amount =
            node.layer.describer().filter(|amount| amount.solves == Some(self.auto.var))?;
        let solve = |at_least: bool, actual: TokenStream| {
            let solve = slot::solve(record, amount, at_least, &quote!(__rt::Num::of(&__n)));
            Some(quote!({ let __n = #actual; #solve }))
        };
        let ty = &node.ty;
        let solve = match &node.layer {
            Layer::At { .. } => None,
            Layer::Pooled(pooled) => return Some(self.writing.fill_pool(node, pooled)),
            Layer::Size { pad, .. } => match node.inner[0].unit_width() {
                Some(width) => {
                    let count = super::list::length(&node.inner[0]);
                    solve(pad.is_some(), quote!(#count.saturating_mul(#width)))
                }
                None if record.is_gauged(node) => {
                    let (gauge, body) = (self.writing.gauge(node), self.writing.repeatable(node));
                    let is_padded = pad.is_some();
                    solve(
                        is_padded,
                        quote!(__rt::Gauge::measure({ #gauge }, __w, #is_padded, #body)?),
                    )
                }
                None => None,
            },
            Layer::Value { .. } => {
                let own =
                    crate::errors::call(ty, &quote!(WriteVariant), "variant_tag", quote!(__v));
                let tag = quote_spanned!(expr::located(ty)=> #own?);
                let root = expr::accesses(&amount.code.source).0;
                return match expr::as_ident(root) {
                    Some(_) => Some(slot::set_tag(&node.layer.line()?.place, &amount.code, &tag)),
                    None => solve(false, tag),
                };
            }
            _ => solve(false, super::list::length(node)),
        };
        holder::only_if(record, self.auto, false, solve)
    }

    fn inside(&self, node: &Node) -> Option<TokenStream> {
        if let (Layer::Entry, [key, value]) = (&node.layer, &node.inner[..]) {
            let (key, value) = (self.layer(key), self.layer(value));
            return (key.is_some() || value.is_some())
                .then(|| quote!({ let __v = __v.0; #key } { let __v = __v.1; #value }));
        }
        let inner = self.layer(node.inner.first()?)?;
        Some(match &node.layer {
            Layer::Endian(order) => quote!({ let __e = #order; #inner }),
            Layer::Versioned { condition, .. } => quote!(if #condition { #inner }),
            Layer::When { condition, default } => {
                // Flags are not set yet when tables are resized.
                let differs = self.only_counts.then(|| layer::differs(node, default)).into_iter();
                let condition = &condition.code;
                quote!(if #(#differs ||)* (#condition) { #inner })
            }
            layer if layer.is_option() => {
                quote!(if let __rt::Some(__v) = __v { #inner })
            }
            Layer::Wire(_) => {
                let convert = layer::to_wire(node);
                quote!({ #convert #inner })
            }
            Layer::Boxed | Layer::Kept => quote!({ let __v = &**__v; #inner }),
            Layer::List(_) | Layer::Array => {
                let (before, each) =
                    (self.writing.before_list(node), self.writing.before_item(node));
                let items = common::items(node);
                if !self.writing.record.var(self.auto.var).is_table() {
                    return Some(quote!({ #before for __v in #items { #each #inner } }));
                }
                quote!({ #before __rt::each_ahead(#items, #[inline] |__v| { #each #inner __rt::Ok(()) })?; })
            }
            _ => inner,
        })
    }
}
