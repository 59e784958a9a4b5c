//! The code that writes each layer. It finds the layer's value in `__v`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{
    Owner,
    list::{length, sequence},
    position::gaps,
    verify::verifying,
};
use crate::{
    emit::{
        Direction,
        common::{
            self, Step,
            Step::{Direct, Fallible},
            local,
        },
        escape, need,
        reread::Watched,
    },
    errors::call,
    expr::{self, Code},
    model::{Container, Field, Layer, Node, Reason, Record},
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
            Layer::Optional(presence) => {
                self.optional(node, presence).after(&need::rebind_option(node))
            }
            Layer::At { offset, null, placing } => self.at(node, offset, null.as_ref(), placing),
            Layer::Pointer(pointer) => self.pointer(node, pointer),
            Layer::Pooled(pooled) => self.pooled(node, pooled),
            Layer::View(_) => self.view(node),
            Layer::Padding { before, after } => {
                let (before, after, content) = (gaps(before), gaps(after), inner().value());
                Fallible(quote!({ #before __rt::write_here(__w,
                        #[inline] |__w| { #content; #after __rt::Ok(()) }) }))
            }
            Layer::Mark => {
                let (mark, content) = (local("m", self.index), inner().value());
                Direct(
                    quote!({ #mark.start = __w.position(); #content; #mark.end = __w.position(); }),
                )
            }
            Layer::Magic(value) => inner().after(&magic(value)),
            Layer::Check(_) if self.waits(node) => inner(),
            Layer::Check(checks) => inner().after(&verifying(&self.checks(checks))),
            Layer::Hole => self.hole(node),
            Layer::Size { size, pad } => self.window(node, size, pad.as_ref()),
            Layer::SizePrefix(prefix) => self.size_prefixed(node, prefix),
            Layer::Transform(transform) => {
                let (transform, body) =
                    (need::value("transform", transform), self.repeatable(node));
                Fallible(quote!(__rt::write_transformed(__w, #transform, #body)))
            }
            Layer::Found(_) => {
                let body = self.closure(node);
                Fallible(quote!(__rt::write_window(__w, __rt::None, #body).map(|_| ())))
                    .after(&quote!(__rt::note_trial(__w);))
            }
            Layer::Leave(leave) => {
                let (text, body) = (leave.code.text(), self.closure(node));
                Fallible(quote!(__rt::write_leaving(__w, #leave, #text, #body)))
            }
            Layer::Ended(units, encoding) => {
                let (encoding, body) = (common::encoding(encoding.as_ref()), self.closure(node));
                Fallible(
                    quote!(__rt::write_ended(__w, __rt::Ending(#units, #encoding, __e), #body)),
                )
            }
            Layer::Decoded => self.decoded(node),
            Layer::Kept => self.kept(node),
            Layer::Lazy(ty, lazy) => {
                inner().after(&crate::emit::lazy::prepare(self.field, ty, lazy, Direction::Write))
            }
            Layer::SelfEnding => {
                let (transform, body) =
                    (node.inner[0].layer.codes()[0], self.repeatable(&node.inner[0]));
                let transform = need::value("self_ending", transform);
                Fallible(quote!(__rt::write_self_ending(__w, #transform, #body)))
            }
            Layer::Wire(_) => inner().after(&to_wire(node)),
            Layer::Escape(escape) => {
                let (ty, first, content) =
                    (&node.inner[0].ty, escape::first(escape), inner().value());
                // A tag or a bit field has been written already.
                let first = (!matches!(node.inner[0].layer, Layer::HeldTag | Layer::Bits(_)))
                    .then(|| quote!({ let __v: &#ty = &#first; #content; }));
                Fallible(escape::write_wider(escape)).after(&first.unwrap_or_default())
            }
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
            Layer::InStream(layer) => crate::emit::bit_stream::layer::write(layer, node, &inner),
            _ => self.item(node),
        }
    }

    fn item(&self, node: &Node) -> Step {
        let (ty, span) = (&node.ty, expr::located(&node.ty));
        match &node.layer {
            Layer::Sequence { extent, encoding } => sequence(ty, extent, encoding.as_ref())
                .after(&self.count(node, extent, &length(node))),
            Layer::Fill(extent) => {
                let end = common::end(extent);
                Fallible(quote_spanned!(span=>
                        <#ty as __rt::WriteFill>::write_fill(__v, __w, __e, #end)))
            }
            Layer::Value { args, tag } => {
                let named = common::arguments(node, args.as_deref(), Direction::Write);
                match (tag, args) {
                    (Some(tag), _) => Fallible(call(
                        ty,
                        &quote!(WriteVariant),
                        "__write_variant",
                        quote!(__v, __w, __e, false, #named),
                    ))
                    .after(&self.agree_tag(ty, tag)),
                    (None, Some(_)) => Fallible(call(
                        ty,
                        &quote!(BinWriteWith),
                        "__write_with",
                        quote!(__v, __w, __e, #named),
                    )),
                    (None, None) => Fallible(quote_spanned!(span=>
                        <#ty as __rt::BinWrite>::__write(__v, __w, __e))),
                }
            }
            Layer::Codec(code) => {
                let codec = common::codec(&self.field.node, node, code, Direction::Write);
                Fallible(quote_spanned!(expr::located(&code.source)=>
                        __rt::write_codec::<#ty>(__v, __w, __e, #codec)))
            }
            Layer::Bits(_) => {
                Fallible(quote_spanned!(span=> <#ty as __rt::ToBits>::to_bits(__v, __place)))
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
}

pub(super) fn magic(value: &Code) -> TokenStream {
    let value = need::value("magic", value);
    common::run(&quote!(__rt::write_magic(__w, __e, #value)))
}

pub(super) fn is_number(ty: &syn::Type) -> bool {
    matches!(ty::kind(ty), Kind::Integer(..) | Kind::Float(_) | Kind::Bool | Kind::Wire { .. })
}

/// Whether `__v` differs from the value that it has when absent.
pub(super) fn differs(node: &Node, default: &Code) -> TokenStream {
    let ty = &node.ty;
    quote_spanned!(expr::located(&default.source)=> <#ty as __rt::PartialEq>::ne(__v, &(#default)))
}

/// Rebinds `__v` to its value in the wire type.
pub(super) fn to_wire(node: &Node) -> TokenStream {
    let converted = crate::emit::converted::convert(node, Direction::Write);
    quote!(let __v = &#converted;)
}
