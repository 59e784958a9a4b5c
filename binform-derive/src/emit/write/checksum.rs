//! The code that fills in a checksum.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{
    Owner,
    record::{filler, hole_of},
};
use crate::{
    emit::common::{self, local},
    expr::{self, field_local},
    model::Digest,
};

pub(super) fn checksum(owner @ (_, record): Owner<'_>, digest: &Digest) -> Option<TokenStream> {
    let (field, node) = (&record.fields[digest.field], hole_of(record, digest.field)?);
    let (algorithm, parts) = (&field.checksum.as_ref()?.algorithm, common::digest_parts(digest));
    let (hole, site, ty) = (local("h", digest.field), &field.site, &node.ty);
    let value = quote_spanned!(expr::located(&algorithm.source)=>
        __rt::digest_output(__w, &(#algorithm), #parts, #hole));
    Some(if node.inner[0].is_plain() && super::layer::is_number(ty) {
        let held = field_local(digest.field);
        let is_bare = crate::ty::display(ty) == crate::ty::display(&field.node.ty);
        let held = if is_bare { quote!(__rt::Some(#held)) } else { quote!(__rt::None) };
        quote!(__rt::fill_checksum::<#ty>(__w, #hole, #site, #held, #[inline] |__w| #value)?;)
    } else {
        let write = filler(owner, digest.field, node, &quote!(&#value?));
        quote!(__rt::note_converted(__w); __rt::fill_hole(__w, #hole, __rt::Some(#site), #write)?;)
    })
}
