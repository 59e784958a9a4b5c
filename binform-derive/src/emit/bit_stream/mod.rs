//! The impls of a `#[bit_stream]`.
//!
//! They are emitted as any others. Each function then becomes the one that goes on with a stream,
//! in which `__rt` is the runtime's module for bits, and gets a caller that starts and ends one.

pub mod layer;
pub mod size;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::{
    Direction, Header, common, inline,
    offer::{self, Way},
};
use crate::{
    model::{BitStream, Container, Group as Fields, Layer, Node},
    ty::{self, Kind},
};

/// Rewrites the items of a bit stream's impls.
pub struct Adapter {
    stream: BitStream,
    krate: syn::Path,
    /// It has no loops, so inlining it lets its positions become constants.
    is_straight: bool,
    shapes: [Option<TokenStream>; 2],
}

impl Adapter {
    pub fn new(container: &Container) -> Option<Self> {
        let stream = container.bit_stream.clone()?;
        let fields: Vec<_> = container.records().iter().flat_map(|record| &record.fields).collect();
        let is_straight = |node: &Node| {
            !matches!(node.layer, Layer::List(_) | Layer::Sequence { .. } | Layer::Fill(_))
                && !matches!(ty::kind(&node.ty), Kind::Box(_))
        };
        Some(Self {
            stream,
            krate: container.krate.clone().unwrap_or_else(|| syn::parse_quote!(::binform)),
            is_straight: fields.len() <= 64
                && fields.iter().all(|field| field.node.all().into_iter().all(is_straight)),
            shapes: [Direction::Read, Direction::Write].map(|to| {
                let shape = size::nested(container, to)?;
                Some(super::need::before(&super::need::of_fields(container, to), shape))
            }),
        })
    }

    pub fn items(&self, items: &TokenStream) -> TokenStream {
        let (mut adapted, mut item) = (TokenStream::new(), Vec::new());
        for token in items.clone() {
            let is_fn = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "fn");
            match (&token, item.iter().position(is_fn)) {
                (TokenTree::Group(body), Some(start)) if body.delimiter() == Delimiter::Brace => {
                    let (attributes, signature) = item.split_at(start);
                    adapted.extend(self.function(attributes, signature, body));
                    item.clear();
                }
                (TokenTree::Punct(end), None) if end.as_char() == ';' => {
                    adapted.extend(item.drain(..).chain([token]));
                }
                _ => item.push(token),
            }
        }
        adapted
    }

    fn function(
        &self,
        attributes: &[TokenTree],
        signature: &[TokenTree],
        body: &Group,
    ) -> TokenStream {
        let (krate, name) = (&self.krate, signature[1].to_string());
        let switch = quote!(use #krate::__private::bit_stream as __rt;);
        let Some(outermost) = outermost(&name) else {
            let start =
                (name == "reread").then(|| quote!(#switch let __o = __rt::input_order(__r);));
            let body = body.stream();
            return quote!(#(#attributes)* #(#signature)* { #start #body });
        };
        let direction = if name.starts_with("__read") { Direction::Read } else { Direction::Write };
        let body = inline::force(self.in_order(direction, body.stream()));
        let attribute = if self.is_straight { inline::always() } else { quote!(#[inline]) };
        let (name, rest) = (format_ident!("{name}_bits"), &signature[2..]);
        let constants = self.constants(&name);
        let outermost = inline::force(outermost);
        quote! {
            #constants

            #attribute
            fn #name #(#rest)* { #switch #body }

            #[inline]
            #outermost
        }
    }

    fn in_order(&self, direction: Direction, body: TokenStream) -> TokenStream {
        match &self.stream {
            BitStream { order: None, reorders: false } => body,
            BitStream { order, .. } => layer::ordered(direction, order.as_ref(), &body),
        }
    }

    fn constants(&self, function: &Ident) -> Option<TokenStream> {
        let (flag, name, shape) = match function.to_string().as_str() {
            "__read_bits" => (quote!(__READS_BITS), quote!(__READ_BITS), &self.shapes[0]),
            "__write_bits" => (quote!(__WRITES_BITS), quote!(__WRITE_BITS), &self.shapes[1]),
            _ => return None,
        };
        let shape = shape.clone().unwrap_or(quote!(__rt::Shape::VARIABLE));
        Some(quote!(const #flag: __rt::bool = true; const #name: __rt::Shape = #shape;))
    }
}

/// The function of that name, which runs its namesake for bits in a stream of its own.
fn outermost(name: &str) -> Option<TokenStream> {
    let (params, arguments) = match name {
        "__read" | "__write" => (quote!(), quote!()),
        "__read_with" | "__write_with" => (quote!(__a: Self::Args<'_>), quote!(__a)),
        "__read_variant" => {
            (quote!(__t: __rt::Option<Self::Tag>, __a: Self::Args<'_>), quote!(__t, __a))
        }
        "__write_variant" => (quote!(__t: __rt::bool, __a: Self::Args<'_>), quote!(__t, __a)),
        _ => return None,
    };
    let (is_read, inner, name) =
        (name.starts_with("__read"), format_ident!("{name}_bits"), format_ident!("{name}"));
    Some(match is_read {
        true => quote! {
            fn #name<__S: __rt::Source>(__r: &mut __rt::Reader<'de, __S>, __e: __rt::Endian,
                #params) -> __rt::Result<Self> {
                __rt::read_padded(__r, __rt::BitOrder::Msb,
                    #[inline] |__r| Self::#inner(__r, __e, #arguments))
            }
        },
        false => quote! {
            fn #name(&self, __w: &mut __rt::Writer<'_>, __e: __rt::Endian,
                #params) -> __rt::Result<()> {
                __rt::write_padded(__w, __rt::BitOrder::Msb,
                    #[inline] |__w| Self::#inner(self, __w, __e, #arguments))
            }
        },
    })
}

/// Lets a bit stream stand in a run.
pub fn in_a_run(
    container: &Container,
    header: &Header,
    direction: Direction,
) -> Option<TokenStream> {
    let stream = container.bit_stream.as_ref()?;
    let is_number = |node: &Node| matches!(ty::kind(&node.ty), Kind::Integer(..) | Kind::Bool);
    let is_one_already = match container.is_converted {
        true => container.records()[0].fields[0].node.outer().any(is_number),
        false => common::bit_tags(container).is_some(),
    };
    if is_one_already || !container.params.is_empty() {
        return None;
    }
    let own = stream.order.as_ref().map_or(quote!(__rt::None), |order| quote!(__rt::Some(#order)));
    let always = inline::always();
    Some(match direction {
        Direction::Read => header.implement(
            &quote!(FromBits),
            &quote! {
                #always
                fn from_bits(__bits: __rt::u128, __place: __rt::BitPlace) -> __rt::Result<Self> {
                    __rt::unpack::<'de, Self>(__bits, __place, #own)
                }
            },
        ),
        Direction::Write => {
            let mut impls = TokenStream::new();
            let offers = offer::methods(container, Way::Bits, &mut impls);
            impls.extend(header.implement(
                &quote!(ToBits),
                &quote! {
                    #offers

                    #always
                    fn to_bits(&self, __place: __rt::BitPlace) -> __rt::Result<__rt::u128> {
                        __rt::pack(self, __place, #own)
                    }
                },
            ));
            impls
        }
    })
}

/// Has the compiler check the runs whose widths are named constants.
pub fn assertions(container: &Container) -> TokenStream {
    let mut code = TokenStream::new();
    let mut assert = |place: &TokenStream, holds: TokenStream, message: &str| {
        let call =
            quote_spanned!(crate::errors::ends(place).0=> __rt::need::ensure(#holds, #message));
        code.extend(quote!(const _: () = #call;));
    };
    for record in container.records() {
        for group in &record.plan.groups {
            let Fields::Bits(fields, len) = group else { continue };
            let fields = &record.fields[fields.clone()];
            let mut last = None;
            for (field, bits) in
                fields.iter().filter_map(|field| Some((field, field.bits.as_ref()?)))
            {
                if bits.width.constants.is_empty() {
                    continue;
                }
                let limit = match field.node.all().last().map(|stored| ty::kind(&stored.ty)) {
                    Some(Kind::Integer(limit, _)) => limit,
                    _ => 128,
                };
                let (width, message) =
                    (&bits.width, format!("this bit field has 1 to {limit} bits"));
                assert(&bits.tokens, quote!(::core::matches!(#width, 1..=#limit)), &message);
                last = Some(&bits.tokens);
            }
            if let Some(last) = last {
                let width = &len.0;
                let message = "bit fields must fill whole bytes; add a field for the bits that are \
                    missing, or `#[bit_stream]` to this struct or enum";
                assert(last, quote!(__rt::u32::is_multiple_of(#width, 8)), message);
            }
        }
    }
    code
}
