//! The code that verifies a checksum.

use proc_macro2::TokenStream;
use quote::quote_spanned;

use crate::{
    emit::common::{self, local},
    expr,
    model::{Digest, Record},
};

pub(super) fn verify(record: &Record, digest: &Digest) -> Option<TokenStream> {
    let field = &record.fields[digest.field];
    let (own, stored) = (local("own", digest.field), local("stored", digest.field));
    let (site, algorithm, parts) =
        (&field.site, &field.checksum.as_ref()?.algorithm, common::digest_parts(digest));
    Some(quote_spanned! {expr::located(&algorithm.source)=>
        if let __rt::Some(__x) = &#stored {
            __rt::blame(#site, #own.start, #[inline] || {
                match &(#algorithm) { __a =>
                    __rt::verify_checksum(__a, __rt::digest_input(__r, __a, #parts, &#own)?, __x) }
            })?;
        }
    })
}
