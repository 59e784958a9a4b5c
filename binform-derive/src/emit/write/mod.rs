//! The impls of the writing traits.

mod brief;
mod checksum;
mod holder;
mod kept;
mod layer;
mod list;
mod offset;
mod position;
mod proof;
mod record;
mod slot;
mod solve;
mod untagged;
mod verify;
mod walk;
mod window;

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{
    Direction, Header, common, need,
    offer::{self, Way},
    params, size,
};
use crate::{
    expr::{self, field_local},
    model::{Container, Data, Enum, Layer, Node, Record, Tag, Tags, Version},
};

/// A record, with the type that it belongs to.
type Owner<'a> = (&'a Container, &'a Record);

/// The result of writing one node of a field.
pub(super) fn node(owner: Owner<'_>, index: usize, node: &Node) -> TokenStream {
    layer::Writing::new(owner, index).layer(node).result()
}

/// Whether the code of these layers can surely run twice. It cannot if it moves a parameter.
fn can_repeat(container: &Container, nodes: &[&Node]) -> bool {
    container
        .params_in(nodes)
        .into_iter()
        .map(|param| &container.params[param].1)
        .all(|ty| layer::is_number(ty) || matches!(crate::ty::bare(ty), syn::Type::Reference(_)))
}

/// Without `bodies`, the functions do nothing.
pub(super) fn impls(container: &Container, header: &Header, bodies: bool) -> TokenStream {
    let body = |body: &dyn Fn() -> TokenStream| if bodies { body() } else { quote!(loop {}) };
    let (args, inline) =
        (params::tuple(container), super::inline::attribute(container, Direction::Write));
    let cursor = quote!(&self, __w: &mut __rt::Writer<'_>, __e: __rt::Endian);
    let mut impls = TokenStream::new();
    let needs = need::of_fields(container, Direction::Write);
    let whole = if bodies { whole(container, &mut impls) } else { TokenStream::new() };
    let mut main = body(&|| {
        let whole = with_origin(container, super::inline::closures(container, whole.clone()));
        quote!(#needs #whole)
    });
    let mut links = TokenStream::new();
    let mut offers = |way| bodies.then(|| offer::methods(container, way, &mut links));
    let brief = bodies.then(|| brief::condition(container)).flatten();
    let brief = brief.map(|brief| need::before(&needs, brief));
    if let Data::Enum(Enum { tags: Some(tags), .. }) = &container.data {
        let (ty, args_type, tag) =
            (&tags.ty, params::args_type(container), body(&|| tag(container, tags)));
        let hint = container.params.is_empty().then(|| {
            quote! {
                #[inline]
                fn __variant_hint(&self, __depth: __rt::u8) -> __rt::usize {
                    __rt::BinWrite::__size_hint(self, __depth)
                }
            }
        });
        let (brief, offers) = (brief.iter(), offers(Way::Variant));
        impls.extend(header.implement(
            &quote!(WriteVariant),
            &quote! {
                type Tag = #ty;
                #args_type
                #(const __HAS_BRIEF_VARIANTS: __rt::bool = #brief;)*
                #hint
                #offers

                #[inline]
                fn variant_tag(&self) -> __rt::Result<#ty> {
                    #tag
                }

                #inline
                fn __write_variant(#cursor, __with_tag: __rt::bool,
                    #args: Self::Args<'_>) -> __rt::Result<()> {
                    #main
                }
            },
        ));
        main = quote!(__rt::WriteVariant::__write_variant(self, __w, __e, true, #args));
    }

    let members = match &container.data {
        Data::Struct(record) => Some(super::reread::members(record)).filter(|all| !all.is_empty()),
        Data::Enum(_) => None,
    };
    let members = members.map(|members| quote!(const __MEMBERS: &'static __rt::str = #members;));
    impls.extend(if container.params.is_empty() {
        let shape = size::shape(container, Direction::Write).filter(|_| bodies);
        let shape = shape.map(|shape| need::before(&needs, shape)).into_iter();
        let hint = body(&|| {
            let hint = super::hint::hint(container);
            quote!(#needs #hint)
        });
        let (brief, offers) = (brief.iter(), offers(Way::Value));
        header.implement(&quote!(BinWrite), &quote! {
            #(
                const __WRITE_SHAPE: __rt::Shape = #shape;
                const BYTE_LEN: __rt::Option<__rt::usize> = <Self as __rt::BinWrite>::__WRITE_SHAPE.fixed_len();
            )*
            #(const __IS_BRIEF: __rt::bool = #brief;)*
            #members
            #offers

            #[inline]
            fn write_to(&self, __w: &mut __rt::Writer<'_>) -> __rt::Result<()> {
                __w.write(self)
            }

            #inline
            fn __write(#cursor) -> __rt::Result<()> {
                #main
            }

            #[inline]
            fn __size_hint(&self, __depth: __rt::u8) -> __rt::usize {
                #hint
            }
        })
    } else {
        let (items, offers) = (params::args_type(container), offers(Way::With));
        header.implement(&quote!(BinWriteWith), &quote! {
            #items
            #members
            #offers

            #inline
            fn __write_with(#cursor, #args: Self::Args<'_>) -> __rt::Result<()> {
                #main
            }
        })
    });
    if common::bit_tags(container).is_some() {
        let offers = offers(Way::Bits);
        impls.extend(header.implement(
            &quote!(ToBits),
            &quote! {
                #offers

                #[inline]
                fn to_bits(&self, __place: __rt::BitPlace) -> __rt::Result<__rt::u128> {
                    __rt::ToBits::to_bits(&__rt::WriteVariant::variant_tag(self)?, __place)
                }
            },
        ));
    }
    quote!(#impls #links)
}

/// A `match` on `self` that binds each field to its local.
pub(super) fn match_self(
    container: &Container,
    arm: impl Fn(usize, &Record) -> TokenStream,
) -> TokenStream {
    let arm = |(index, record): (usize, &Record)| {
        let (path, arm) = (common::path(record), arm(index, record));
        let members = record.fields.iter().map(|field| &field.member);
        let locals: Vec<_> = (0..record.fields.len()).map(field_local).collect();
        if container.packed {
            quote!(#path { #(#members: #locals),* } => { #(let #locals = &#locals;)* #arm })
        } else {
            quote!(#path { #(#members: ref #locals),* } => { #arm })
        }
    };
    let arms = container.records().iter().enumerate().map(arm);
    quote!(match *self { #(#arms)* })
}

fn with_origin(container: &Container, body: TokenStream) -> TokenStream {
    match &container.layout {
        Some((member, _)) => quote!(__rt::write_laid_out(__w, &self.#member, &mut |__w| { #body })),
        None if container.is_shared => quote!(__rt::write_shared(__w, #[inline] |__w| { #body })),
        None if container.origin => quote!(__rt::write_origin(__w, &mut |__w| { #body })),
        None => body,
    }
}

fn version(Version { ty, current, .. }: &Version) -> TokenStream {
    quote_spanned! {expr::located(ty)=>
        let __version = #current.to::<#ty>("current")?;
        __rt::write_plain(&__version, __w, "version", __e)?;
    }
}

/// The statements that write it. What they need beside them is added to `impls`.
fn whole(container: &Container, impls: &mut TokenStream) -> TokenStream {
    let version = container.version.as_ref().map(version);
    let Data::Enum(data) = &container.data else {
        let body =
            match_self(container, |_, record| record::write((container, record), version.as_ref()));
        return quote!(#body __rt::Ok(()));
    };
    let start = record::write((container, &data.header), version.as_ref());
    let variants = match_self(container, |index, record| {
        let tag = data.tags.as_ref().map(|tags| {
            let ty = &tags.ty;
            let value = match &tags.variants[index] {
                Tag::One { value, literal: true, .. } => value.clone(),
                _ => quote!(__rt::WriteVariant::variant_tag(self)?),
            };
            super::bit_stream::layer::write_tag(tags, &value).unwrap_or_else(|| {
                common::run(&quote_spanned!(expr::located(ty)=>
                __rt::write_tag::<#ty>(__w, __e, __with_tag, &#value)))
            })
        });
        let fields = record::write((container, record), None);
        quote!(#tag #fields)
    });
    if data.tags.is_some() {
        return quote!(#start #variants __rt::Ok(()));
    }
    untagged::checked(container, &quote!(#start #variants), impls)
}

/// The body of `variant_tag`. A tag that is not a literal is matched as a reader would match it.
fn tag(container: &Container, tags: &Tags) -> TokenStream {
    let (ty, key, printed) = (&tags.matched, common::tag_key(tags), common::printed(&quote!(__t)));
    let own = match_self(container, |index, record| {
        let (value, rivals) = match &tags.variants[index] {
            Tag::One { value, literal: true, .. } => return value.clone(),
            Tag::One { value, .. } => (value.clone(), &tags.variants[..index]),
            Tag::Several(_) => (held_tag((container, record)), &tags.variants[..index]),
            Tag::Other => (held_tag((container, record)), &tags.variants[..]),
        };
        let (name, rivals) = (record.variant_name(), rivals.iter().filter_map(Tag::pattern));
        let is_own = match tags.variants[index].pattern() {
            Some(pattern) => quote!(#pattern => true, _ => false),
            None => quote!(_ => true),
        };
        quote! {
            let __t: #ty = #value;
            if !match #key { #(#rivals => false,)* #is_own } {
                return __rt::Err(__rt::foreign_tag(#printed, #name));
            }
            __t
        }
    });
    let needs = need::of_held_tags(container, Direction::Write);
    quote!(#needs __rt::Ok(#own))
}

/// The tag that the first field of a variant holds.
fn held_tag(owner @ (_, record): Owner<'_>) -> TokenStream {
    let solve = solve::tag(owner);
    let escape =
        record.fields.iter().take(1).flat_map(|field| field.node.outer()).find_map(|node| {
            match &node.layer {
                Layer::Escape(escape) => Some(super::escape::first(escape)),
                _ => None,
            }
        });
    let ty = &record.fields[0].node.ty;
    let target = quote_spanned!(crate::errors::ends(ty).0=> _);
    let tag = escape.unwrap_or(quote!(__rt::convert_tag::<#ty, #target>(__v)?));
    quote!({ #solve let __v = &*__f0; #tag })
}
