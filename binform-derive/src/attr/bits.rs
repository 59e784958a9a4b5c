//! The syntax of widths, and of the attributes that can count in bits.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Ident, Token, Type, parse::ParseStream};

use super::{
    Attrs,
    parse::{length, more, stored_type, word},
};
use crate::{expr, model::Coding};

/// What the attributes say about bits.
#[derive(Clone, Default)]
pub struct InBits {
    pub width: Option<(Coding, Expr)>,
    pub order: Option<Expr>,
    pub tag: Option<Expr>,
    /// The attributes that were given `bits = ...`.
    pub names: Vec<String>,
}

/// Takes `name =`, if that comes next.
fn option(input: ParseStream<'_>, name: &str) -> bool {
    let fork = input.fork();
    let is_next = fork.parse::<Ident>().is_ok_and(|found| found == name)
        && fork.peek(Token![=])
        && !fork.peek(Token![==]);
    is_next && input.parse::<Ident>().is_ok() && input.parse::<Token![=]>().is_ok()
}

fn width(input: ParseStream<'_>) -> syn::Result<Expr> {
    let (span, width) = (input.span(), length(input)?);
    match expr::literal(&width) {
        Some(1..=128) | None => Ok(width),
        Some(_) => Err(syn::Error::new(span, "a bit field has 1 to 128 bits")),
    }
}

pub(super) fn bits(attrs: &mut Attrs, input: ParseStream<'_>) -> syn::Result<()> {
    let span = input.span();
    let (coding, value) = if option(input, "rice") {
        (Coding::Rice, length(input)?)
    } else if option(input, "align") {
        (Coding::Align, width(input)?)
    } else {
        (Coding::Plain, width(input)?)
    };
    if coding == Coding::Rice && expr::literal(&value).is_some_and(|parameter| parameter > 63) {
        return Err(syn::Error::new(span, "a Rice parameter is 0 to 63"));
    }
    attrs.in_bits.width = Some((coding, value));
    Ok(())
}

pub(super) fn order(attrs: &mut Attrs, input: ParseStream<'_>) -> syn::Result<()> {
    let order = length(input)?;
    let name = expr::as_ident(&order);
    attrs.bit_order =
        name.filter(|name| *name == "msb" || *name == "lsb").map(|name| name == "msb");
    attrs.in_bits.order = Some(order);
    Ok(())
}

/// Takes the `bits =` before the amount of padding or alignment.
pub(super) fn unit(attrs: &mut Attrs, name: &str, input: ParseStream<'_>) {
    if (name.starts_with("pad_") || name.starts_with("align_")) && option(input, "bits") {
        attrs.in_bits.names.push(name.to_owned());
    }
}

/// `T` or `T, bits = n`.
fn narrowed(
    attrs: &mut Attrs,
    name: &str,
    input: ParseStream<'_>,
) -> syn::Result<(Type, Option<Expr>)> {
    let ty = stored_type(input)?;
    if !more(input)? {
        return Ok((ty, None));
    }
    word(input, &["bits"])?;
    input.parse::<Token![=]>()?;
    attrs.in_bits.names.push(name.to_owned());
    Ok((ty, Some(width(input)?)))
}

pub(super) fn tag_type(attrs: &mut Attrs, input: ParseStream<'_>) -> syn::Result<Type> {
    let (ty, width) = narrowed(attrs, "tag_type", input)?;
    attrs.in_bits.tag = width;
    Ok(ty)
}

pub(super) fn prefix(attrs: &mut Attrs, name: &str, input: ParseStream<'_>) -> syn::Result<Type> {
    match narrowed(attrs, name, input)? {
        (ty, None) => Ok(ty),
        (ty, Some(width)) if expr::is_constant(&width) => {
            let width: TokenStream = quote!((#width) as __rt::u32);
            Ok(syn::parse_quote_spanned!(expr::located(&ty)=> __rt::BitField<#ty, { #width }>))
        }
        (_, Some(width)) => {
            let message = "a prefix has a constant width; for another, use an `#[auto]` field";
            Err(syn::Error::new_spanned(width, message))
        }
    }
}
