//! The code that writes a `Kept`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{layer::Writing, slot};
use crate::{
    emit::common::{self, Step},
    expr,
    model::{Layer, Node, Reason},
    ty::{self, Kind},
};

impl Writing<'_> {
    pub(super) fn kept(&self, node: &Node) -> Step {
        let (content, span) = (&node.inner[0], expr::located(&node.ty));
        let fresh = self.layer(content).value();
        let read = self.watched(content, Reason::Kept).map(|watched| watched.reread());
        let is_transformed = matches!(content.layer, Layer::Transform(_));
        let fills = is_transformed
            || self.field.node.all().iter().any(|outer| {
                outer.inner.first().is_some_and(|inner| std::ptr::eq(inner, node))
                    && matches!(
                        outer.layer,
                        Layer::Size { pad: None, .. }
                            | Layer::SizePrefix(_)
                            | Layer::Leave(_)
                            | Layer::Found(_)
                    )
            });
        let [printed_read, printed_held] =
            [quote!(__x), quote!(**__v)].map(|value| common::printed(&value));
        let is_open = !content.is_plain();
        let is_kept = common::tried(&quote_spanned!(span=> __rt::write_kept(__v, __w, #fills,
            #is_open, &mut |__r| __rt::Ok(#read?.is_some_and(|__x| __rt::is_kept_value(&__x, &**__v,
                || __rt::print_alike(#printed_read, #printed_held)))))));
        // The bytes were read with these numbers as they are, so no later user may change them.
        let settled = content.all().into_iter().filter_map(|node| slot::settle(self.record, node));
        Step::Direct(quote! {
            if #is_kept {
                #(#settled)*
            } else {
                let __v = &**__v;
                #fresh
            }
        })
    }
}

/// Keeps the bytes of the `Kept` values in the cell of an `#[auto]` field.
pub(super) fn pin(cell: &syn::Ident, ty: &syn::Type) -> Option<TokenStream> {
    match ty::kind(ty) {
        Kind::List(item) | Kind::Array(item) => ty::kept(item)
            .map(|_| quote!(for __x in #cell.value.iter_mut() { __rt::pin_kept(__x); })),
        _ => ty::kept(ty).map(|_| quote!(__rt::pin_kept(&mut #cell.value);)),
    }
}
