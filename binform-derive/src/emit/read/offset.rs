//! The code that reads targets.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::layer::{Reading, optional};
use crate::{
    emit::common::{
        self, Step,
        Step::{Direct, Fallible},
    },
    expr::{self, Amount},
    model::{Inline, Node, Placing, Pointer, Pooled},
};

impl Reading<'_> {
    fn target(&self, node: &Node, offset: &TokenStream, text: &str, placing: &Placing) -> Step {
        let (drifts, content) = (placing.drifts, self.layer(&node.inner[0]).result());
        let body = quote!(#[inline] |__r| #content);
        Fallible(match &placing.inline {
            Some(Inline { slot, len, .. }) => {
                let len = len.length();
                quote!(__rt::read_inline(__r, (#slot, #len), #offset, #text, #drifts, #body))
            }
            None if placing.back => quote!({
                let __n = __rt::backwards(__r, #offset, #text)?;
                __rt::read_at(__r, __n, #text, #drifts, #body)
            }),
            None => quote!(__rt::read_at(__r, #offset, #text, #drifts, #body)),
        })
    }

    pub(super) fn at(
        &self,
        node: &Node,
        offset: &Amount,
        null: Option<&Amount>,
        placing: &Placing,
    ) -> Step {
        let Some(most) = &placing.from_end else {
            let (number, text) = (offset.to_token_stream(), offset.code.text());
            return unless_null(self.target(node, &number, &text, placing), &number, null, placing);
        };
        let (least, content) = (offset.length(), self.layer(&node.inner[0]).result());
        Fallible(match most.as_ref().map(Amount::length) {
            Some(most) => {
                quote!(__rt::search_from_end(__r, #least..=#most, #[inline] |__r| #content))
            }
            None => quote!(__rt::read_from_end(__r, #least, #[inline] |__r| #content)),
        })
    }

    pub(super) fn pointer(&self, node: &Node, pointer: &Pointer) -> Step {
        let Pointer { prefix, base, null, placing, .. } = pointer;
        if let Some(links) = common::links(pointer) {
            let (list, link) = (&node.inner[0], pointer.offset_type());
            let list = list.outer().last().unwrap_or(list);
            let (ty, item) = (&list.ty, self.list_item(list));
            let read = quote_spanned!(expr::located(link)=>
                __rt::read_chain::<_, #link, #ty>(__r, #links, #[inline] |__r| #item));
            return Fallible(read).after(&common::before_list(&self.field.node, list));
        }
        let numbers = prefix.iter().map(|(name, ty)| match *name {
            "offset" => {
                let slot = placing.inline.iter().map(|_| quote!(__r.position().wrapping_sub(__rt::input_origin(__r)) as __rt::i64));
                quote_spanned!(expr::located(ty)=> #(let __slot = #slot;)*
                    let __offset = __rt::read_offset::<#ty, _>(__r, __e, #name)?;)
            }
            _ => quote_spanned!(expr::located(ty)=> let __beside = __rt::read_prefix::<#ty, _>(__r, __e, #name)?;),
        });
        let base = base.iter();
        let target = self.target(node, &quote!(__offset #(.plus(#base))*), "offset", placing);
        unless_null(target, &quote!(__offset), null.as_ref(), placing).after(&numbers.collect())
    }

    pub(super) fn pooled(
        &self,
        node: &Node,
        Pooled { offset, null, pool, placing, .. }: &Pooled,
    ) -> Step {
        let (text, content) = (offset.code.text(), any_input(self.layer(&node.inner[0]).result()));
        let read = quote_spanned!(expr::located(&pool.source)=>
            __rt::read_pooled(__r, &(#pool)[..], #offset, #text, #[inline] |__r| #content));
        self.noted(unless_null(Fallible(read), &offset.to_token_stream(), null.as_ref(), placing))
    }
}

fn unless_null(
    target: Step,
    offset: &TokenStream,
    null: Option<&Amount>,
    placing: &Placing,
) -> Step {
    match (null, &placing.empty) {
        (Some(null), _) => optional(&quote!(#offset != #null), target),
        (_, Some(null)) => {
            let value = target.value();
            Direct(quote!(if #offset != #null { #value } else { __rt::Default::default() }))
        }
        _ => target,
    }
}

/// The same code for input of whatever lifetime, in place of `'de`.
fn any_input(code: TokenStream) -> TokenStream {
    let mut follows_quote = false;
    let rewrite = |token: TokenTree| {
        let is_quote = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut follows_quote, is_quote), token) {
            (true, TokenTree::Ident(name)) if name == "de" => Ident::new("_", name.span()).into(),
            (_, TokenTree::Group(group)) => {
                let mut inner = Group::new(group.delimiter(), any_input(group.stream()));
                inner.set_span(group.span());
                TokenTree::Group(inner)
            }
            (_, token) => token,
        }
    };
    code.into_iter().map(rewrite).collect()
}
