//! The code of `#[wire]`: a conversion, and the impls of a type that is stored as another.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{
    Direction, Header, need,
    offer::{self, Way},
    read, size, write,
};
use crate::{
    errors::{call, member},
    expr,
    model::{Container, Conversion, Layer, Node},
    ty::{self, Kind},
};

/// Converts `__x` from the wire type of `node`, or the reference `__v` to it.
pub fn convert(node: &Node, direction: Direction) -> TokenStream {
    let Layer::Wire(Conversion { read, write }) = &node.layer else { return TokenStream::new() };
    let (ty, wire) = (&node.ty, &node.inner[0].ty);
    let (function, from, to, kind) = match direction {
        Direction::Read => (read, wire, ty, quote!(InvalidValue)),
        Direction::Write => (write, ty, wire, quote!(DoesNotFit)),
    };
    let (value, argument) = match direction {
        Direction::Read => (quote!(__x), quote!(#from)),
        Direction::Write => (quote!(__v), quote!(&#from)),
    };
    let span = function.as_ref().map_or(expr::located(to), |(code, _)| expr::located(&code.source));
    let result = match function {
        Some((code, false)) => {
            return quote_spanned!(span=> __rt::convert_with::<#argument, #to>(#value, #code));
        }
        Some((code, true)) => quote_spanned!(span=>
            __rt::Outcome::<#to>::into_result(__rt::convert_with::<#argument, _>(#value, #code))),
        None => {
            let sign = need::sign("Value", direction);
            let need = member(ty, &quote!(need::Converts<#sign, #wire>), "OK");
            let convert = match direction {
                Direction::Read => call(ty, &quote!(TryFrom<#wire>), "try_from", value),
                Direction::Write => {
                    let owned = call(ty, &quote!(Clone), "clone", value);
                    call(ty, &quote!(TryInto<#wire>), "try_into", owned)
                }
            };
            quote!({ let _ = #need; #convert })
        }
    };
    quote_spanned! {span=>
        match #result {
            __rt::Ok(__x) => __x,
            __rt::Err(__x) => {
                let __x = __rt::Printed(&__x, (&&__rt::Cause(&__x)).printer());
                return __rt::Err(__rt::unconvertible::<#from, #to, _>(__x, __rt::ErrorKind::#kind));
            }
        }
    }
}

pub(super) fn impls(container: &Container, header: &Header, direction: Direction) -> TokenStream {
    let record = &container.records()[0];
    let node = &record.fields[0].node;
    let shape = size::node_shape(node, direction).unwrap_or_else(|| quote!(__rt::Shape::VARIABLE));
    let needs = need::of_fields(container, direction);
    let shape = need::before(&needs, shape);
    let mut links = TokenStream::new();
    let mut impls = match direction {
        Direction::Read => {
            let value = read::node(container, record, 0, node);
            header.implement(&quote!(BinRead<'de>), &quote! {
                const __READ_SHAPE: __rt::Shape = #shape;

                #[inline]
                fn read_from(__r: &mut __rt::Reader<'de, impl __rt::Source>) -> __rt::Result<Self> {
                    __r.read()
                }

                #[inline]
                fn __read<__S: __rt::Source>(__r: &mut __rt::Reader<'de, __S>, __e: __rt::Endian)
                    -> __rt::Result<Self> {
                    __rt::Ok(#value)
                }
            })
        }
        Direction::Write => {
            let result = write::node((container, record), 0, node);
            let offers = offer::methods(container, Way::Value, &mut links);
            header.implement(
                &quote!(BinWrite),
                &quote! {
                    const __WRITE_SHAPE: __rt::Shape = #shape;
                    const BYTE_LEN: __rt::Option<__rt::usize> =
                        <Self as __rt::BinWrite>::__WRITE_SHAPE.fixed_len();
                    #offers

                    #[inline]
                    fn write_to(&self, __w: &mut __rt::Writer<'_>) -> __rt::Result<()> {
                        __w.write(self)
                    }

                    #[inline]
                    fn __write(&self, __w: &mut __rt::Writer<'_>, __e: __rt::Endian)
                        -> __rt::Result<()> {
                        #needs
                        let __v = self;
                        #result
                    }
                },
            )
        }
    };
    impls.extend(bit_impl(container, header, direction, &mut links));
    quote!(#impls #links)
}

/// A type that is stored as a bare integer can be a bit field too.
fn bit_impl(
    container: &Container,
    header: &Header,
    direction: Direction,
    links: &mut TokenStream,
) -> Option<TokenStream> {
    let node = &container.records()[0].fields[0].node;
    let mut layers = node.outer().skip_while(|node| matches!(node.layer, Layer::Endian(_)));
    let node = layers.next().filter(|node| matches!(node.layer, Layer::Wire(_)))?;
    let (wire, converted) = (&node.inner[0].ty, convert(node, direction));
    matches!(ty::kind(wire), Kind::Integer(..) | Kind::Bool).then(|| match direction {
        Direction::Read => header.implement(
            &quote!(FromBits),
            &quote! {
                #[inline]
                fn from_bits(__bits: __rt::u128, __place: __rt::BitPlace) -> __rt::Result<Self> {
                    let __x = <#wire as __rt::FromBits>::from_bits(__bits, __place)?;
                    __rt::Ok(#converted)
                }
            },
        ),
        Direction::Write => {
            let offers = offer::methods(container, Way::Bits, links);
            header.implement(
                &quote!(ToBits),
                &quote! {
                    #offers

                    #[inline]
                    fn to_bits(&self, __place: __rt::BitPlace) -> __rt::Result<__rt::u128> {
                        let __v = self;
                        <#wire as __rt::ToBits>::to_bits(&#converted, __place)
                    }
                },
            )
        }
    })
}
