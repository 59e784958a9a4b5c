//! The code that writes lists and strings.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{layer::Writing, slot};
use crate::{
    emit::{
        common::{self, Step, Step::Fallible},
        reread::Watched,
    },
    expr::{self, Code},
    model::{Extent, Layer, Node, Reason},
    ty,
};

impl Writing<'_> {
    /// Tells the gauges in a list that it begins, or that an item does.
    pub(super) fn step_gauges(&self, list: &Node, is_item: bool) -> TokenStream {
        let nodes = list.all();
        let gauges =
            nodes.iter().filter(|node| self.record.is_gauged(node)).map(|node| self.gauge(node));
        quote!(#(#gauges.step(#is_item);)*)
    }

    pub(super) fn before_list(&self, list: &Node) -> TokenStream {
        let mut code = common::before_list(&self.field.node, list);
        if common::is_outer(&self.field.node, list) {
            code.extend(self.step_gauges(list, false));
        }
        code
    }

    pub(super) fn before_item(&self, list: &Node) -> TokenStream {
        [common::count_item(&self.field.node, list), self.step_gauges(list, true)]
            .into_iter()
            .collect()
    }

    pub(super) fn list_item(&self, list: &Node) -> Step {
        self.layer(&list.inner[0]).after(&self.before_item(list))
    }

    /// A closure that writes an item, and says whether it `ends` the list, given its type.
    pub(super) fn ending_item(
        &self,
        list: &Node,
        ends: impl Fn(&syn::Type) -> TokenStream,
    ) -> TokenStream {
        let (item, ty) = (self.list_item(list).value(), &list.inner[0].ty);
        let watched = self.watched(&list.inner[0], Reason::Ends);
        let (begin, held) = (watched.map(Watched::begin), ends(ty));
        let fresh = watched.map(|watched| {
            if let Some(end) = watched.end_blind() {
                return quote!(#end?;);
            }
            let read = watched.read_back(&quote!(__watch.0.view(__w, __room, __rt::None)));
            let ends = ends(&watched.elided(ty));
            quote!(if __watch.0.end(__w) { let __room = &mut <__rt::Room as __rt::Default>::default(); if let __rt::Some(__v) = &#read? { return #ends; } })
        });
        quote!(#[inline] |__v, __w| { #begin #item; #fresh #held })
    }

    /// The same for the predicate of `until`.
    fn matching_item(&self, list: &Node, is_last: &Code) -> TokenStream {
        let is_closure = matches!(expr::bare(&is_last.source), syn::Expr::Closure(_));
        let borrow = (!is_closure).then(|| quote!(&));
        self.ending_item(list, |ty| {
            is_last.as_predicate(
                |is_last| quote!(__rt::Ok(__rt::holds_for::<#ty>(__v, #borrow #is_last))),
            )
        })
    }

    pub(super) fn list(&self, node: &Node, extent: &Extent) -> Step {
        let (items, item_ty) = (common::items(node), &node.inner[0].ty);
        let item = || self.list_item(node).result();
        match extent {
            Extent::WhileValid(trial) => Fallible(match &trial.until {
                Some(is_last) => {
                    let item = self.matching_item(node, is_last);
                    quote!(__rt::write_guarded::<#item_ty>(#items, __w, #item))
                }
                None => {
                    let item = item();
                    quote!(__rt::write_while_valid(#items, __w, #[inline] |__v, __w| #item))
                }
            }),
            Extent::Until(is_last) => {
                let item = self.matching_item(node, is_last);
                Fallible(quote!(__rt::write_until::<#item_ty>(#items, __rt::None, __w, #item)))
            }
            Extent::Terminator(value) => {
                let item = self.ending_item(
                    node,
                    |ty| quote!(__rt::Ok(<#ty as __rt::PartialEq>::eq(__v, __end))),
                );
                Fallible(
                    quote!(__rt::write_until::<#item_ty>(#items, __rt::Some(__end), __w, #item)),
                )
                .after(&quote!(let __end: &#item_ty = &(#value);))
            }
            Extent::Count(_) | Extent::Prefix(_) if self.is_joined(&node.inner[0]) => {
                let count = self.count(node, extent, &length(node));
                Fallible(quote!(__rt::write_joined(#items, __w, __e))).after(&count)
            }
            _ => {
                let (end, item) = (common::end(extent), item());
                let numbers = crate::emit::bit_stream::layer::numbers(node);
                let write = numbers.as_ref().map_or(quote!(write_list), |_| quote!(write_numbers));
                let numbers = numbers.into_iter();
                let write = quote!(__rt::#write(#items, __w, #end, #(#numbers,)* #[inline] |__v, __w| #item));
                Fallible(self.with_distinct(node, write)).after(&self.count(
                    node,
                    extent,
                    &length(node),
                ))
            }
        }
    }

    /// Whether the item is a string or list with no attribute but a length, and a table surely has
    /// that length by now.
    fn is_joined(&self, item: &Node) -> bool {
        let length = match &item.layer {
            Layer::Size { size, pad: None } if item.is_plain_window() => size,
            Layer::Sequence { extent: Extent::Count(count), encoding: None } => count,
            _ => return false,
        };
        let Some(line) = length.solves.and_then(|var| length.line(var)) else { return false };
        let may_differ = |layer: &Layer| {
            matches!(
                layer,
                Layer::When { .. } | Layer::Versioned { .. } | Layer::Skip(_) | Layer::Wire(_)
            )
        };
        let table = &self.record.fields[line.place.field];
        matches!(expr::bare(&length.code.source), syn::Expr::Index(_))
            && !self.record.in_bit_stream
            && [table, self.field]
                .iter()
                .all(|own| ty::is_builtin(&own.node.ty) && !own.has(may_differ))
            && slot::is_named_once(self.record, line.place.var)
    }

    /// Has the keys of a map or set compared as they are written, if their type has its own say.
    fn with_distinct(&self, list: &Node, write: TokenStream) -> TokenStream {
        let items = common::items(list);
        let (key, keys) = match &list.inner[0] {
            Node { layer: Layer::Entry, inner, .. } => (&inner[0], quote!(#items.map(|__x| __x.0))),
            item if ty::set_item(&list.ty).is_some() => (item, items),
            _ => return write,
        };
        let is_whole = key.outer().last().is_some_and(|leaf| {
            (leaf.is_plain() || matches!(leaf.layer, Layer::Fill(_)))
                && ty::display(&leaf.ty) == ty::display(&key.ty)
        });
        if !is_whole || ty::is_builtin(&key.ty) || self.record.in_bit_stream {
            return write;
        }
        quote!(__rt::with_distinct(__w, __e, || #keys, #[inline] |__w| #write))
    }

    /// Puts the `length` in `__n`, and writes or verifies it, if the extent has one.
    pub(super) fn count(&self, node: &Node, extent: &Extent, length: &TokenStream) -> TokenStream {
        match extent {
            Extent::Prefix(prefix) => {
                quote_spanned!(expr::located(prefix)=> let __n = #length;
                    __rt::write_prefix::<#prefix>(__w, __e, __n, "length")?;)
            }
            Extent::Count(count) => {
                let (text, advice) = (count.code.text(), self.amount_advice(count));
                let agree =
                    common::run(&quote!(__rt::agree(__w, #count, __n, "item", #text, #advice)));
                let solve = self.solve_late(node, false, &quote!(__rt::Num::of(&__n)));
                quote!(let __n = #length; #solve #agree)
            }
            _ => TokenStream::new(),
        }
    }
}

/// Writes a string or list, without the prefix that its extent may have.
pub(super) fn sequence(ty: &syn::Type, extent: &Extent, encoding: Option<&(Code, bool)>) -> Step {
    let (end, encoding) = (common::end(extent), common::encoding(encoding));
    Fallible(quote_spanned!(expr::located(ty)=>
        <#ty as __rt::WriteSequence>::__write_seq(__v, __w, __e, #end, #encoding)))
}

/// The number of items or code units in `__v`, as a `u64`.
pub(super) fn length(node: &Node) -> TokenStream {
    let ty = &node.ty;
    let count = |encoding: TokenStream| {
        common::tried(&quote_spanned!(expr::located(ty)=>
            <#ty as __rt::WriteSequence>::__count(__v, #encoding)))
    };
    match &node.layer {
        Layer::Sequence { encoding, .. } => count(common::encoding(encoding.as_ref())),
        Layer::Fill(_) => count(common::encoding(None)),
        _ => {
            let items = common::items(node);
            quote!((#items.len() as __rt::u64))
        }
    }
}
