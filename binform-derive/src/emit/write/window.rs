//! The code that writes windows.

use quote::{quote, quote_spanned};

use super::{
    layer::{Writing, solve},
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
    model::{Extent, Layer, Node, Reason},
    ty::{self, Kind},
};

impl Writing<'_> {
    pub(super) fn window(&self, node: &Node, size: &Amount, pad: Option<&Code>) -> Step {
        let (text, advice) = (size.code.text(), self.amount_advice(size));
        let padding = pad.map_or(quote!(__rt::None), |pad| quote!(__rt::Some(#pad)));
        let close = common::run(
            &quote!(__rt::close_window(__w, __content, #size, #padding, #text, #advice)),
        );
        let (content, solve) = if self.record.is_gauged(node) {
            let (gauge, body) = (self.gauge(node), self.repeatable(node));
            (
                quote!({ let __n = __rt::window_size(#size); __rt::Gauge::write({ #gauge }, __w, __n, #body) }),
                None,
            )
        } else {
            let solve = solve(size, pad.is_some(), &quote!(__rt::Num::of(&__content.len)));
            let size = if solve.is_some() { quote!(__rt::None) } else { quote!(__rt::Some(#size)) };
            let body = self.closure(node);
            (quote!(__rt::write_window(__w, #size, #body)), solve)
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
        let Some(width) = unit_width(content) else {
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

/// The bytes in each item, if this is UTF-8 text or a list of plain numbers that fills its window.
pub(super) fn unit_width(node: &Node) -> Option<u64> {
    match (&node.layer, ty::kind(&node.ty)) {
        (Layer::Sequence { extent: Extent::Rest, encoding: None }, Kind::Text { .. }) => Some(1),
        (Layer::Fill(Extent::Rest), Kind::List(item)) => {
            ty::plain_len(item).filter(|&len| len > 0).map(|len| len as u64)
        }
        _ => None,
    }
}
