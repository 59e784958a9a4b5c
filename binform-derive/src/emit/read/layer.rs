//! The code that reads each layer.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use crate::{
    emit::{
        Direction, ahead,
        common::{
            self, Step,
            Step::{Direct, Fallible},
            local,
        },
        need,
    },
    errors::{call, ends},
    expr::{self, Amount, Code, field_local},
    model::{Extent, Field, Gap, Layer, Node, Presence, Record},
    ty::{self, Kind},
};

pub(super) struct Reading<'a> {
    pub index: usize,
    pub field: &'a Field,
    in_bit_stream: bool,
}

impl<'a> Reading<'a> {
    pub fn new(record: &'a Record, index: usize) -> Self {
        Self { index, field: &record.fields[index], in_bit_stream: record.in_bit_stream }
    }

    pub fn layer(&self, node: &Node) -> Step {
        let (ty, span) = (&node.ty, expr::located(&node.ty));
        let inner = || self.layer(&node.inner[0]);
        let closure = || {
            let result = if node.repeats() { self.list_item(node) } else { inner().result() };
            quote!(#[inline] |__r| #result)
        };
        let or_else = |condition: &Code, default: TokenStream| {
            let value = inner().value();
            Direct(quote!(if #condition { #value } else { #default }))
        };
        match &node.layer {
            Layer::Endian(order) => inner().after(&quote!(let __e = #order;)),
            Layer::Versioned { condition, default } => {
                or_else(condition, common::or_default(default.as_ref(), ty))
            }
            Layer::When { condition, default } => or_else(&condition.code, quote!(#default)),
            Layer::Optional(presence) => {
                let value = optional(&presence_test(presence), inner()).value();
                Direct(need::option(node, "of", &value).unwrap_or(value))
            }
            Layer::At { offset, null, placing } => self.at(node, offset, null.as_ref(), placing),
            Layer::Pointer(pointer) => self.pointer(node, pointer),
            Layer::Pooled(pooled) => self.pooled(node, pooled),
            Layer::View(target) => {
                let result = self.layer(target).result();
                Fallible(quote!(__rt::read_view(__r, #[inline] |__r| #result)))
            }
            Layer::Padding { before, after } => {
                let (before, after, value) = (gaps(before), gaps(after), inner().value());
                Fallible(quote!({ #before __rt::read_here(__r,
                        #[inline] |__r| { let __x = #value; #after __rt::Ok(__x) }) }))
            }
            Layer::Mark => spanning(&local("m", self.index), inner(), &quote!()),
            Layer::Hole if self.field.checksum.is_some() => {
                let stored = local("stored", self.index);
                spanning(
                    &local("own", self.index),
                    inner(),
                    &quote!(#stored = __rt::Some((<#ty as __rt::Clone>::clone(&__x), __e));),
                )
            }
            Layer::Hole => inner(),
            Layer::Magic(value) => inner().after(&magic(value)),
            Layer::Check(checks) => {
                let (value, own, checks) =
                    (inner().value(), field_local(self.index), common::checks(checks));
                Direct(quote!({ let __x: #ty = #value; let #own = &__x; #checks __x }))
            }
            Layer::Size { .. } | Layer::SizePrefix(_) => match self.window(node) {
                Some((size, padded)) => {
                    let body = closure();
                    Fallible(quote!(__rt::read_window(__r, __n, #padded, #body))).after(&size)
                }
                None => counted_bytes(&node.inner[0]).after(&window_size(node)),
            },
            Layer::Transform(transform) => {
                // The two cursors differ in type, so each needs a closure of its own.
                let (body, plaintext) = (closure(), self.plaintext(node));
                let own = syn::Ident::new("__x", ends(&transform.source).0);
                let transform = need::value("transform", transform);
                Fallible(quote!(match #transform {
                    #own if __rt::is_identity(#own) => __rt::read_in_place(__r, #body),
                    #own => __rt::read_transformed(__r, #own, #plaintext, #body),
                }))
            }
            Layer::Found(function) => {
                let (size, body) = (ahead::look(function, &quote!(u64)), closure());
                Fallible(quote!(__rt::read_window(__r, __n, false, #body)))
                    .after(&quote!(let __n = #size?;))
            }
            Layer::Leave(leave) => {
                let (leave, body) = (leave.length(), closure());
                Fallible(quote!(__rt::read_leaving(__r, #leave, #body)))
            }
            Layer::Ended(units, encoding) => {
                let (encoding, body) = (common::encoding(encoding.as_ref()), closure());
                Fallible(quote!(__rt::read_ended(__r, __rt::Ending(#units, #encoding, __e), #body)))
            }
            Layer::Decoded => {
                let (plaintext, body) = (local("plain", self.index), closure());
                Fallible(quote!(__rt::read_decoded(__r, #plaintext, #body)))
            }
            Layer::Kept => {
                let (body, is_open) = (closure(), !node.inner[0].is_plain());
                Fallible(quote_spanned!(span=>
                    { let __x: __rt::Result<#ty> = __rt::read_kept(__r, #is_open, #body); __x }))
            }
            Layer::Lazy(ty, lazy) => {
                inner().after(&crate::emit::lazy::prepare(self.field, ty, lazy, Direction::Read))
            }
            Layer::SelfEnding => {
                let (transform, plaintext) = (node.inner[0].layer.codes()[0], self.plaintext(node));
                let content = self.layer(&node.inner[0].inner[0]).result();
                let transform = need::value("self_ending", transform);
                Fallible(
                    quote!(__rt::read_self_ending(__r, #transform, #plaintext, #[inline] |__r| #content)),
                )
            }
            Layer::Wire(_) => {
                let value = inner().value();
                let converted = crate::emit::converted::convert(node, Direction::Read);
                self.noted(Direct(quote!({ let __x = #value; #converted })))
            }
            Layer::Escape(escape) => {
                let first = match node.inner[0].layer {
                    Layer::HeldTag => quote!(__t),
                    Layer::Bits(_) => quote!(__first),
                    _ => inner().value(),
                };
                let read = crate::emit::escape::read(node, escape, &quote!(__rt::Num::of(&#first)));
                let (value, printed) = (common::tried(&read), common::printed(&quote!(__x)));
                Direct(quote!({ let __x: #ty = #value; __rt::note_value(__r, #printed); __x }))
            }
            Layer::Boxed if matches!(node.inner[0].layer, Layer::Array) => {
                let array = &node.inner[0];
                let (array_ty, item) = (&array.ty, self.list_item(array));
                Fallible(quote_spanned!(span=> __rt::read_boxed_array::<_, _, #ty, _>(
                    __r, __rt::PhantomData::<#array_ty>, #[inline] |__r| #item)))
                .after(&common::before_list(&self.field.node, array))
            }
            // A boxed array in a window reads itself, which keeps it off the stack.
            Layer::Boxed
                if matches!(node.inner[0].layer, Layer::Fill(_))
                    && matches!(ty::kind(&node.inner[0].ty), Kind::Array(_)) =>
            {
                Fallible(quote_spanned!(span=> <#ty as __rt::BinRead<'de>>::__read(__r, __e)))
            }
            Layer::Boxed => {
                let body = closure();
                Fallible(quote!(__rt::read_nested::<_, _, #ty>(__r, #body)))
            }
            Layer::List(extent) => {
                list(node, extent, &closure()).after(&common::before_list(&self.field.node, node))
            }
            Layer::Array => {
                let body = closure();
                Fallible(quote_spanned!(span=> __rt::read_array(__r, #body)))
                    .after(&common::before_list(&self.field.node, node))
            }
            Layer::Entry => {
                let halves = node.inner.iter().map(|half| self.layer(half).result());
                let sites = ["key", "value"]
                    .iter()
                    .zip(&node.inner)
                    .map(|(name, half)| format!("{name}: {}", crate::ty::display(&half.ty)));
                Direct(quote!((#(__rt::read_field(__r, #sites, #[inline] |__r| #halves)?),*)))
            }
            Layer::InStream(layer) => crate::emit::bit_stream::layer::read(layer, node, &inner),
            _ => self.item(node),
        }
    }

    /// What puts the size of a window in `__n`, and whether it is padded. Around bytes or UTF-8
    /// text there is none, as a count does as well.
    pub(super) fn window(&self, node: &Node) -> Option<(TokenStream, bool)> {
        let padded = match &node.layer {
            Layer::Size { pad, .. } => pad.is_some(),
            Layer::SizePrefix(_) => false,
            _ => return None,
        };
        let content = &node.inner[0];
        let is_bytes = content.unit_width().is_some()
            && !matches!(ty::kind(&content.ty), Kind::List(item) if !ty::is_byte(item));
        (padded || !is_bytes || self.in_bit_stream).then(|| (window_size(node), padded))
    }

    pub(super) fn list_item(&self, list: &Node) -> TokenStream {
        self.layer(&list.inner[0]).after(&common::count_item(&self.field.node, list)).result()
    }

    fn item(&self, node: &Node) -> Step {
        let (ty, span) = (&node.ty, expr::located(&node.ty));
        match &node.layer {
            Layer::Sequence { extent, encoding } => {
                let manner = if matches!(encoding, Some((_, true))) {
                    quote!(lossy)
                } else {
                    quote!(strict)
                };
                let (end, encoding) = (common::end(extent), common::encoding(encoding.as_ref()));
                let read = quote_spanned!(span=> <#ty as __rt::ReadSequence<'de>>::__read_seq(__r,
                    __e, #end, __rt::Text::#manner(#encoding)));
                Fallible(read).after(&count(extent))
            }
            Layer::Fill(extent) => {
                let end = common::end(extent);
                Fallible(
                    quote_spanned!(span=> <#ty as __rt::ReadFill<'de>>::read_fill(__r, __e, #end)),
                )
            }
            Layer::Value { args, tag } => {
                let named = common::arguments(node, args.as_deref(), Direction::Read);
                Fallible(
                    match (tag.as_ref().map(|tag| common::stated_tag(tag, Direction::Read)), args) {
                        (Some(tag), _) => call(
                            ty,
                            &quote!(ReadVariant<'de>),
                            "__read_variant",
                            quote!(__r, __e, __rt::Some(#tag), #named),
                        ),
                        (None, Some(_)) => call(
                            ty,
                            &quote!(BinReadWith<'de>),
                            "__read_with",
                            quote!(__r, __e, #named),
                        ),
                        (None, None) => {
                            quote_spanned!(span=> <#ty as __rt::BinRead<'de>>::__read(__r, __e))
                        }
                    },
                )
            }
            Layer::Codec(code) => {
                let codec = common::codec(&self.field.node, node, code, Direction::Read);
                self.noted(Fallible(quote_spanned!(expr::located(&code.source)=>
                    __rt::read_codec::<_, #ty>(__r, __e, #codec))))
            }
            Layer::Bits(_) => {
                Fallible(quote_spanned!(span=> <#ty as __rt::FromBits>::from_bits(__bits, __place)))
            }
            Layer::Skip(value) => Direct(common::or_default(value.as_ref(), ty)),
            _ => Fallible(quote_spanned!(span=> __rt::convert_tag::<_, #ty>(&__t))),
        }
    }

    /// Where a transform leaves its content, if a checksum wants that.
    fn plaintext(&self, transform: &Node) -> TokenStream {
        let (name, field) = (local("plain", self.index), self.field);
        let is_wanted = field.has(|layer| matches!(layer, Layer::Decoded))
            && common::is_outer(&field.node, transform);
        if is_wanted { quote!(__rt::Some(#name)) } else { quote!(__rt::None) }
    }

    /// Shows an inspection the value, which is not the one that the bytes hold.
    pub(super) fn noted(&self, step: Step) -> Step {
        if self.field.bits.is_some() {
            return step;
        }
        let (value, printed) = (step.value(), common::printed(&quote!(__x)));
        Direct(quote!({ let __x = #value; __rt::note_value(__r, #printed); __x }))
    }
}

pub(super) fn magic(value: &Code) -> TokenStream {
    let value = need::value("magic", value);
    common::run(&quote!(__rt::read_magic(__r, __e, #value)))
}

/// Puts the size of a window in `__n`.
fn window_size(node: &Node) -> TokenStream {
    match &node.layer {
        Layer::SizePrefix(prefix) => read_prefix(prefix, "size"),
        layer => {
            let size = layer.describer().map(Amount::length);
            quote!(let __n = #size;)
        }
    }
}

/// Reads `__n` bytes as a blob or as UTF-8 text.
fn counted_bytes(Node { ty, .. }: &Node) -> Step {
    Fallible(quote_spanned!(expr::located(ty)=> <#ty as __rt::ReadSequence<'de>>::__read_seq(__r,
        __e, __rt::End::Count(__n), __rt::Text::strict(__rt::Encoding::Utf8))))
}

fn presence_test(presence: &Presence) -> TokenStream {
    match presence {
        Presence::When(condition) => condition.code.tokens.clone(),
        Presence::Prefix(flag) => {
            quote_spanned!(expr::located(flag)=> __rt::read_presence::<#flag, _>(__r, __e)?)
        }
        Presence::Ahead(function) => common::tried(&ahead::look(function, &quote!(bool))),
        Presence::Trailing => quote!(__rt::read_trailing(__r)?),
        Presence::Always => quote!(true),
    }
}

pub(super) fn optional(present: &TokenStream, content: Step) -> Step {
    let content = content.value();
    Direct(quote!(if (#present) { __rt::Some(#content) } else { __rt::None }))
}

/// Notes in `range` where `content` lies, then runs `then` with the value in `__x`.
fn spanning(range: &syn::Ident, content: Step, then: &TokenStream) -> Step {
    let content = content.value();
    Direct(quote!({ #range.start = __r.position(); let __x = #content; #range.end = __r.position();
            #then __x }))
}

fn gaps(gaps: &[Gap]) -> TokenStream {
    let gap = |gap: &Gap| {
        let (function, amount) =
            (if gap.aligns { quote!(skip_to_boundary) } else { quote!(skip) }, gap.amount.length());
        common::run(&quote!(__rt::#function(__r, #amount)))
    };
    gaps.iter().map(gap).collect()
}

fn read_prefix(prefix: &syn::Type, name: &str) -> TokenStream {
    quote_spanned!(expr::located(prefix)=>
        let __n = __rt::read_prefix::<#prefix, _>(__r, __e, #name)?;)
}

/// Puts the count in `__n`, if the extent has one.
fn count(extent: &Extent) -> TokenStream {
    match extent {
        Extent::Prefix(prefix) => read_prefix(prefix, "length"),
        Extent::Count(count) => {
            let count = count.length();
            quote!(let __n = #count;)
        }
        _ => TokenStream::new(),
    }
}

fn list(node: &Node, extent: &Extent, item: &TokenStream) -> Step {
    let (ty, span) = (&node.ty, expr::located(&node.ty));
    if !matches!(node.inner[0].layer, Layer::Entry) {
        return items(node, &quote!(#ty), extent, item);
    }
    let entries = items(node, &quote_spanned!(span=> __rt::Pairs<#ty>), extent, item).value();
    Fallible(quote_spanned!(span=> { let __x = #entries; __rt::into_map::<_, #ty>(__r, __x) }))
}

/// Reads the items of `node` into a list of type `ty`.
fn items(node: &Node, ty: &TokenStream, extent: &Extent, item: &TokenStream) -> Step {
    let (item_ty, span) = (&node.inner[0].ty, expr::located(&node.ty));
    match extent {
        Extent::WhileValid(trial) => Fallible(ahead::read(trial, ty, item, span)),
        Extent::Until(is_last) => Fallible(is_last.as_predicate(
            |is_last| quote_spanned!(span=> __rt::read_until::<_, #ty>(__r, true, #is_last, #item)),
        )),
        Extent::Terminator(value) => Fallible(quote_spanned!(span=>
            __rt::read_until::<_, #ty>(__r, false, |__x| <#item_ty as __rt::PartialEq>::eq(__x, &__end), #item)))
        .after(&quote!(let __end: #item_ty = #value;)),
        _ => {
            let end = common::end(extent);
            Fallible(match crate::emit::bit_stream::layer::numbers(node) {
                Some(numbers) => {
                    quote_spanned!(span=> __rt::read_numbers::<_, #ty>(__r, #end, #numbers, #item))
                }
                None => quote_spanned!(span=> __rt::read_list::<_, #ty>(__r, #end, #item)),
            })
            .after(&count(extent))
        }
    }
}
