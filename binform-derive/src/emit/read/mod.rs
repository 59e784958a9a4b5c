//! The impls of the reading traits.

mod checksum;
mod layer;
mod offset;
mod record;

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::{Direction, Header, common, need, params, size};
use crate::model::{Container, Data, Enum, Field, Record, Tag, Tags, Version};

/// The value of one node of a field.
pub(super) fn node(
    container: &Container,
    record: &Record,
    index: usize,
    node: &crate::model::Node,
) -> TokenStream {
    let value = layer::Reading::new(record, index).layer(node).value();
    need::before(&need::of_node(container, node, Direction::Read), value)
}

/// Without `bodies`, the functions do nothing.
pub(super) fn impls(container: &Container, header: &Header, bodies: bool) -> TokenStream {
    let needs = need::of_fields(container, Direction::Read);
    let body = |body: &dyn Fn() -> TokenStream| {
        let body = bodies.then(|| with_origin(container, body()));
        body.map_or(quote!(loop {}), |body| quote!(#needs #body))
    };
    let (args, inline) =
        (params::tuple(container), super::inline::attribute(container, Direction::Read));
    let cursor = quote!(__r: &mut __rt::Reader<'de, __S>, __e: __rt::Endian);
    let mut impls = TokenStream::new();
    let main = match &container.data {
        Data::Struct(record) => body(&|| {
            let (start, fields) = (record::start(record), record::fields(record));
            let version = container.version.as_ref().map(version);
            quote!(#start #version __rt::Ok({ #fields }))
        }),
        Data::Enum(data @ Enum { tags: Some(tags), .. }) => {
            let (ty, args_type, body) =
                (&tags.ty, params::args_type(container), body(&|| tagged(container, data, tags)));
            impls.extend(header.implement(
                &quote!(ReadVariant<'de>),
                &quote! {
                    type Tag = #ty;
                    #args_type

                    #inline
                    fn __read_variant<__S: __rt::Source>(#cursor, __t: __rt::Option<#ty>,
                        #args: Self::Args<'_>) -> __rt::Result<Self> {
                        #body
                    }
                },
            ));
            quote!(<Self as __rt::ReadVariant<'de>>::__read_variant(__r, __e, __rt::None, #args))
        }
        Data::Enum(data) => {
            let (types, tuple) = (params::types(container), params::tuple(container));
            let mut implement = |bounds, has_all: bool, wanted: &dyn Fn(&Record) -> bool| {
                let body = body(&|| untagged(container, data, wanted));
                let mut header = Header::new(container, Direction::Read, bounds);
                header.generics.params.insert(0, syn::parse_quote!('__p));
                impls.extend(header.implement(
                    &quote!(ReadUntagged<'de, (#(#types),*), #has_all>),
                    &quote! {
                        #[inline]
                        fn read_variants<__S: __rt::Source>(#cursor, __only: __rt::usize,
                            #tuple: (#(#types),*)) -> __rt::Result<Self> {
                            #body
                        }
                    },
                ));
            };
            let bounds = bodies.then(|| super::reread::inner_bounds(container, Direction::Read));
            implement(bounds.unwrap_or_default(), true, &|_| true);
            // The writer may know nothing of a type parameter's reader.
            if container.generics.type_params().next().is_some() {
                let is_concrete = |record: &Record| {
                    !record.fields.iter().any(|field| is_generic(container, field))
                };
                implement(Vec::new(), false, &is_concrete);
            }
            quote!(<Self as __rt::ReadUntagged<'de, _, true>>::read_variants(__r, __e, !0, #tuple))
        }
    };

    impls.extend(if container.params.is_empty() {
        let keeps_rest = container.layout.as_ref().map(|_| {
            quote!(
                const __KEEPS_REST: __rt::bool = true;
            )
        });
        let shape = size::shape(container, Direction::Read).filter(|_| bodies);
        let shape = shape.map(|shape| need::before(&needs, shape)).into_iter();
        header.implement(
            &quote!(BinRead<'de>),
            &quote! {
                #(const __READ_SHAPE: __rt::Shape = #shape;)*
                #keeps_rest

                #[inline]
                fn read_from(__r: &mut __rt::Reader<'de, impl __rt::Source>) -> __rt::Result<Self> {
                    __r.read()
                }

                #inline
                fn __read<__S: __rt::Source>(#cursor) -> __rt::Result<Self> {
                    #main
                }
            },
        )
    } else {
        let items = params::args_type(container);
        header.implement(
            &quote!(BinReadWith<'de>),
            &quote! {
                #items

                #inline
                fn __read_with<__S: __rt::Source>(#cursor,
                    #args: Self::Args<'_>) -> __rt::Result<Self> {
                    #main
                }
            },
        )
    });
    impls.extend(bodies.then(|| super::reread::impls(container)));
    if let Some(tags) = common::bit_tags(container) {
        let body = if bodies { from_bits(container, tags) } else { quote!(loop {}) };
        impls.extend(header.implement(
            &quote!(FromBits),
            &quote! {
                #[inline]
                fn from_bits(__bits: __rt::u128, __place: __rt::BitPlace) -> __rt::Result<Self> {
                    #body
                }
            },
        ));
    }
    impls
}

fn with_origin(container: &Container, body: TokenStream) -> TokenStream {
    let closure = quote!(#[inline] |__r| { #body });
    match &container.layout {
        Some((member, takes_rest)) => {
            quote!(__rt::read_laid_out(__r, #takes_rest, |__v: &mut Self, __x| __v.#member = __x, #closure))
        }
        None if container.is_shared => quote!(__rt::read_shared(__r, #closure)),
        None if container.origin => quote!(__rt::read_origin(__r, #closure)),
        None => body,
    }
}

fn version(Version { ty, min, current }: &Version) -> TokenStream {
    quote::quote_spanned!(crate::expr::located(ty)=>
        let __version = __rt::read_version::<#ty, _>(__r, __e, #min, #current)?;)
}

/// What an enum reads before its variant.
fn enum_start(container: &Container, data: &Enum) -> TokenStream {
    let (start, version) = (record::start(&data.header), container.version.as_ref().map(version));
    let checks = common::checks(&data.header.checks);
    quote!(#start #version #checks)
}

fn variant(record: &Record) -> TokenStream {
    let name = record.variant_name();
    let (start, fields) = (record::start(record), record::fields(record));
    quote!({ __rt::note_variant(__r, #name); #start #fields })
}

/// A `match` on the tag `__t`.
fn dispatch(
    container: &Container,
    tags: &Tags,
    arm: impl Fn(&Record) -> TokenStream,
) -> TokenStream {
    let (name, printed) = (container.ident.unraw().to_string(), common::printed(&quote!(__t)));
    let mut otherwise = quote!(__rt::Err(__rt::unknown_tag(#printed, #name)));
    let mut arms = TokenStream::new();
    for (tag, record) in tags.variants.iter().zip(container.records()) {
        // A value of its own for each variant, where a shared one would be copied in odd pieces.
        let arm = arm(record);
        match (tag, quote!(__rt::Ok(#arm))) {
            (Tag::One { pattern, .. } | Tag::Several(pattern), arm) => {
                arms.extend(quote!(#pattern => #arm,))
            }
            (Tag::Other, arm) => otherwise = arm,
        }
    }
    let key = common::tag_key(tags);
    quote!(match #key { #arms _ => #otherwise })
}

fn tagged(container: &Container, data: &Enum, tags: &Tags) -> TokenStream {
    let (start, dispatch) = (enum_start(container, data), dispatch(container, tags, variant));
    let Tags { ty, matched, .. } = tags;
    let tag = super::bit_stream::layer::read_tag(tags).unwrap_or_else(
        || quote::quote_spanned!(crate::expr::located(ty)=> __rt::read_tag::<#ty, _>(__r, __e, __t)?),
    );
    quote!(#start let __t: #matched = #tag; #dispatch)
}

fn is_generic(container: &Container, field: &Field) -> bool {
    let is_param = |word: &syn::Ident| {
        word == "Self" || container.generics.type_params().any(|param| param.ident == *word)
    };
    container.generics.type_params().next().is_some()
        && field.nodes().iter().any(|node| crate::ty::mentions(&node.ty, &is_param))
}

fn untagged(container: &Container, data: &Enum, wanted: &dyn Fn(&Record) -> bool) -> TokenStream {
    let start = enum_start(container, data);
    let tried = data.variants.iter().enumerate().filter(|(_, record)| wanted(record));
    let (indices, variants): (Vec<_>, Vec<_>) =
        tried.map(|(index, record)| (index, variant(record))).unzip();
    quote! {
        #start
        let mut __failures = <__rt::Failures as __rt::Default>::default();
        #(if __only == !0 || __only == #indices {
            let __attempt = __rt::Failures::begin(__r);
            match __rt::scope(#[inline] || __rt::Ok(#variants)) {
                __rt::Ok(__x) => {
                    __rt::Failures::succeed(__r, __attempt);
                    return __rt::Ok(__x);
                }
                __rt::Err(__x) => __failures.fail(__r, __attempt, __x)?,
            }
        })*
        __rt::Err(__failures.into_error())
    }
}

fn from_bits(container: &Container, tags: &Tags) -> TokenStream {
    let dispatch = dispatch(container, tags, |record| {
        let (path, held) = (common::path(record), record.fields.iter().map(|field| &field.member));
        let types = record.fields.iter().map(|field| &field.node.ty);
        quote!(#path { #(#held: __rt::convert_tag::<_, #types>(&__t)?)* })
    });
    let (ty, needs) = (&tags.ty, need::of_held_tags(container, Direction::Read));
    let matched = &tags.matched;
    quote!(#needs let __t: #matched = <#ty as __rt::FromBits>::from_bits(__bits, __place)?; #dispatch)
}
