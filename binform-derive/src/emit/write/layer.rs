//! The code that writes each layer. It finds the layer's value in `__v`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{Owner, verify::verifying};
use crate::{
    emit::{
        Direction,
        common::{
            self, Step,
            Step::{Direct, Fallible},
            local,
        },
        reread::Watched,
    },
    expr::{self, Amount, Code, field_local},
    model::{Condition, Container, Extent, Field, Gap, Layer, Node, Presence, Reason, Record},
    ty::{self, Kind},
};

#[derive(Clone, Copy)]
pub(super) struct Writing<'a> {
    pub container: &'a Container,
    pub record: &'a Record,
    pub index: usize,
    pub field: &'a Field,
}

impl<'a> Writing<'a> {
    pub fn new((container, record): Owner<'a>, index: usize) -> Self {
        Self { container, record, index, field: &record.fields[index] }
    }

    pub fn watched(&self, node: &Node, reason: Reason) -> Option<Watched<'a>> {
        Watched::find(self.container, self.record, self.index, node, reason)
    }

    pub fn layer(&self, node: &Node) -> Step {
        let inner = || self.layer(&node.inner[0]);
        match &node.layer {
            Layer::Endian(order) => inner().after(&quote!(let __e = #order;)),
            Layer::Versioned { condition, .. } => {
                let content = inner().value();
                Direct(quote!(if #condition { #content } else { __rt::note_stale(__w, true) }))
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
                        __rt::write_transformed(__w, &(#transform), #body)))
            }
            Layer::Wire => inner().after(&to_wire(node)),
            Layer::Boxed => {
                let body = self.closure(node);
                Fallible(quote!({ let __v = &**__v; __rt::write_nested(__w, #body) }))
            }
            Layer::List(extent) => self.list(node, extent).after(&self.before_list(node)),
            Layer::Array => {
                let item = self.list_item(node).result();
                Fallible(quote_spanned!(expr::located(&node.ty)=>
                    __rt::write_array(__v, __w, #[inline] |__v, __w| #item)))
                .after(&self.before_list(node))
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
    pub fn repeatable(&self, node: &Node) -> TokenStream {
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
        let is_plain = |node: &&Node| match node.layer {
            Layer::At { .. } | Layer::Transform(_) | Layer::Codec(_) => false,
            Layer::SizePrefix(_) => unit_width(&node.inner[0]).is_some(),
            _ => ty::is_builtin(&node.ty) && !self.record.is_gauged(node),
        };
        let (function, body) = match node.inner[0].all().iter().all(is_plain) {
            true => (quote!(write_plain_at), self.closure(node)),
            false => (quote!(write_at), self.repeatable(node)),
        };
        // Arithmetic goes in closures, since an unoptimised frame holds every step of it, and this
        // frame is on the stack once for each link of a list.
        let apart = |code: TokenStream| common::tried(&quote!(__rt::scope(#[inline] || { #code })));
        let (text, target) = (offset.code.text(), apart(target(node, offset, null)));
        let placed = common::tried(&quote!(__rt::#function(__w, __target, #body)));
        let solved = offset.solves.map(|_| {
            let solve = solve(offset, false, &quote!(__rt::Num::of(&__n)));
            let agree = verifying(&quote!(__rt::agree_offset(#offset, __n, #text)?;));
            let solved = apart(quote!(#solve #agree __rt::Ok(())));
            quote!(if let __rt::Some(__n) = __n { #solved })
        });
        let present = quote!(let __target = &#target; let __n = #placed; #solved);
        let Some(null) = null else { return Direct(quote!({ #present })) };
        let absent = solve(offset, false, &quote!(#null));
        let agree = verifying(&quote!(__rt::agree_null(#offset, #null, __v.is_some(), #text)?;));
        let end = apart(quote!(if __v.is_none() { #absent } #agree __rt::Ok(())));
        Direct(quote!({ if let __rt::Some(__v) = __v { #present } #end }))
    }

    fn hole(&self, node: &Node) -> Step {
        let auto = self.record.plan.autos.iter().find(|auto| auto.field == self.index);
        if auto.is_some_and(|auto| auto.filled_after.is_none()) {
            return self.layer(&node.inner[0]);
        }
        let (hole, span) = (local("h", self.index), expr::located(&node.ty));
        let stored = node.all().last().map(|stored| &stored.ty);
        Direct(if auto.is_some_and(|auto| auto.may_grow) {
            let width = super::record::width(self.record, self.index);
            quote_spanned!(span=> { #hole = __rt::Some(__rt::open_size::<#stored>(__w, __e, #width)?); })
        } else {
            quote_spanned!(span=> { #hole = __rt::open_hole::<#stored>(__w, __e)?; })
        })
    }

    fn window(&self, node: &Node, size: &Amount, pad: Option<&Code>) -> Step {
        let (text, advice) = (size.code.text(), self.amount_advice(size));
        let padding = pad.map_or(quote!(__rt::None), |pad| quote!(__rt::Some(#pad)));
        let close = common::run(
            &quote!(__rt::close_window(__w, __content, #size, #padding, #text, #advice)),
        );
        let (content, solve) = if self.record.is_gauged(node) {
            let (gauge, body) = (self.gauge(node), self.repeatable(node));
            (
                quote!({ let __n = __rt::window_size(#size); __rt::Gauge::write({ #gauge }, __w, __n, #body) }),
                None,
            )
        } else {
            let solve = solve(size, pad.is_some(), &quote!(__rt::Num::of(&__content.len)));
            let size = if solve.is_some() { quote!(__rt::None) } else { quote!(__rt::Some(#size)) };
            let body = self.closure(node);
            (quote!(__rt::write_window(__w, #size, #body)), solve)
        };
        let content = common::tried(&content);
        let watched = self.watched(&node.inner[0], Reason::Padded);
        let begin = watched.map(Watched::begin);
        let end = watched.map(|watched| {
            let read = watched.read_back(&quote!(__watch.0.view(__w, __rt::Some(__content.len))));
            quote!(if __watch.0.end_padded(__w, __content.len) { #read?; })
        });
        Direct(quote!({ #begin let __content = #content; #solve #close #end }))
    }

    /// The local that measures this window.
    pub fn gauge(&self, node: &Node) -> syn::Ident {
        let place = self.field.node.all().iter().position(|other| std::ptr::eq(*other, node));
        quote::format_ident!("__g{}_{}", self.index, place.unwrap_or(0))
    }

    /// Tells the gauges in a list that it begins, or that an item does.
    fn step_gauges(&self, list: &Node, is_item: bool) -> TokenStream {
        let nodes = list.all();
        let gauges =
            nodes.iter().filter(|node| self.record.is_gauged(node)).map(|node| self.gauge(node));
        quote!(#(#gauges.step(#is_item);)*)
    }

    pub fn before_list(&self, list: &Node) -> TokenStream {
        let mut code = common::hoist_codecs(&self.field.node, list);
        if common::is_outer(&self.field.node, list) {
            code.extend(self.step_gauges(list, false));
        }
        code
    }

    pub fn before_item(&self, list: &Node) -> TokenStream {
        self.step_gauges(list, true)
    }

    fn list_item(&self, list: &Node) -> Step {
        self.layer(&list.inner[0]).after(&self.before_item(list))
    }

    fn size_prefixed(&self, node: &Node, prefix: &syn::Type) -> Step {
        let (content, span) = (&node.inner[0], expr::located(prefix));
        let Some(width) = unit_width(content) else {
            let body = self.closure(node);
            let write = |width| quote_spanned!(span=> __rt::write_size_prefixed::<#prefix>(__w, __e, #width, #body));
            let is_fixed =
                matches!(ty::kind(prefix), Kind::Integer(..) | Kind::Wire { fixed: true });
            if is_fixed || !super::can_repeat(self.container, &node.all()) {
                return Fallible(write(quote!(&mut 0)));
            }
            let write = write(quote!(&mut __widths[0]));
            return Fallible(quote_spanned!(span=> __rt::with_widths(__w,
                <#prefix as __rt::BinWrite>::BYTE_LEN.is_none(), #[inline] |__w, __widths| #write)));
        };
        // The size is known beforehand, so it needs neither a hole nor a window.
        let count = length(content);
        let size = common::run(&quote_spanned!(span=>
            __rt::write_prefix::<#prefix>(__w, __e, __n.saturating_mul(#width), "size")));
        sequence(&content.ty, &Extent::Prefix(prefix.clone()), None)
            .after(&quote!(let __n = #count; #size))
    }

    /// A closure that writes an item, and says whether it `ends` the list, given its type.
    fn ending_item(&self, list: &Node, ends: impl Fn(&syn::Type) -> TokenStream) -> TokenStream {
        let (item, ty) = (self.list_item(list).value(), &list.inner[0].ty);
        let watched = self.watched(&list.inner[0], Reason::Ends);
        let (begin, held) = (watched.map(Watched::begin), ends(ty));
        let fresh = watched.map(|watched| {
            let read = watched.read_back(&quote!(__watch.0.view(__w, __rt::None)));
            let ends =
                ends(&if watched.watch.is_readable { watched.elided(ty) } else { ty.clone() });
            quote!(if __watch.0.end(__w) { if let __rt::Some(__v) = &#read? { return #ends; } })
        });
        quote!(#[inline] |__v, __w| { #begin #item; #fresh #held })
    }

    fn list(&self, node: &Node, extent: &Extent) -> Step {
        let (items, item_ty) = (common::items(node), &node.inner[0].ty);
        let item = || self.list_item(node).result();
        match extent {
            Extent::WhileValid(_) => {
                let item = item();
                Fallible(quote!(__rt::write_while_valid(#items, __w, #[inline] |__v, __w| #item)))
            }
            Extent::Until(is_last) => {
                let is_closure = matches!(expr::bare(&is_last.source), syn::Expr::Closure(_));
                let borrow = (!is_closure).then(|| quote!(&));
                let item = self.ending_item(node, |ty| {
                    is_last.as_predicate(
                        |is_last| quote!(__rt::Ok(__rt::holds_for::<#ty>(__v, #borrow #is_last))),
                    )
                });
                Fallible(quote!(__rt::write_until::<#item_ty>(#items, __rt::None, __w, #item)))
            }
            Extent::Terminator(value) => {
                let item = self.ending_item(
                    node,
                    |ty| quote!(__rt::Ok(<#ty as __rt::PartialEq>::eq(__v, __end))),
                );
                Fallible(
                    quote!(__rt::write_until::<#item_ty>(#items, __rt::Some(__end), __w, #item)),
                )
                .after(&quote!(let __end: &#item_ty = &(#value);))
            }
            _ => {
                let (end, item) = (common::end(extent), item());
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

/// A `Result` with the runtime's `Target` for an `At` layer.
fn target(node: &Node, offset: &Amount, null: Option<&Amount>) -> TokenStream {
    let text = offset.code.text();
    let Some(line) = offset.solves.and_then(|auto| offset.line(auto)) else {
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
