//! The code that fills in a checksum.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{
    Owner,
    layer::Writing,
    record::{filler, hole_of},
};
use crate::{
    emit::{
        Direction,
        common::{Step, local},
        digest, need,
    },
    expr::{self, field_local},
    model::{Digest, Layer, Node},
    ty::{self, Kind},
};

pub(super) fn checksum(owner @ (_, record): Owner<'_>, digest: &Digest) -> Option<TokenStream> {
    let (field, node) = (&record.fields[digest.field], hole_of(record, digest.field)?);
    let (sum, hole, site, ty) =
        (field.checksum.as_ref()?, local("h", digest.field), &field.site, &node.ty);
    let (algorithm, start, own) = (&sum.algorithm, digest::start(sum), field_local(digest.field));
    let parts =
        if sum.is_of_origin { quote!(&[__rt::Part::Inline(__n)]) } else { digest::parts(digest) };
    let [named, running] = digest::locals(sum);
    let holds = need::sum(ty, &named, Direction::Write);
    let rest = quote!(__w, #parts, #hole);
    let finish = quote_spanned!(running.span()=> __rt::Running::of_output::<#ty>(#running, #rest));
    let value = quote_spanned!(expr::located(&algorithm.source)=> match &(#algorithm) { #named => {
        let __e = __rt::order_of(#hole);
        #holds #start
        let __x = #finish;
        __x
    } });
    let is_own = |held: &syn::Type| ty::display(held) == ty::display(ty);
    let held = match ty::kind(&field.node.ty) {
        _ if sum.is_of_origin => quote!(__rt::None),
        _ if is_own(&field.node.ty) => quote!(__rt::Some(#own)),
        Kind::Option(inner) if is_own(inner) => quote!(#own.as_ref()),
        _ => quote!(__rt::None),
    };
    let fill = if node.inner[0].is_plain() && super::layer::is_number(ty) {
        quote!(__rt::fill_checksum::<#ty>(__w, #hole, #site, #held, #[inline] |__w| #value))
    } else {
        let value = quote!(&(&__rt::Spelling::<#ty>(#held)).__respell((#value)?));
        let write = filler(owner, digest.field, node, &value);
        quote!({ __rt::note_converted(__w); __rt::fill_hole(__w, #hole, __rt::Some(#site), #write) })
    };
    Some(match sum.is_of_origin {
        true => quote!(__rt::defer_origin_sum(__w, #hole, #site, |__w, __n, #hole| #fill)?;),
        false => quote!((#fill)?;),
    })
}

impl Writing<'_> {
    pub(super) fn decoded(&self, node: &Node) -> Step {
        let (plaintext, body) = (local("plain", self.index), self.closure(node));
        let transforms = node.outer().filter_map(|node| match &node.layer {
            Layer::Transform(code) => {
                let transform = need::value("transform", code);
                Some(quote!(__rt::as_transform(#transform)))
            }
            _ => None,
        });
        Step::Fallible(quote!(__rt::write_decoded(__w, #plaintext, &[#(#transforms),*], #body)))
    }
}
