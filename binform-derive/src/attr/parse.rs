//! The syntax of each attribute.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::{
    Attribute, Expr, Ident, Meta, Pat, Path, Token, WherePredicate,
    ext::IdentExt,
    parenthesized,
    parse::{ParseStream, Parser},
    punctuated::Punctuated,
};

use super::{
    Attrs, Filled, Version, bits, options,
    rules::{self, Place, Rule},
};
use crate::errors::Errors;

/// Parses the attributes that are ours, and checks them against their place and each other.
pub fn parse(attributes: &[Attribute], place: Place, errors: &Errors) -> Attrs {
    let mut attrs = Attrs::default();
    for attribute in attributes {
        // `key` and `value` are not registered, so at this level they are another derive's.
        let rule =
            rules::find(attribute.path()).filter(|rule| !matches!(rule.name, "key" | "value"));
        if let Some(rule) = rule {
            add(&mut attrs, rule, &attribute.meta, place, errors);
        }
    }
    rules::check_pairs(&mut attrs, errors);
    attrs
}

pub(super) fn reparse(attrs: &mut Attrs, name: &str, tokens: TokenStream) {
    if let (Ok(meta), Some(rule)) = (syn::parse2(tokens), rules::named(name)) {
        add(attrs, rule, &meta, Place::Item, &Errors::default());
    }
}

fn add(attrs: &mut Attrs, rule: &Rule, meta: &Meta, place: Place, errors: &Errors) {
    if let Meta::NameValue(syn::MetaNameValue { path, value, .. }) = meta {
        let (mended, faults) = (syn::parse_quote!(#path(#value)), Errors::default());
        add(&mut Attrs::default(), rule, &mended, place, &faults);
        if faults.count() == 0 {
            let mended = crate::expr::text(&mended);
            errors.at(meta, format!("arguments go in parentheses; write `#[{mended}]`"));
            attrs.broken = true;
            return;
        }
    }
    let parser = |input: ParseStream<'_>| {
        arguments(attrs, rule.name, input, errors)?;
        input.parse::<Option<Token![,]>>()?;
        if input.is_empty() { Ok(()) } else { Err(input.error("unexpected argument")) }
    };
    let parsed = match meta {
        Meta::List(list) if !list.tokens.is_empty() => list.parse_args_with(parser),
        Meta::NameValue(_) => Err(syn::Error::new_spanned(meta, "arguments go in parentheses")),
        _ => parser
            .parse2(TokenStream::new())
            .map_err(|_| syn::Error::new_spanned(meta, "missing argument")),
    };
    if let Err(error) = parsed {
        errors.push(syn::Error::new(error.span(), format!("{error}; write it as {}", rule.usage)));
        attrs.broken = true;
    } else if rule.admits(attrs, meta, place, errors) {
        attrs.given.push((rule.name, meta.to_token_stream()));
    } else {
        attrs.broken = true;
    }
}

fn arguments(
    attrs: &mut Attrs,
    name: &str,
    input: ParseStream<'_>,
    errors: &Errors,
) -> syn::Result<()> {
    bits::unit(attrs, name, input);
    match name {
        "endian" => attrs.endian = Some(expression(input)?),
        "magic" => attrs.magic.push(input.parse()?),
        "pad_before" => attrs.pad_before = Some(filled(input, "fill")?),
        "pad_after" => attrs.pad_after = Some(filled(input, "fill")?),
        "align_before" => attrs.align_before = Some(filled(input, "fill")?),
        "align_after" => attrs.align_after = Some(filled(input, "fill")?),
        "check" => {
            attrs.check.push((expression(input)?, more(input)?.then(|| input.parse()).transpose()?))
        }
        "len_prefix" => attrs.len_prefix = Some(bits::prefix(attrs, name, input)?),
        "count" => attrs.count = Some(length(input)?),
        "size_prefix" => attrs.size_prefix = Some(stored_type(input)?),
        "size" => attrs.size = Some(filled(input, "pad")?),
        "nul_terminated" => {
            attrs.nul_terminated = Some(!input.is_empty() && word(input, &["optional"])? == 0);
        }
        "terminator" => attrs.terminator = Some(input.parse()?),
        "until" => attrs.until = Some(predicate(input)?),
        "while_valid" => {
            attrs.while_valid = Some((!input.is_empty()).then(|| input.parse()).transpose()?)
        }
        "each" => attrs.each = Some(nested(input, errors)?),
        "key" => attrs.key = Some(nested(input, errors)?),
        "value" => attrs.value = Some(nested(input, errors)?),
        "encoding" => {
            attrs.encoding =
                Some((expression(input)?, more(input)? && word(input, &["lossy"])? == 0));
        }
        "checksum" => {
            let algorithm = expression(input)?;
            input.parse::<Token![,]>()?;
            attrs.checksum = Some((algorithm, input.parse()?));
            attrs.sum_options = options::sum(input)?;
        }
        "auto" => attrs.auto.extend(super::numbers::fillings(input)?),
        "escape" => attrs.escape = Some(super::numbers::escapes(input)?),
        "at" => attrs.at = Some(super::offset::at(input)?),
        "at_prefix" => attrs.at = Some(super::offset::at_prefix(input)?),
        "origin" => attrs.is_shared = !input.is_empty() && word(input, &["shared"])? == 0,
        "transform" => attrs.transform.push(expression(input)?),
        "when" => attrs.when = Some(filled(input, "default")?),
        "presence_prefix" => attrs.presence_prefix = Some(bits::prefix(attrs, name, input)?),
        "version" => attrs.version = Some(version(input)?),
        "since" => attrs.since = Some(filled(input, "default")?),
        "removed_in" => attrs.removed_in = Some(filled(input, "default")?),
        "tag_type" => attrs.tag_type = Some(bits::tag_type(attrs, input)?),
        "tag" => attrs.tag = Some(tag(input)?),
        "tag_from" => attrs.tag_from = Some(expression(input)?),
        "bits" => bits::bits(attrs, input)?,
        "bit_order" => bits::order(attrs, input)?,
        "wire" => {
            (attrs.wire, attrs.functions) = (Some(input.parse()?), options::functions(input)?)
        }
        "rest" => attrs.leave = options::leave(input)?,
        "with" => attrs.with = Some(expression(input)?),
        "params" => attrs.params = list(input, param)?,
        "args" => attrs.args = Some(list(input, argument)?),
        "skip" => attrs.skip = Some((!input.is_empty()).then(|| input.parse()).transpose()?),
        "binform" => plumbing(attrs, input)?,
        // The rest take no arguments.
        _ => {}
    }
    Ok(())
}

pub(super) fn expression(input: ParseStream<'_>) -> syn::Result<Expr> {
    if input.peek(syn::LitStr) {
        let fork = input.fork();
        let text: syn::LitStr = fork.parse()?;
        if fork.is_empty() || fork.peek(Token![,]) {
            return Err(syn::Error::new(text.span(), "an expression is not put in quotes"));
        }
    }
    input.parse()
}

pub(super) fn length(input: ParseStream<'_>) -> syn::Result<Expr> {
    let (span, length) = (input.span(), expression(input)?);
    match crate::expr::literal(&length) {
        Some(..0) => Err(syn::Error::new(span, "this cannot be negative")),
        _ => Ok(length),
    }
}

fn predicate(input: ParseStream<'_>) -> syn::Result<Expr> {
    let (span, predicate) = (input.span(), expression(input)?);
    match crate::expr::bare(&predicate) {
        Expr::Binary(_) | Expr::Unary(_) | Expr::Lit(_) => {
            Err(syn::Error::new(span, "expected a closure"))
        }
        _ => Ok(predicate),
    }
}

pub(super) fn stored_type(input: ParseStream<'_>) -> syn::Result<syn::Type> {
    let span = input.span();
    let ty = input.parse().map_err(|_| syn::Error::new(span, "expected a type"))?;
    match crate::ty::kind(&ty) {
        crate::ty::Kind::PointerSized => {
            Err(syn::Error::new(span, "this type's width depends on the machine"))
        }
        _ => Ok(ty),
    }
}

fn tag(input: ParseStream<'_>) -> syn::Result<Pat> {
    if input.peek(syn::LitStr) {
        return Err(input.error("a tag of text is a byte string, with `b` before its quotes"));
    } else if input.peek(Token![_]) {
        return Err(input.error("for all other tags use `#[other]`"));
    }
    Pat::parse_multi(input)
}

/// Takes a comma, and says whether another argument follows it.
pub(super) fn more(input: ParseStream<'_>) -> syn::Result<bool> {
    Ok(input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty())
}

/// The index of the next word among `words`.
pub(super) fn word(input: ParseStream<'_>, words: &[&str]) -> syn::Result<usize> {
    let expected = input.error(format!("expected `{}`", words.join("` or `")));
    let found = Ident::parse_any(input).ok();
    words.iter().position(|word| found.as_ref().is_some_and(|found| found == word)).ok_or(expected)
}

fn filled(input: ParseStream<'_>, option: &str) -> syn::Result<Filled> {
    let expr = length(input)?;
    if !more(input)? {
        return Ok(Filled { expr, option: None });
    }
    word(input, &[option])?;
    input.parse::<Token![=]>()?;
    Ok(Filled { expr, option: Some(input.parse()?) })
}

fn list<T>(
    input: ParseStream<'_>,
    item: fn(ParseStream<'_>) -> syn::Result<(Ident, T)>,
) -> syn::Result<Vec<(Ident, T)>> {
    let mut items = vec![item(input)?];
    while more(input)? {
        let (name, value) = item(input)?;
        if items.iter().any(|(earlier, _)| *earlier == name) {
            return Err(syn::Error::new(name.span(), format!("`{name}` is given twice")));
        }
        items.push((name, value));
    }
    Ok(items)
}

fn param(input: ParseStream<'_>) -> syn::Result<(Ident, syn::Type)> {
    let name = input.parse()?;
    input.parse::<Token![:]>()?;
    Ok((name, input.parse()?))
}

/// `name = value`, or `name` for `name = name`.
fn argument(input: ParseStream<'_>) -> syn::Result<(Ident, Expr)> {
    let name: Ident = input.parse()?;
    let value = match input.parse::<Option<Token![=]>>()? {
        Some(_) => input.parse()?,
        None => syn::parse_quote!(#name),
    };
    Ok((name, value))
}

fn version(input: ParseStream<'_>) -> syn::Result<Version> {
    let (start, ty) = (input.span(), input.parse()?);
    let mut bounds = [None, None];
    while more(input)? {
        let bound = &mut bounds[word(input, &["min", "current"])?];
        input.parse::<Token![=]>()?;
        *bound = Some(input.parse()?);
    }
    match bounds {
        [Some(min), Some(current)] => Ok(Version { ty, min, current }),
        _ => Err(syn::Error::new(start, "both `min` and `current` are needed")),
    }
}

fn nested(input: ParseStream<'_>, errors: &Errors) -> syn::Result<Box<Attrs>> {
    let mut attrs = Attrs::default();
    for meta in Punctuated::<Meta, Token![,]>::parse_terminated(input)? {
        if meta.path().is_ident("index") {
            let name =
                meta.require_name_value().ok().and_then(|own| crate::expr::as_ident(&own.value));
            let name = name.filter(|_| attrs.index.is_none());
            let unnamed = syn::Error::new_spanned(&meta, "name the index once, as in `index = i`");
            attrs.index = Some(name.ok_or(unnamed)?.clone());
            continue;
        }
        match rules::find(meta.path()) {
            Some(rule) => add(&mut attrs, rule, &meta, Place::Item, errors),
            None => {
                errors.at(
                    meta.path(),
                    "not an attribute of binform; a list item takes those of a field",
                );
                attrs.broken = true;
            }
        }
    }
    if attrs.given.is_empty() && attrs.index.is_none() && !attrs.broken {
        return Err(input.error("missing argument"));
    }
    rules::check_pairs(&mut attrs, errors);
    Ok(Box::new(attrs))
}

fn plumbing(attrs: &mut Attrs, input: ParseStream<'_>) -> syn::Result<()> {
    loop {
        if word(input, &["crate", "bound"])? == 0 {
            input.parse::<Token![=]>()?;
            attrs.krate = Some(Path::parse_mod_style(input)?);
        } else {
            let inner;
            parenthesized!(inner in input);
            attrs.bound.extend(Punctuated::<WherePredicate, Token![,]>::parse_terminated(&inner)?);
        }
        if !more(input)? {
            return Ok(());
        }
    }
}
