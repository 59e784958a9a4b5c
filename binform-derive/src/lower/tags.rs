//! The tags of an enum's variants.

use std::ops::RangeInclusive;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{DataEnum, DeriveInput, Expr, Lit, Pat, RangeLimits, Type, Variant};

use super::stand_in::Finder;
use crate::{
    attr::Attrs,
    errors::{Errors, ends},
    expr::{self, Scope},
    model::{Tag, Tags, Wanted},
    ty::{self, Kind},
};

/// A variant's tags, before it is known how they are matched.
enum Spec<'a> {
    Pattern(&'a Pat),
    Number(i128),
    /// A discriminant that is not a literal, and how many variants ago it was given.
    Computed(&'a Expr, i128),
    Other,
    /// Already reported.
    Missing,
}

/// `None` if the enum is untagged, or beyond repair.
pub(super) fn lower(
    input: &DeriveInput,
    data: &DataEnum,
    attrs: &Attrs,
    variants: &[Attrs],
    scope: &Scope<'_>,
    finder: &mut Finder,
) -> Option<Tags> {
    let errors = scope.errors;
    if attrs.has("untagged") {
        for (name, tokens) in variants.iter().filter_map(|attrs| attrs.first_of("tag other")) {
            errors.at(
                tokens,
                format!(
                    "an `#[untagged]` enum has no `#[{name}]`; tell its \
                variants apart with `#[magic]` or `#[check]`"
                ),
            );
        }
        return None;
    }
    let repr = repr(input);
    let Some(ty) = attrs.tag_type.clone().or(repr.clone()) else {
        if !attrs.broken {
            errors.at(
                &input.ident,
                "an enum must say how its variant is stored; add \
                `#[tag_type(u8)]`, `#[repr(u8)]` or `#[untagged]`",
            );
        }
        return None;
    };
    if matches!(ty::kind(&ty), Kind::PointerSized | Kind::Text { .. } | Kind::List(_)) {
        errors.at(
            &ty,
            "a tag needs a width of its own, as in `#[tag_type(u32)]` or `#[tag_type([u8; 4])]`",
        );
        return None;
    }

    let specs = specs(data, variants, repr.is_some(), errors);
    let is_numeric =
        |spec: &Spec<'_>| !matches!(spec, Spec::Pattern(pattern) if ranges(pattern).is_none());
    let is_repr = repr.as_ref().is_some_and(|repr| ty::display(repr) == ty::display(&ty));
    let widened = match ty::kind(&ty) {
        Kind::Wire { .. } => true,
        _ if specs.iter().any(|spec| matches!(spec, Spec::Computed(..))) => !is_repr,
        Kind::Integer(..) | Kind::Array(_) => false,
        _ => specs.iter().all(is_numeric) && specs.iter().any(|spec| !matches!(spec, Spec::Other)),
    };
    let width = attrs.in_bits.tag.as_ref();
    check(data, variants, &specs, (&ty, width.and_then(expr::literal)), errors);
    let repr = repr.map_or(quote!(isize), |repr| repr.into_token_stream());
    let matched = stand_in(&ty, &specs, widened, finder).unwrap_or_else(|| ty.clone());
    let mut tags: Vec<_> = specs.iter().map(|spec| tag(spec, widened, &matched, &repr)).collect();
    // After a pattern that `check` cannot see into, any tag may be taken already.
    let is_clear = |spec: &Spec<'_>| match spec {
        Spec::Pattern(pattern) => ranges(pattern).is_some() || bytes(pattern).is_some(),
        spec => !matches!(spec, Spec::Computed(..)),
    };
    for tag in tags.iter_mut().skip(specs.iter().take_while(|spec| is_clear(spec)).count() + 1) {
        if let Tag::One { literal, .. } = tag {
            *literal = false;
        }
    }
    for ((variant, attrs), tag) in data.variants.iter().zip(variants).zip(&tags) {
        let is_other_integer = |field: &syn::Field| {
            matches!((ty::kind(&field.ty), ty::kind(&ty)),
            (Kind::Integer(a, b), Kind::Integer(c, d)) if (a, b) != (c, d))
                && !field.attrs.iter().any(|attr| attr.path().is_ident("escape"))
        };
        if let Some(first) = variant
            .fields
            .iter()
            .next()
            .filter(|first| is_other_integer(first) && !matches!(tag, Tag::One { .. }))
        {
            let message = format!(
                "the first field of this variant holds its tag; put a `{}` before this one",
                ty::display(&ty)
            );
            errors.at(&first.ty, message);
        } else if variant.fields.is_empty() && !matches!(tag, Tag::One { .. }) {
            let message = format!(
                "this variant has several tags, so it must keep the one that was read: `{}({})`",
                variant.ident,
                ty::display(&ty)
            );
            errors.at(culprit(variant, attrs), message);
        }
    }
    Some(Tags {
        ty,
        matched,
        widened,
        bits: width.map(|width| scope.amount(width)),
        variants: tags,
    })
}

/// An alias of the tags' type, if only the compiler can tell whether they are of it.
fn stand_in(ty: &Type, specs: &[Spec<'_>], widened: bool, finder: &mut Finder) -> Option<Type> {
    if widened {
        let is_doubted = matches!(ty::kind(ty), Kind::Other);
        return is_doubted.then(|| finder.stand_in(ty, ty, Wanted::Numbered))?;
    }
    let of_spec = |spec: &Spec<'_>| match spec {
        Spec::Pattern(pattern) => constants(pattern),
        _ => Vec::new(),
    };
    let named: Vec<_> = specs.iter().flat_map(of_spec).filter(|own| finder.can_name(own)).collect();
    (!named.is_empty()).then(|| finder.stand_in(ty, ty, Wanted::TypeOf(named)))?
}

/// The constants and variants that are whole tags in a pattern.
fn constants(pattern: &Pat) -> Vec<TokenStream> {
    match bare(pattern) {
        Pat::Or(cases) => cases.cases.iter().flat_map(constants).collect(),
        Pat::Range(range) => {
            let ends = range.start.iter().chain(&range.end);
            ends.filter(|end| matches!(***end, Expr::Path(_))).map(|end| quote!(#end)).collect()
        }
        Pat::Path(_) | Pat::Ident(syn::PatIdent { subpat: None, by_ref: None, .. }) => {
            vec![pattern.to_token_stream()]
        }
        _ => Vec::new(),
    }
}

fn repr(input: &DeriveInput) -> Option<Type> {
    let reprs = input.attrs.iter().filter(|attr| attr.path().is_ident("repr"));
    let tokens =
        reprs.filter_map(|attr| attr.meta.require_list().ok()).flat_map(|list| list.tokens.clone());
    let mut types = tokens.filter_map(|token| syn::parse2::<Type>(token.into()).ok());
    types.find(|ty| {
        matches!(ty, Type::Path(_) | Type::Group(_))
            && matches!(ty::kind(ty), Kind::Integer(..) | Kind::PointerSized)
    })
}

fn specs<'a>(
    data: &'a DataEnum,
    variants: &'a [Attrs],
    has_repr: bool,
    errors: &Errors,
) -> Vec<Spec<'a>> {
    // Rust's numbering stands in for tags only where the user has taken charge of it.
    let numbered = !variants.iter().any(|attrs| attrs.has("tag"))
        && (has_repr || data.variants.iter().any(|variant| variant.discriminant.is_some()));
    let (mut base, mut steps) = (None, -1);
    let spec = |(variant, attrs): (&'a Variant, &'a Attrs)| {
        (base, steps) = match &variant.discriminant {
            Some((_, value)) => (Some(value), 0),
            None => (base, steps + 1),
        };
        if let Some(pattern) = &attrs.tag {
            return Spec::Pattern(pattern);
        } else if attrs.has("other") {
            return Spec::Other;
        } else if !numbered && variant.discriminant.is_none() {
            if !attrs.broken {
                errors
                    .at(&variant.ident, "this variant has no tag; add `#[tag(...)]` or `#[other]`");
            }
            return Spec::Missing;
        }
        match base.map(|base| expr::literal(base).ok_or(base)) {
            None => Spec::Number(steps),
            Some(Ok(base)) => Spec::Number(base.saturating_add(steps)),
            Some(Err(base)) => Spec::Computed(base, steps),
        }
    };
    data.variants.iter().zip(variants).map(spec).collect()
}

fn tag(spec: &Spec<'_>, widened: bool, ty: &Type, repr: &TokenStream) -> Tag {
    let number = |value: TokenStream, pattern: TokenStream, literal: bool| match widened {
        true => {
            Tag::One { pattern, value: quote!(__rt::Num::new(#value).to::<#ty>("tag")?), literal }
        }
        false => Tag::One { pattern, value, literal },
    };
    let literal = |value: i128| Literal::i128_unsuffixed(value).into_token_stream();
    let pattern = match spec {
        Spec::Other => return Tag::Other,
        Spec::Missing => return number(literal(0), literal(0), true),
        Spec::Number(value) => return number(literal(*value), literal(*value), true),
        Spec::Computed(base, steps) => {
            let (steps, cast) = (literal(*steps), widened.then(|| quote!(as __rt::i128)));
            let value = quote!(({ let __d: #repr = #base; __d #cast } + #steps));
            return number(value.clone(), quote!(__t if __t == #value), false);
        }
        Spec::Pattern(pattern) => bare(pattern),
    };
    match (ranges(pattern).filter(|_| widened).as_deref(), pattern) {
        (Some([one]), Pat::Lit(_)) => number(literal(*one.start()), literal(*one.start()), true),
        (Some(ranges), _) => {
            let ranges = ranges.iter().map(|range| [*range.start(), *range.end()].map(literal));
            let ranges = ranges.map(|[start, end]| quote!(#start..=#end));
            Tag::Several(quote!(#(#ranges)|*))
        }
        (None, _) if widened => {
            let guard = guard(pattern);
            match has_wildcard(pattern) {
                true => Tag::Several(quote!(__t if #guard)),
                false => {
                    let own = wide(pattern);
                    number(quote!(#own.value("tag")?), quote!(__t if #guard), false)
                }
            }
        }
        (None, _) if has_wildcard(pattern) => Tag::Several(native(pattern)),
        (None, _) => Tag::One {
            pattern: native(pattern),
            value: native(pattern),
            literal: matches!(pattern, Pat::Lit(_)),
        },
    }
}

/// A constant as a `Num`, blamed alike by both derives if it is no integer.
fn wide(constant: &impl ToTokens) -> TokenStream {
    quote_spanned!(ends(constant).0=> __rt::Num::of(&(#constant)))
}

/// Tests the widened tag `__t` against a pattern that has constants, whatever their type.
fn guard(pattern: &Pat) -> TokenStream {
    let compare = |operator: TokenStream, bound: &dyn ToTokens| {
        let bound = wide(&bound);
        quote!(__rt::Some(__t) #operator #bound.0)
    };
    match bare(pattern) {
        Pat::Or(cases) => {
            let cases = cases.cases.iter().map(guard);
            quote!((#(#cases)||*))
        }
        Pat::Range(range) => {
            let below =
                if matches!(range.limits, RangeLimits::Closed(_)) { quote!(<=) } else { quote!(<) };
            let start = range.start.iter().map(|start| compare(quote!(>=), start));
            let tests = start.chain(range.end.iter().map(|end| compare(below.clone(), end)));
            quote!((#(#tests)&&*))
        }
        Pat::Wild(_) => quote!(true),
        constant => compare(quote!(==), constant),
    }
}

fn has_wildcard(pattern: &Pat) -> bool {
    match bare(pattern) {
        Pat::Or(_) | Pat::Range(_) | Pat::Wild(_) | Pat::Rest(_) => true,
        Pat::Slice(slice) => slice.elems.iter().any(has_wildcard),
        Pat::Tuple(tuple) => tuple.elems.iter().any(has_wildcard),
        Pat::TupleStruct(tuple) => tuple.elems.iter().any(has_wildcard),
        _ => false,
    }
}

/// The pattern with each byte string as an array, which is what the tag is.
fn native(pattern: &Pat) -> TokenStream {
    match (bare(pattern), bytes(pattern)) {
        (_, Some(bytes)) => quote_spanned!(expr::located(pattern)=> [#(#bytes),*]),
        (Pat::Or(cases), _) => {
            let cases = cases.cases.iter().map(native);
            quote!(#(#cases)|*)
        }
        (pattern, _) => pattern.to_token_stream(),
    }
}

fn bare(pattern: &Pat) -> &Pat {
    match pattern {
        Pat::Paren(inner) => bare(&inner.pat),
        _ => pattern,
    }
}

fn bytes(pattern: &Pat) -> Option<Vec<u8>> {
    match bare(pattern) {
        Pat::Lit(syn::PatLit { lit: Lit::ByteStr(bytes), .. }) => Some(bytes.value()),
        _ => None,
    }
}

/// The numbers that a pattern of literals matches.
fn ranges(pattern: &Pat) -> Option<Vec<RangeInclusive<i128>>> {
    let range = match bare(pattern) {
        Pat::Lit(literal) => {
            expr::literal(&Expr::Lit(literal.clone())).map(|value| value..=value)?
        }
        Pat::Range(range) => {
            let bound =
                |end: &Option<Box<Expr>>, open| end.as_deref().map_or(Some(open), expr::literal);
            let excluded = matches!(range.limits, RangeLimits::HalfOpen(_)) && range.end.is_some();
            bound(&range.start, -i128::MAX)?
                ..=bound(&range.end, i128::MAX)?.checked_sub(excluded.into())?
        }
        Pat::Or(cases) => {
            return cases
                .cases
                .iter()
                .map(ranges)
                .collect::<Option<Vec<_>>>()
                .map(|all| all.concat());
        }
        _ => return None,
    };
    Some(vec![range])
}

fn culprit(variant: &Variant, attrs: &Attrs) -> TokenStream {
    attrs
        .first_of("tag other")
        .map_or(variant.ident.to_token_stream(), |(_, tokens)| tokens.clone())
}

/// Finds tags that the type cannot hold, and variants that could never be read.
fn check(
    data: &DataEnum,
    variants: &[Attrs],
    specs: &[Spec<'_>],
    (ty, width): (&Type, Option<i128>),
    errors: &Errors,
) {
    let numbers = |spec: &Spec<'_>| match spec {
        Spec::Pattern(pattern) => ranges(pattern).unwrap_or_default(),
        Spec::Number(value) => vec![*value..=*value],
        _ => Vec::new(),
    };
    let strings = |spec: &Spec<'_>| match spec {
        Spec::Pattern(Pat::Or(cases)) => cases.cases.iter().filter_map(bytes).collect(),
        Spec::Pattern(pattern) => Vec::from_iter(bytes(pattern)),
        _ => Vec::new(),
    };
    let (mut holds, mut room) = (ty::range(ty), ty::display(ty));
    if let (Some(width @ ..127), Kind::Integer(bits, signed)) = (width, ty::kind(ty))
        && width < bits.into()
    {
        let limit = 1 << (width - i128::from(signed));
        (holds, room) = (if signed { -limit } else { 0 }..=limit - 1, format!("`bits = {width}`"));
    }
    let fits = |end: &i128| holds.contains(end) || end.abs() == i128::MAX;
    let holds_bytes = |len: usize| match ty::kind(ty) {
        Kind::Array(_) => ty::plain_len(ty).is_none_or(|own| own == len),
        kind => matches!(kind, Kind::Other),
    };
    let all: Vec<_> = specs.iter().map(|spec| (numbers(spec), strings(spec))).collect();
    for (index, (variant, attrs)) in data.variants.iter().zip(variants).enumerate() {
        let (own_numbers, own_strings) = &all[index];
        let covers = |earlier: usize| {
            let (numbers, strings) = &all[earlier];
            let inside = |own: &RangeInclusive<i128>| {
                numbers.iter().any(|range| range.contains(own.start()) && range.contains(own.end()))
            };
            own_numbers.iter().any(inside)
                || own_strings.iter().any(|own| strings.contains(own))
                || matches!((&specs[index], &specs[earlier]), (Spec::Other, Spec::Other))
        };
        let message = if let Some(earlier) = (0..index).find(|&earlier| covers(earlier)) {
            format!(
                "`{}` already has this tag, so this variant would never be read; change one, or \
                    put the narrower first",
                data.variants[earlier].ident
            )
        } else if !own_numbers.iter().all(|range| fits(range.start()) && fits(range.end())) {
            format!("this tag does not fit in {room}; widen the `#[tag_type]`")
        } else if let Some(own) = own_strings.iter().find(|own| !holds_bytes(own.len())) {
            format!(
                "this tag is a `[u8; {}]`, but the `#[tag_type]` is `{}`",
                own.len(),
                ty::display(ty)
            )
        } else if !own_numbers.is_empty() && matches!(ty::kind(ty), Kind::Array(_)) {
            let ty = ty::display(ty);
            format!(
                "this tag is a number, but the `#[tag_type]` is `{ty}`; make that an integer, \
                or write the tag as bytes, as in `b\"IHDR\"`"
            )
        } else if let (
            Spec::Pattern(Pat::Lit(syn::PatLit { lit: Lit::Char(own), .. })),
            Kind::Integer(..),
        ) = (&specs[index], ty::kind(ty))
        {
            format!("this tag is a `char`; write the byte, `b{}`", own.token())
        } else if matches!(&specs[index],
            Spec::Pattern(Pat::Ident(name)) if name.ident.to_string().starts_with(char::is_lowercase))
        {
            "a tag is a literal, a constant or a range of them".to_owned()
        } else {
            continue;
        };
        errors.at(culprit(variant, attrs), message);
    }
}
