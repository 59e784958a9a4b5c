//! The code that refuses a value which would not read back.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::layer::Writing;
use crate::{
    emit::common,
    expr::{self, Amount, Code, Place, field_local},
    model::{Check, Condition, Layer, Node, Presence, TagFrom},
};

impl Writing<'_> {
    /// Whether this layer's verification is left to `deferred`.
    pub(super) fn waits(&self, node: &Node) -> bool {
        self.record.plan.deferred[self.index].is_some()
            && self.field.verifiers().iter().any(|other| std::ptr::eq(*other, node))
    }

    /// The verification that had to wait for a size or offset.
    pub fn deferred(&self, node: &Node) -> TokenStream {
        let inner =
            || node.inner.first().filter(|_| !node.repeats()).map(|inner| self.deferred(inner));
        match &node.layer {
            Layer::Versioned { condition, .. }
            | Layer::When { condition: Condition { code: condition, .. }, .. } => {
                let inner = inner();
                quote!(if #condition { #inner })
            }
            Layer::Check(checks) => {
                [self.checks(checks), inner().unwrap_or_default()].into_iter().collect()
            }
            Layer::Optional(Presence::When(condition)) => self.agree_present(&condition.code),
            layer if layer.is_option() => TokenStream::new(),
            _ => inner().unwrap_or_default(),
        }
    }

    pub(super) fn checks(&self, checks: &[Check]) -> TokenStream {
        let (own, checks) = (field_local(self.index), common::checks(checks));
        quote!({ let #own = __v; #checks })
    }

    /// What to do about a disagreement with an expression that names these places.
    fn advice(&self, places: &[&Place]) -> String {
        let is_auto = |place: &&&Place| self.record.vars.iter().any(|var| var.id == place.var);
        match (places.iter().find(is_auto), places) {
            (Some(Place { var, name, .. }), _) if self.record.computation(*var).is_some() => {
                format!("; `{name}` is computed by its `#[auto]`")
            }
            (Some(Place { name, .. }), _) => {
                format!("; `{name}` is `#[auto]`, so all the fields that name it must agree")
            }
            (None, [only]) => format!("; mark `{}` with `#[auto]` to have it filled in", only.name),
            (None, _) => String::new(),
        }
    }

    pub(super) fn amount_advice(&self, amount: &Amount) -> String {
        self.advice(&amount.lines.iter().map(|line| &line.place).collect::<Vec<_>>())
    }

    pub(super) fn agree_present(&self, condition: &Code) -> TokenStream {
        let flag = self
            .field
            .node
            .all()
            .into_iter()
            .filter_map(|node| node.layer.condition())
            .find_map(|when| when.flag.as_ref());
        let (text, advice) =
            (condition.text(), self.advice(flag.map(|flag| &flag.place).as_slice()));
        // A checksum is filled in whatever it holds, `None` too.
        let filled = self.field.checksum.is_some().then(|| quote!(|| __x));
        let agree =
            common::run(&quote!(__rt::agree_present(__x, __v.is_some() #filled, #text, #advice)));
        quote!({ let __x = #condition; #agree })
    }

    pub(super) fn agree_tag(&self, ty: &syn::Type, tag: &TagFrom) -> TokenStream {
        let (stated, text, advice) = (
            common::stated_tag(tag, crate::emit::Direction::Write),
            tag.value.text(),
            self.amount_advice(&tag.amount),
        );
        let [printed_stated, printed_own] =
            [quote!(__stated), quote!(__own)].map(|name| common::printed(&name));
        let own = crate::errors::call(ty, &quote!(WriteVariant), "variant_tag", quote!(__v));
        let tag_type = crate::errors::member(ty, &quote!(WriteVariant), "Tag");
        verifying(&quote_spanned! {expr::located(ty)=>
            let __own = #own?;
            let __stated: #tag_type = #stated;
            if __stated != __own {
                return __rt::Err(__rt::wrong_tag(#printed_stated, #printed_own, #text, #advice));
            }
        })
    }
}

pub(super) fn verifying(statements: &TokenStream) -> TokenStream {
    quote!(if __rt::verifies(__w) { #statements })
}
