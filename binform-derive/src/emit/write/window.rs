//! The code that writes windows.

use quote::{quote, quote_spanned};

use super::{
    holder,
    layer::Writing,
    list::{length, sequence},
};
use crate::{
    emit::{
        common::{
            self, Step,
            Step::{Direct, Fallible},
        },
        reread::Watched,
    },
    expr::{self, Amount, Code},
    model::{Extent, Node, Reason},
    ty::{self, Kind},
};

impl Writing<'_> {
    pub(super) fn window(&self, node: &Node, size: &Amount, pad: Option<&Code>) -> Step {
        let (text, advice) = (size.code.text(), self.amount_advice(size));
        let padding = pad.map_or(quote!(__rt::None), |pad| quote!(__rt::Some(#pad)));
        let close = common::run(
            &quote!(__rt::close_window(__w, __content, #size, #padding, #text, #advice)),
        );
        let is_padded = pad.is_some();
        let len = if is_padded { quote!(padded_len()) } else { quote!(len) };
        let solve = self.solve_late(node, is_padded, &quote!(__rt::Num::of(&__content.#len)));
        let content = match self.record.plan.solved_by(node) {
            Some(auto) if self.record.is_gauged(node) && auto.is_optional => {
                let (gauge, body) = (self.gauge(node), self.closure(node));
                let is_late = holder::is_late(self.record, auto);
                quote!({ let __n = if #is_late { 0 } else { __rt::window_size(#size) };
                    __rt::write_gauged::<#is_padded>({ #gauge }, __w, __n, #body) })
            }
            Some(_) if self.record.is_gauged(node) => {
                let (gauge, body) = (self.gauge(node), self.repeatable(node));
                quote!({ let __n = __rt::window_size(#size); __rt::Gauge::write({ #gauge }, __w, __n, #body) })
            }
            _ if node.is_plain_window() && pad.is_none() && !self.record.in_bit_stream => {
                let (inner, size) = (&node.inner[0], solve.is_none().then_some(size).into_iter());
                let (count, counted) = (length(inner), Extent::Prefix(inner.ty.clone()));
                let (body, width) =
                    (sequence(&inner.ty, &counted, None).result(), inner.unit_width());
                quote!({ #(let _ = #size;)* let __n = #count;
                    __rt::write_plain_window(__w, __n.saturating_mul(#width), #[inline] |__w| #body) })
            }
            _ if is_padded && solve.is_some() => {
                let body = self.closure(node);
                quote!(__rt::write_padded_window(__w, #body))
            }
            _ => {
                let size =
                    if solve.is_some() { quote!(__rt::None) } else { quote!(__rt::Some(#size)) };
                let body = self.closure(node);
                quote!(__rt::write_window(__w, #size, #body))
            }
        };
        let content = common::tried(&content);
        let watched = self.watched(&node.inner[0], Reason::Padded);
        let begin = watched.map(Watched::begin);
        let end = watched.map(|watched| {
            let read = watched.read_back(&quote!(__watch.0.view(__w, __room, __rt::Some(__content.len))));
            quote!(if __watch.0.end_padded(__w, __content.len) { let __room = &mut <__rt::Room as __rt::Default>::default(); #read?; })
        });
        Direct(quote!({ #begin let __content = #content; #solve #close #end }))
    }

    /// The local that measures this window.
    pub(super) fn gauge(&self, node: &Node) -> syn::Ident {
        let place = self.field.node.all().iter().position(|other| std::ptr::eq(*other, node));
        quote::format_ident!("__g{}_{}", self.index, place.unwrap_or(0))
    }

    pub(super) fn size_prefixed(&self, node: &Node, prefix: &syn::Type) -> Step {
        let (content, span) = (&node.inner[0], expr::located(prefix));
        let Some(width) = content.unit_width() else {
            let body = self.closure(node);
            let write = |width| quote_spanned!(span=> __rt::write_size_prefixed::<#prefix>(__w, __e, #width, #body));
            let is_fixed =
                matches!(ty::kind(prefix), Kind::Integer(..) | Kind::Wire { fixed: true });
            if is_fixed || !super::can_repeat(self.container, &node.all()) {
                return Fallible(write(quote!(&mut 0)));
            }
            let write = write(quote!(&mut __widths[0]));
            return Fallible(quote_spanned!(span=> __rt::with_widths(__w,
                <#prefix as __rt::BinWrite>::BYTE_LEN.is_none(), #[inline] |__w, __widths| #write)));
        };
        // The size is known beforehand, so it needs neither a hole nor a window.
        let count = length(content);
        let size = common::run(&quote_spanned!(span=>
            __rt::write_prefix::<#prefix>(__w, __e, __n.saturating_mul(#width), "size")));
        sequence(&content.ty, &Extent::Prefix(prefix.clone()), None)
            .after(&quote!(let __n = #count; #size))
    }
}
