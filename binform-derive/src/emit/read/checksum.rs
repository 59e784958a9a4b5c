//! The code that verifies a checksum.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};

use crate::{
    emit::{Direction, common::local, digest, need},
    expr,
    model::{Digest, Layer, Record},
};

pub(super) fn verify(record: &Record, digest: &Digest) -> Option<TokenStream> {
    let field = &record.fields[digest.field];
    let (site, sum) = (&field.site, field.checksum.as_ref()?);
    let (own, stored) = (local("own", digest.field), local("stored", digest.field));
    let (algorithm, parts) = (&sum.algorithm, digest::parts(digest));
    let condition = sum.verify.as_ref().map_or(quote!(true), ToTokens::to_token_stream);
    let (span, [named, running]) = (expr::located(&algorithm.source), digest::locals(sum));
    let ty = &field.node.outer().find(|node| matches!(node.layer, Layer::Hole))?.ty;
    let holds = need::sum(ty, &named, Direction::Read);
    let check = if sum.is_of_origin {
        let start = digest::start(sum);
        quote_spanned! {span=>
            __rt::expect_origin_sum(__r, &#own, __e, |__x, __e| __rt::blame(#site, __x.place(), ||
                match &(#algorithm) { #named => { #holds #start __rt::verify_origin_sum::<_, #ty>(#running, __x) } }
            ), #condition)
        }
    } else {
        let (has_prefix, verify) = (!sum.prefix.is_empty(), sum.verify.as_ref());
        let decide = verify.map(|_| quote!(let __verifies: __rt::bool = #condition;));
        let spare = verify
            .filter(|_| has_prefix)
            .map(|_| quote!(__rt::Running::spare_prefix(&mut #running, __r, __verifies);));
        let start = digest::start_with(sum, spare);
        let note = has_prefix.then(|| quote!(__rt::Running::note_prefix(&#running, __r);));
        let skip = verify.map(|_| {
            quote!(if !__verifies {
                return __rt::Ok(());
            })
        });
        let (rest, stored) = (quote!(__r, #parts, &#own), quote!(__n, __x));
        let [finish, compare] = [
            quote_spanned!(named.span()=> __rt::Running::of_input(#running, #rest)),
            quote_spanned!(named.span()=> __rt::verify_checksum::<_, #ty>(#named, #stored)),
        ];
        quote_spanned! {span=>
            match &(#algorithm) { #named => {
                #holds #decide #start #note #skip
                let __n = #finish?;
                #compare
            } }
        }
    };
    Some(quote! {
        if let __rt::Some((ref __x, __e)) = #stored {
            __rt::blame(#site, #own.start, #[inline] || #check)?;
        }
    })
}
