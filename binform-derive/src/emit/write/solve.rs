//! Giving expressions the values that a reader would see: `#[auto]` fields that are known before
//! anything is written, and fields that are not stored.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{
    Owner,
    layer::{self, Writing},
};
use crate::{
    emit::{
        common::{self, local},
        size,
    },
    expr::{self, field_local},
    model::{Auto, Layer, Node, Record},
};

/// Makes each `auto` field a cell, and walks its users' values to fill it in.
pub(super) fn early(owner @ (_, record): Owner<'_>) -> TokenStream {
    let mut code = TokenStream::new();
    for writing in (0..record.fields.len()).map(|index| Writing::new(owner, index)) {
        let nodes = writing.field.node.all().into_iter().filter(|node| record.is_gauged(node));
        let gauges = nodes.map(|node| writing.gauge(node));
        code.extend(quote!(#(let mut #gauges = __rt::Gauge::new(__w);)*));
    }
    for auto in &record.plan.autos {
        let (cell, field) = (field_local(auto.field), &record.fields[auto.field]);
        let name = &field.name;
        code.extend(quote_spanned!(expr::located(&field.node.ty)=>
            let mut #cell = __rt::Auto::new(#cell, #name);));
    }
    for auto in &record.plan.autos {
        for (index, user) in record.fields.iter().enumerate() {
            let Some(walk) =
                (Solving { writing: Writing::new(owner, index), auto }).layer(&user.node)
            else {
                continue;
            };
            let before = (0..index).map(|earlier| {
                let stand_in =
                    record.fields[earlier].auto.is_none().then(|| stand_in(record, earlier));
                let order = common::switch_order(record, earlier + 1);
                quote!(#stand_in #order)
            });
            let (site, held, distance) =
                (&user.site, field_local(index), size::distance(record, index));
            code.extend(quote!(__rt::write_ahead(__w, #site, #distance,
                #[inline] |__w| { #(#before)* let __v = &*#held; #walk __rt::Ok(()) })?;));
        }
    }
    code
}

/// Rebinds a field that is skipped or absent to the value that it is read as.
pub(super) fn stand_in(record: &Record, index: usize) -> TokenStream {
    let (field, held, spare) = (&record.fields[index], field_local(index), local("d", index));
    let (ty, mut code) = (&field.node.ty, TokenStream::new());
    let is_named = record.names(index) || field.has(|layer| matches!(layer, Layer::Check(_)));
    for node in field.node.outer().filter(|_| is_named) {
        let (condition, default) = match &node.layer {
            Layer::Skip(value) => (quote!(false), common::or_default(value.as_ref(), ty)),
            Layer::Versioned { condition, default } => {
                (quote!(#condition), common::or_default(default.as_ref(), ty))
            }
            Layer::When { condition, default } if field.auto.is_some() => {
                (condition.code.tokens.clone(), quote!(#default))
            }
            _ => continue,
        };
        code.extend(match field.auto {
            Some(_) => quote!(if !(#condition) { #held.force(#default); }),
            None => quote!(let #spare: #ty;
                let #held = if (#condition) { #held } else { #spare = #default; &#spare };),
        });
    }
    code
}

/// The walk over one user's value for one `auto` field.
struct Solving<'a> {
    writing: Writing<'a>,
    auto: &'a Auto,
}

impl Solving<'_> {
    /// `None` if nothing in `node` bears on the field.
    fn layer(&self, node: &Node) -> Option<TokenStream> {
        let (own, inner) = (self.own(node), self.inside(node));
        (own.is_some() || inner.is_some()).then(|| quote!(#own #inner))
    }

    fn own(&self, node: &Node) -> Option<TokenStream> {
        let flag = node.layer.condition().and_then(|condition| condition.flag.as_ref());
        if let Some(flag) = flag.filter(|flag| flag.field == self.auto.field) {
            return Some(match &node.layer {
                // A value equal to its default reads back either way, so the flag may stay.
                Layer::When { default, .. } => {
                    let (differs, adjust) =
                        (layer::differs(node, default), flag.adjust(&quote!(true)));
                    quote!(if #differs { #adjust })
                }
                _ => flag.adjust(&quote!(__v.is_some())),
            });
        }
        let amount = node.layer.describer().filter(|amount| {
            amount.solves == Some(self.auto.field) && self.auto.filled_after.is_none()
        })?;
        let solve = |at_least: bool, actual: TokenStream| {
            let solve = layer::solve(amount, at_least, &quote!(__rt::Num::of(&__n)));
            Some(quote!({ let __n = #actual; #solve }))
        };
        let ty = &node.ty;
        match &node.layer {
            Layer::Size { pad, .. } => {
                let (gauge, body) = (self.writing.gauge(node), self.writing.repeatable(node));
                solve(pad.is_some(), quote!(__rt::Gauge::measure({ #gauge }, __w, #body)?))
            }
            Layer::Value { .. } => {
                let tag = quote_spanned!(expr::located(ty)=>
                    <#ty as __rt::WriteVariant>::variant_tag(__v)?);
                if expr::as_ident(&amount.code.source).is_none() {
                    return solve(false, tag);
                }
                let cell = field_local(self.auto.field);
                Some(quote_spanned!(expr::located(&amount.code.source)=>
                        #cell.set_tag(&#tag)?;))
            }
            _ => solve(false, super::list::length(node)),
        }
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
            Layer::When { condition, .. } => {
                let condition = &condition.code;
                quote!(if #condition { #inner })
            }
            Layer::Optional(_) | Layer::At { null: Some(_), .. } => {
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
                quote!({ #before for __v in #items { #each #inner } })
            }
            _ => inner,
        })
    }
}
