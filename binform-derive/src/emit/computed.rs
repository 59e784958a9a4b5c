//! The code for `#[auto(n = value)]`, in both directions.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{
    common::{self, local},
    need,
};
use crate::{
    expr::{self, Place, field_local},
    model::{Computed, Field, Layer, Record},
};

/// The value, as the type of the `__x` that a reference is bound to.
fn value(Computed { value, is_number, place, .. }: &Computed) -> TokenStream {
    let (span, name) = (expr::located(&value.source), &place.name);
    let method = syn::Ident::new("__value_for", crate::errors::ends(&value.source).0);
    let converted = match is_number {
        true => {
            let held = borrowed(place, quote!(*__x));
            quote_spanned!(span=> __rt::number_for(#held, #value, #name))
        }
        false => quote_spanned!(span=> match &(#value) {
            __y => (&&__rt::Operands(__x, __y)).#method(#name),
        }),
    };
    common::tried(&converted)
}

/// A reference to a value of the place's type, which is blamed if that is no integer.
fn borrowed(place: &Place, value: TokenStream) -> TokenStream {
    quote_spanned!(place.doubt.unwrap_or_else(Span::call_site)=> &(#value))
}

/// Statements that give the field's cell its value.
pub fn compute(computed @ Computed { place, is_optional, .. }: &Computed) -> TokenStream {
    let (cell, held, outer, value) =
        (field_local(place.field), &place.value, &place.outer, value(computed));
    let (pattern, new) = match is_optional {
        true => (quote!(__rt::Some(__x)), quote!(__rt::Some(__y))),
        false => (quote!(__x), quote!(__y)),
    };
    let differs = differs(computed);
    let asked = computed.is_number.then(|| need::number(place, &quote!(*__x)));
    quote!(match &#held {
        #pattern if !#cell.is_fixed => {
            #asked
            let __y = #value;
            #cell.is_stale |= #differs;
            #cell.value #outer = #new;
        }
        _ => {}
    })
}

/// Whether the `__x` that is held or read is not the `__y` that was computed.
fn differs(Computed { value, is_number, place, .. }: &Computed) -> TokenStream {
    match is_number {
        true => {
            let [held, computed] = [quote!(*__x), quote!(__y)].map(|own| borrowed(place, own));
            quote!(__rt::Num::of(#held) != __rt::Num::of(#computed))
        }
        false => quote_spanned!(expr::located(&value.source)=>
            (&&__rt::Operands(__x, &__y)).__differ()),
    }
}

/// Statements that fail unless the field, where it is stored, has its value.
pub fn verify(record: &Record, computed: &Computed, is_read: bool) -> TokenStream {
    let Computed { place, value: code, is_number, is_optional, verify } = computed;
    let field = &record.fields[place.field];
    let stored = field.node.outer().filter_map(|node| match &node.layer {
        Layer::Versioned { condition, .. } => Some(condition),
        Layer::When { condition, .. } => Some(&condition.code),
        _ => None,
    });
    let conditions = stored.chain(verify);
    let (site, start, held) = (&field.site, local("s", place.field), &place.value);
    let (name, text) = (&place.name, code.text());
    let pattern = if *is_optional { quote!(__rt::Some(__x)) } else { quote!(__x) };
    let check = if *is_number {
        let (asked, own) = (need::number(place, &quote!(*__x)), borrowed(place, quote!(*__x)));
        quote!(#asked __rt::agree_computed(__rt::Num::of(#own), #code, #name, #text, #is_read)?;)
    } else {
        let (value, differs) = (value(computed), differs(computed));
        let [found, wanted] = [quote!(*__x), quote!(__y)].map(|own| common::printed(&own));
        quote! {
            let __y = #value;
            if #differs {
                return __rt::Err(__rt::miscomputed(&#found, &#wanted, #name, #text, #is_read));
            }
        }
    };
    quote!(__rt::blame(#site, #start, #[inline] || {
        match &#held { #pattern if true #(&& (#conditions))* => { #check } _ => {} }
        __rt::Ok(())
    })?;)
}

/// Statements that fail unless reading would give an `auto` field that is skipped its value.
pub fn derivable(record: &Record, index: usize) -> Option<TokenStream> {
    let (field, held) = (&record.fields[index], field_local(index));
    let (code, Field { site, name, node, .. }) = (field.derivation()?, field);
    let (ty, text) = (&node.ty, code.text());
    let [found, wanted] = [quote!(*__x), quote!(__y)].map(|own| common::printed(&own));
    let differs = quote_spanned!(expr::located(ty)=> <#ty as __rt::PartialEq>::ne(__x, &__y));
    Some(quote!(if __rt::verifies(__w) {
        __rt::blame(#site, __w.position(), #[inline] || {
            let (__x, __y): (&#ty, #ty) = (&*#held, #code);
            if #differs {
                return __rt::Err(__rt::miscomputed(&#found, &#wanted, #name, #text, false));
            }
            __rt::Ok(())
        })?;
    }))
}
