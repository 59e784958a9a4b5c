//! The code that holds views, and trailers that are searched for, to the finished bytes.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Owner, layer::Writing};
use crate::{
    emit::{
        common::{self, Step, local},
        reread::Watched,
    },
    expr::field_local,
    model::{Layer, Node, Reason},
};

impl Writing<'_> {
    /// A view in a list that stores something is checked at its turn, and a whole field later.
    pub(super) fn view(&self, node: &Node) -> Step {
        let watched = self.watched(node, Reason::Viewed);
        if watched.is_none() {
            return Step::Fallible(quote!(__rt::pinned_view()));
        }
        let is_item = !std::ptr::eq(node, &self.field.node);
        let check = watched.filter(|_| is_item).map(|watched| {
            let (spares, check) = (watched.spares(), self.agree_view(node, watched));
            quote!(let __spares = #spares; #check?;)
        });
        Step::Direct(quote!({ __rt::note_stale(__w, true); #check }))
    }

    /// A `Result` that compares `__v` with what is read, given `__spares`.
    fn agree_view(&self, node: &Node, watched: Watched<'_>) -> TokenStream {
        let is_checked = |layer: &Layer| matches!(layer, Layer::Check(_));
        let is_named = self.record.names(self.index) || self.field.has(is_checked);
        let is_auto = node.all_read().iter().any(|node| match &node.layer {
            Layer::At { placing, .. } => placing.is_auto_view,
            Layer::Pooled(pooled) => pooled.placing.is_auto_view,
            _ => false,
        });
        let differs = quote!((&&__rt::Operands(__x, __v)).__differs(__e, #is_named));
        let is_free = match (is_named, is_auto) {
            (false, false) => quote!((&&__rt::Operands(__v, __v)).__blank().as_ref()
                .is_some_and(|__x| #differs == __rt::Some(false))),
            _ => quote!(!#is_named),
        };
        let (again, sought) = (watched.again(), watched.sought());
        let context = watched.context_value(&quote!(__spares));
        quote!(__rt::prove(__w, |__proof| {
            let __free = #is_free;
            let __x = (&#again).read_view(__proof, #sought, #context)?;
            match __x.as_ref().filter(|_| !__free) {
                __rt::Some(__x) => __rt::agree_view(#differs, #is_named),
                __rt::None => __rt::Ok(()),
            }
        }))
    }

    /// A statement that checks the search for a trailer of `__len` bytes at the distance `__n`.
    pub(super) fn find_trailer(
        &self,
        node: &Node,
        least: &TokenStream,
        most: &TokenStream,
    ) -> Option<TokenStream> {
        let watched = self.watched(&node.inner[0], Reason::Searched)?;
        let (again, sought) = (watched.again(), watched.sought());
        let context = watched.context_value(&watched.spares());
        Some(super::verify::verifying(&quote! {
            let __search = __rt::Search { distance: __n, len: __len, least: #least, most: #most };
            if __search.has_rivals() {
                __rt::prove(__w, |__proof| {
                    (&#again).find_trailer(__proof, #sought, __search, &|| #context)
                })?;
            }
        }))
    }
}

/// Keeps, at its turn, what the check of a field that is a view will need.
pub(super) fn before_view(owner: Owner<'_>, index: usize) -> Option<TokenStream> {
    let writing = Writing::new(owner, index);
    let spares = writing.watched(&writing.field.node, Reason::Viewed)?.spares();
    let kept = local("view", index);
    Some(quote!(let #kept = (__w.position(), __e, #spares);))
}

/// Checks the fields that are views, now that all their offsets have been filled in.
pub(super) fn views(owner @ (_, record): Owner<'_>) -> TokenStream {
    let check = |index: usize| {
        let writing = Writing::new(owner, index);
        let (node, site) = (&writing.field.node, &writing.field.site);
        let check = writing.agree_view(node, writing.watched(node, Reason::Viewed)?);
        let (kept, held) = (local("view", index), field_local(index));
        Some(common::run(&quote!({
            let ((__start, __e, __spares), __v) = (#kept, &*#held);
            __rt::in_field(#site, __start, #check)
        })))
    };
    (0..record.fields.len()).filter_map(check).collect()
}
