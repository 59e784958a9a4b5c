//! The code that writes the layers that say whether a value is there, and the room around it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{
    layer::{Writing, differs},
    verify::verifying,
};
use crate::{
    emit::common::{
        self, Step,
        Step::{Direct, Fallible},
        local,
    },
    expr::{self, Code},
    model::{Condition, Gap, Node, Presence},
};

impl Writing<'_> {
    pub(super) fn when(&self, node: &Node, condition: &Code, default: &Code) -> Step {
        let (content, text, differs) =
            (self.layer(&node.inner[0]).value(), condition.text(), differs(node, default));
        let is_stored = self.field.auto.is_none() && self.field.checksum.is_none();
        let absent = is_stored
            .then(|| verifying(&quote!(__rt::agree_present(false, #differs, #text, "")?;)));
        Direct(quote!(if #condition { #content } else { #absent }))
    }

    pub(super) fn optional(&self, node: &Node, presence: &Presence) -> Step {
        let content = self.layer(&node.inner[0]);
        let before = match presence {
            Presence::Trailing => {
                let content = content.result();
                return Fallible(
                    quote!(__rt::write_trailing(__v, __w, #[inline] |__v, __w| #content)),
                );
            }
            Presence::When(_) if self.waits(node) => TokenStream::new(),
            Presence::When(condition) => verifying(&self.agree_present(&condition.code)),
            Presence::Ahead(_) => quote!(__rt::note_trial(__w);),
            Presence::Prefix(flag) => {
                quote_spanned!(expr::located(flag)=>
                    __rt::write_prefix::<#flag>(__w, __e, __v.is_some() as __rt::u64, "flag")?;)
            }
            Presence::Always if self.field.checksum.is_some() => return content,
            Presence::Always => quote!(__rt::agree_stored(__v.is_some())?;),
        };
        let content = content.value();
        match presence {
            Presence::When(Condition { code, .. }) if self.field.checksum.is_some() => {
                Direct(quote!({ #before if #code { #content } }))
            }
            _ => Direct(quote!({ #before if let __rt::Some(__v) = __v { #content } })),
        }
    }

    pub(super) fn hole(&self, node: &Node) -> Step {
        let auto = self.record.plan.autos.iter().find(|auto| auto.field == self.index);
        let is_known = self.record.plan.filled_after(self.index).is_none();
        if auto.is_some() && (is_known || self.record.is_holder(self.index)) {
            return self.layer(&node.inner[0]);
        }
        let (hole, span) = (local("h", self.index), expr::located(&node.ty));
        if auto.is_some() && self.record.in_bit_stream {
            return crate::emit::bit_stream::layer::hole(node, &hole);
        }
        let stored = node.all().last().map(|stored| &stored.ty);
        Direct(if auto.is_some_and(|auto| auto.may_grow) {
            let width = super::record::width(self.record, self.index);
            quote_spanned!(span=> { #hole = __rt::Some(__rt::open_size::<#stored>(__w, __e, #width)?); })
        } else {
            quote_spanned!(span=> { #hole = __rt::open_hole::<#stored>(__w, __e)?; })
        })
    }
}

pub(super) fn gap_arguments(Gap { amount, aligns, fill, .. }: &Gap) -> TokenStream {
    let fill = fill.as_ref().map_or(quote!(0), |fill| quote!(#fill));
    if expr::literal(&amount.code.source).is_some_and(|value| value >= 0) {
        let amount = amount.length();
        return quote!(#amount, #fill);
    }
    let (text, neutral) = (amount.code.text(), u64::from(*aligns));
    quote!(__rt::amount(__w, #amount, #text, #neutral)?, #fill)
}

pub(super) fn gaps(gaps: &[Gap]) -> TokenStream {
    let gap = |gap: &Gap| {
        let (function, arguments) =
            (if gap.aligns { quote!(pad_to_boundary) } else { quote!(pad) }, gap_arguments(gap));
        let pad = common::run(&quote!(__rt::#function(__w, __n, __fill)));
        quote!({ let (__n, __fill) = (#arguments); #pad })
    };
    gaps.iter().map(gap).collect()
}
