//! The code that writes each layer. It finds the layer's value in `__v`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::verify::verifying;
use crate::{
    emit::{
        Direction,
        common::{
            self, Step,
            Step::{Direct, Fallible},
            local,
        },
    },
    expr::{self, Amount, Code, field_local},
    model::{Condition, Extent, Field, Gap, Layer, Node, Presence, Record},
    ty::{self, Kind},
};

pub(super) struct Writing<'a> {
    pub record: &'a Record,
    pub index: usize,
    pub field: &'a Field,
}

impl<'a> Writing<'a> {
    pub fn new(record: &'a Record, index: usize) -> Self {
        Self { record, index, field: &record.fields[index] }
    }

    pub fn layer(&self, node: &Node) -> Step {
        let inner = || self.layer(&node.inner[0]);
        match &node.layer {
            Layer::Endian(order) => inner().after(&quote!(let __e = #order;)),
            Layer::Versioned { condition, .. } => {
                let content = inner().value();
                Direct(quote!(if #condition { #content }))
            }
            Layer::When { condition, default } => self.when(node, &condition.code, default),
            Layer::Optional(presence) => self.optional(node, presence),
            Layer::At { offset, null } => self.at(node, offset, null.as_ref()),
            Layer::Padding { before, after } => {
                let (before, after, content) = (gaps(before), gaps(after), inner().value());
                Fallible(quote!({ #before __rt::write_here(__w,
                        #[inline] |__w| { #content; #after __rt::Ok(()) }) }))
            }
            Layer::Mark => {
                let (mark, content) = (local("m", self.index), inner().value());
                Direct(quote!({ let __s = __w.position(); #content; #mark = __s..__w.position(); }))
            }
            Layer::Magic(value) => inner().after(&magic(value)),
            Layer::Check(_) if self.waits(node) => inner(),
            Layer::Check(checks) => inner().after(&verifying(&self.checks(checks))),
            Layer::Hole => self.hole(node),
            Layer::Size { size, pad } => self.window(node, size, pad.as_ref()),
            Layer::SizePrefix(prefix) => self.size_prefixed(node, prefix),
            Layer::Transform(transform) => {
                let body = self.repeatable(node);
                Fallible(quote_spanned!(expr::located(&transform.source)=>
                        __rt::write_transformed(__w, __rt::identity(__v), &(#transform), #body)))
            }
            Layer::Wire
                if self.field.bits.is_some()
                    || node.inner[0].is_plain() && is_number(&node.inner[0].ty) =>
            {
                inner().after(&to_wire(node))
            }
            Layer::Wire => {
                let body = self.closure(node);
                Fallible(quote!(__rt::with_temporaries(__w, true, #body))).after(&to_wire(node))
            }
            Layer::Boxed => {
                let body = self.closure(node);
                Fallible(quote!({ let __v = &**__v; __rt::write_nested(__w, #body) }))
            }
            Layer::List(extent) => {
                self.list(node, extent).after(&common::hoist_codecs(&self.field.node, node))
            }
            Layer::Array => {
                let item = inner().result();
                Fallible(quote_spanned!(expr::located(&node.ty)=>
                    __rt::write_array(__v, __w, #[inline] |__v, __w| #item)))
                .after(&common::hoist_codecs(&self.field.node, node))
            }
            Layer::Entry => {
                let [key, value] = [0, 1].map(|half| self.layer(&node.inner[half]).result());
                Fallible(quote!({
                    __rt::write_field(__w, "key", #[inline] |__w| { let __v = __v.0; #key })?;
                    __rt::write_field(__w, "value", #[inline] |__w| { let __v = __v.1; #value })
                }))
            }
            _ => self.item(node),
        }
    }

    fn item(&self, node: &Node) -> Step {
        let (ty, span) = (&node.ty, expr::located(&node.ty));
        match &node.layer {
            Layer::Sequence { extent, encoding } => {
                sequence(ty, extent, encoding.as_ref()).after(&self.count(extent, &length(node)))
            }
            Layer::Fill(extent) => {
                let end = common::end(extent);
                Fallible(quote_spanned!(span=>
                        <#ty as __rt::WriteFill>::write_fill(__v, __w, __e, #end)))
            }
            Layer::Value { args, tag } => {
                let named = common::arguments(ty, args.as_deref(), Direction::Write);
                match (tag, args) {
                    (Some(tag), _) => Fallible(quote_spanned!(span=>
                        <#ty as __rt::WriteVariant>::__write_variant(__v, __w, __e, false, #named)))
                    .after(&self.agree_tag(ty, tag)),
                    (None, Some(_)) => Fallible(quote_spanned!(span=>
                        <#ty as __rt::BinWriteWith>::__write_with(__v, __w, __e, #named))),
                    (None, None) => Fallible(quote_spanned!(span=>
                        <#ty as __rt::BinWrite>::__write(__v, __w, __e))),
                }
            }
            Layer::Codec(code) => {
                let codec = common::codec(&self.field.node, node, code);
                Fallible(quote_spanned!(expr::located(&code.source)=>
                        __rt::write_codec::<#ty>(__v, __w, __e, #codec)))
            }
            Layer::Bits(width) => {
                Fallible(quote_spanned!(span=> <#ty as __rt::ToBits>::to_bits(__v, #width)))
            }
            _ => Direct(quote!(())),
        }
    }

    /// A closure that writes what is inside `node`.
    pub fn closure(&self, node: &Node) -> TokenStream {
        let result = self.layer(&node.inner[0]).result();
        quote!(#[inline] |__w| #result)
    }

    /// The same for a layer that may run it more than once.
    fn repeatable(&self, node: &Node) -> TokenStream {
        let result = self.layer(&node.inner[0]).result();
        quote!(&mut |__w| #result)
    }

    fn when(&self, node: &Node, condition: &Code, default: &Code) -> Step {
        let (content, text, differs) =
            (self.layer(&node.inner[0]).value(), condition.text(), differs(node, default));
        let is_stored = self.field.auto.is_none() && self.field.checksum.is_none();
        let absent = is_stored
            .then(|| verifying(&quote!(__rt::agree_present(false, #differs, #text, "")?;)));
        Direct(quote!(if #condition { #content } else { #absent }))
    }

    fn optional(&self, node: &Node, presence: &Presence) -> Step {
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

    fn at(&self, node: &Node, offset: &Amount, null: Option<&Amount>) -> Step {
        let (body, text) = (self.repeatable(node), offset.code.text());
        let present = match offset.solves {
            None => quote!(__rt::write_at(__w, __rt::Target::At(#offset, #text), #body)?;),
            Some(auto) => {
                let line = offset.line(auto);
                let target = match &node.inner[0].layer {
                    Layer::Padding { before, .. }
                        if matches!(before[..], [Gap { aligns: true, .. }]) =>
                    {
                        gap_arguments(&before[0])
                    }
                    _ => quote!(1, 0),
                };
                let solve = solve(offset, false, &quote!(__rt::Num::of(&__n)));
                let agree = verifying(&quote!(__rt::agree_offset(#offset, __n, #text)?;));
                quote! {
                    let __target = __rt::Target::Next(#target, #line);
                    if let __rt::Some(__n) = __rt::write_at(__w, __target, #body)? { #solve #agree }
                }
            }
        };
        let Some(null) = null else { return Direct(quote!({ #present })) };
        let absent = solve(offset, false, &quote!(#null));
        let agree = verifying(&quote!(__rt::agree_null(#offset, #null, __v.is_some(), #text)?;));
        Direct(quote!({ if let __rt::Some(__v) = __v { #present } else { #absent } #agree }))
    }

    fn hole(&self, node: &Node) -> Step {
        let auto = self.record.plan.autos.iter().find(|auto| auto.field == self.index);
        if auto.is_some_and(|auto| auto.filled_after.is_none()) {
            return self.layer(&node.inner[0]);
        }
        let (hole, may_grow) = (local("h", self.index), auto.is_some_and(|auto| auto.may_grow));
        let stored = node.all().last().map(|stored| &stored.ty);
        Direct(quote_spanned!(expr::located(&node.ty)=>
                { #hole = __rt::open_hole::<#stored>(__w, __e, #may_grow)?; }))
    }

    fn window(&self, node: &Node, size: &Amount, pad: Option<&Code>) -> Step {
        let (body, text, advice) = (self.closure(node), size.code.text(), self.amount_advice(size));
        let padding = pad.map_or(quote!(__rt::None), |pad| quote!(__rt::Some(#pad)));
        let close = quote!(__rt::close_window(__w, __content, #size, #padding, #text, #advice)?;);
        let known =
            quote!(let __content = __rt::write_window(__w, __rt::Some(#size), #body)?; #close);
        Direct(match size.solves.map(|auto| self.record.plan.filled_after(auto)) {
            None => quote!({ #known }),
            Some(None) => quote!(if !__rt::pass_measured(__w, #size)? { #known }),
            Some(Some(_)) => {
                let solve = solve(size, pad.is_some(), &quote!(__rt::Num::of(&__content.len)));
                quote!({ let __content = __rt::write_window(__w, __rt::None, #body)?;
                    #solve #close })
            }
        })
    }

    fn size_prefixed(&self, node: &Node, prefix: &syn::Type) -> Step {
        let (content, span) = (&node.inner[0], expr::located(prefix));
        let Some(width) = unit_width(content) else {
            let body = self.closure(node);
            return Fallible(quote_spanned!(span=>
                __rt::write_size_prefixed::<#prefix>(__w, __e, #body)));
        };
        // The size is known beforehand, so it needs neither a hole nor a window.
        let count = length(content);
        let size = common::run(&quote_spanned!(span=>
            __rt::write_prefix::<#prefix>(__w, __e, __n.saturating_mul(#width), "size")));
        sequence(&content.ty, &Extent::Prefix(prefix.clone()), None)
            .after(&quote!(let __n = #count; #size))
    }

    fn list(&self, node: &Node, extent: &Extent) -> Step {
        let (items, item, item_ty) =
            (common::items(node), self.layer(&node.inner[0]).result(), &node.inner[0].ty);
        match extent {
            Extent::WhileValid(_) => {
                Fallible(quote!(__rt::write_while_valid(#items, __w, #[inline] |__v, __w| #item)))
            }
            Extent::Until(is_last) => {
                let look_into = expr::has_member(&is_last.source);
                Fallible(quote!(__rt::write_until::<#item_ty>(#items, __w, #is_last, #look_into,
                    #[inline] |__v, __w| #item)))
            }
            Extent::Terminator(value) => Fallible(
                quote!(__rt::write_terminated::<#item_ty>(#items, __w, &(#value), #[inline] |__v,
                    __w| #item)),
            ),
            _ => {
                let end = common::end(extent);
                Fallible(quote!(__rt::write_list(#items, __w, #end, #[inline] |__v, __w| #item)))
                    .after(&self.count(extent, &length(node)))
            }
        }
    }

    /// Puts the `length` in `__n`, and writes or verifies it, if the extent has one.
    fn count(&self, extent: &Extent, length: &TokenStream) -> TokenStream {
        match extent {
            Extent::Prefix(prefix) => {
                quote_spanned!(expr::located(prefix)=> let __n = #length;
                    __rt::write_prefix::<#prefix>(__w, __e, __n, "length")?;)
            }
            Extent::Count(count) => {
                let (text, advice) = (count.code.text(), self.amount_advice(count));
                let agree =
                    common::run(&quote!(__rt::agree(__w, #count, __n, "item", #text, #advice)));
                quote!(let __n = #length; #agree)
            }
            _ => TokenStream::new(),
        }
    }
}

pub(super) fn magic(value: &Code) -> TokenStream {
    common::run(
        &quote_spanned!(expr::located(&value.source)=> __rt::write_magic(__w, __e, &(#value))),
    )
}

/// Writes a string or list, without the prefix that its extent may have.
fn sequence(ty: &syn::Type, extent: &Extent, encoding: Option<&(Code, bool)>) -> Step {
    let (end, encoding) = (common::end(extent), common::encoding(encoding));
    Fallible(quote_spanned!(expr::located(ty)=>
        <#ty as __rt::WriteSequence>::__write_seq(__v, __w, __e, #end, #encoding)))
}

/// The bytes in each item, if this is UTF-8 text or a list of plain numbers that fills its window.
fn unit_width(node: &Node) -> Option<u64> {
    match (&node.layer, ty::kind(&node.ty)) {
        (Layer::Sequence { extent: Extent::Rest, encoding: None }, Kind::Text { .. }) => Some(1),
        (Layer::Fill(Extent::Rest), Kind::List(item)) => {
            ty::plain_len(item).filter(|&len| len > 0).map(|len| len as u64)
        }
        _ => None,
    }
}

pub(super) fn is_number(ty: &syn::Type) -> bool {
    matches!(ty::kind(ty), Kind::Integer(..) | Kind::Float(_) | Kind::Bool | Kind::Wire { .. })
}

/// Makes `amount` equal the `Num` `actual`, or with `at_least` no less, if it solves a field.
pub(super) fn solve(amount: &Amount, at_least: bool, actual: &TokenStream) -> Option<TokenStream> {
    let auto = amount.solves?;
    let (cell, line) = (field_local(auto), amount.line(auto)?);
    let method = if at_least { quote!(cover) } else { quote!(solve) };
    Some(quote_spanned!(expr::located(&amount.code.source)=>
            { let __line = #line; #cell.#method(__line, #actual)?; }))
}

/// The number of items or code units in `__v`, as a `u64`.
pub(super) fn length(node: &Node) -> TokenStream {
    let ty = &node.ty;
    let count = |encoding: TokenStream| {
        common::tried(&quote_spanned!(expr::located(ty)=>
            <#ty as __rt::WriteSequence>::__count(__v, #encoding)))
    };
    match &node.layer {
        Layer::Sequence { encoding, .. } => count(common::encoding(encoding.as_ref())),
        Layer::Fill(_) => count(common::encoding(None)),
        _ => {
            let items = common::items(node);
            quote!((#items.len() as __rt::u64))
        }
    }
}

/// Whether `__v` differs from the value that it has when absent.
pub(super) fn differs(node: &Node, default: &Code) -> TokenStream {
    let ty = &node.ty;
    quote_spanned!(expr::located(&default.source)=> <#ty as __rt::PartialEq>::ne(__v, &(#default)))
}

/// Rebinds `__v` to its value in the wire type.
pub(super) fn to_wire(node: &Node) -> TokenStream {
    let ty = &node.ty;
    let value = quote_spanned!(expr::located(ty)=> <#ty as __rt::Clone>::clone(__v));
    let converted = common::convert(&value, ty, &node.inner[0].ty, &quote!(DoesNotFit));
    quote!(let __v = &#converted;)
}

fn gap_arguments(Gap { amount, aligns, fill }: &Gap) -> TokenStream {
    let fill = fill.as_ref().map_or(quote!(0), |fill| quote!(#fill));
    if expr::literal(&amount.code.source).is_some_and(|value| value >= 0) {
        let amount = amount.length();
        return quote!(#amount, #fill);
    }
    let (text, neutral) = (amount.code.text(), u64::from(*aligns));
    quote!(__rt::amount(__w, #amount, #text, #neutral)?, #fill)
}

fn gaps(gaps: &[Gap]) -> TokenStream {
    let gap = |gap: &Gap| {
        let (function, arguments) =
            (if gap.aligns { quote!(pad_to_boundary) } else { quote!(pad) }, gap_arguments(gap));
        let pad = common::run(&quote!(__rt::#function(__w, __n, __fill)));
        quote!({ let (__n, __fill) = (#arguments); #pad })
    };
    gaps.iter().map(gap).collect()
}
