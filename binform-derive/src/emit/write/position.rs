//! The code that writes the layers that say whether a value is there, and where.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{
    layer::{Writing, differs},
    slot,
    verify::verifying,
};
use crate::{
    emit::common::{
        self, Step,
        Step::{Direct, Fallible},
        local,
    },
    expr::{self, Amount, Code},
    model::{Condition, Gap, Layer, Node, Presence},
    ty::{self},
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

    pub(super) fn at(&self, node: &Node, offset: &Amount, null: Option<&Amount>) -> Step {
        let is_plain = |node: &&Node| match node.layer {
            Layer::At { .. } | Layer::Transform(_) | Layer::Codec(_) => false,
            Layer::SizePrefix(_) => node.inner[0].unit_width().is_some(),
            _ => ty::is_builtin(&node.ty) && !self.record.is_gauged(node),
        };
        let solve = |actual: TokenStream| slot::solve(self.record, offset, false, &actual);
        // What is inside may count from the offset, as a size does from a boundary.
        let var = offset.solves.map(|var| self.record.var(var));
        let is_needed =
            var.is_some_and(|var| node.inner[0].all().iter().any(|own| own.layer.uses(var)));
        let first = solve(quote!(__n)).filter(|_| is_needed).into_iter();
        let body = self
            .layer(&node.inner[0])
            .after(&quote!(#(let __n = __rt::offset_here(__w); #first)*))
            .result();
        let (function, body) = match node.inner[0].all().iter().all(is_plain) {
            true => (quote!(write_plain_at), quote!(#[inline] |__w| #body)),
            false => (quote!(write_at), quote!(&mut |__w| #body)),
        };
        // Arithmetic goes in closures, since an unoptimised frame holds every step of it, and this
        // frame is on the stack once for each link of a list.
        let apart = |code: TokenStream| common::tried(&quote!(__rt::scope(#[inline] || { #code })));
        let (text, target) = (offset.code.text(), apart(target(node, offset, null)));
        let placed = common::tried(&quote!(__rt::#function(__w, __target, #body)));
        let solved = offset.solves.map(|_| {
            let solve = solve(quote!(__rt::Num::of(&__n)));
            let agree = verifying(&quote!(__rt::agree_offset(#offset, __n, #text)?;));
            let solved = apart(quote!(#solve #agree __rt::Ok(())));
            quote!(if let __rt::Some(__n) = __n { #solved })
        });
        let present = quote!(let __target = &#target; let __n = #placed; #solved);
        let Some(null) = null else { return Direct(quote!({ #present })) };
        let absent = solve(quote!(#null));
        let agree = verifying(&quote!(__rt::agree_null(#offset, #null, __v.is_some(), #text)?;));
        let end = apart(quote!(if __v.is_none() { #absent } #agree __rt::Ok(())));
        Direct(quote!({ if let __rt::Some(__v) = __v { #present } #end }))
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

/// A `Result` with the runtime's `Target` for an `At` layer.
pub(super) fn target(node: &Node, offset: &Amount, null: Option<&Amount>) -> TokenStream {
    let text = offset.code.text();
    let Some(line) = node.layer.line().map(|line| &line.tokens) else {
        return quote!(__rt::Ok(__rt::Target::At(#offset, #text)));
    };
    let alignment = match &node.inner[0].layer {
        Layer::Padding { before, .. } if matches!(before[..], [Gap { aligns: true, .. }]) => {
            gap_arguments(&before[0])
        }
        _ => quote!(1, 0),
    };
    let null = null.map_or(quote!(__rt::Num(__rt::None)), |null| quote!(#null));
    quote! {
        let (__n, __fill) = (#alignment);
        __rt::Ok(__rt::Target::Next { boundary: __n, fill: __fill, line: #line, null: #null })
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
