//! What only a whole field can have: bits, a checksum, versions, `auto` and `skip`.

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::{Fields, Ident, Lit, Member, ext::IdentExt};

use super::{Context, bit_stream, checks, escape, position};
use crate::{
    attr::{Attrs, Place},
    expr::{self, Code, Scope},
    model::{Bits, Field, Layer, Node, Width},
    ty::{self, Kind},
};

pub(super) fn lower_all(
    variant: Option<&Ident>,
    fields: &Fields,
    all: &[Attrs],
    holds_tag: bool,
    context: Context<'_>,
) -> Vec<Field> {
    let lower = |(index, (field, member)): (usize, (&syn::Field, Member))| {
        let scope = Scope { visible: index, ..context.scope };
        let attrs = &all[index];
        let mut bits = None;
        if !context.in_bit_stream {
            bit_stream::outside_a_stream(attrs, Place::Field, &scope);
            let width = bit_stream::run_width(&field.ty, attrs, scope.errors);
            bits = width.map(|width| in_run(width, attrs, Context { scope, ..context }));
        }
        if let (None, Some(order), false) = (&bits, attrs.get("bit_order"), context.in_bit_stream) {
            scope.errors.at(
                order,
                "`#[bit_order]` is not inherited; put it on the type that has the `#[bits]` fields",
            );
        }
        let label = match &member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(place) => place.index.to_string(),
        };
        let variant = variant.map(|variant| format!("{}.", variant.unraw())).unwrap_or_default();
        Field {
            member,
            name: scope.fields[index].clone(),
            site: format!("{variant}{label}: {}", ty::display(&field.ty)),
            auto: attrs.get("auto").cloned(),
            checksum: super::checksum::lower(attrs, &scope),
            bits,
            node: node(&field.ty, attrs, holds_tag && index == 0, Context { scope, ..context }),
        }
    };
    fields.iter().zip(fields.members()).enumerate().map(lower).collect()
}

fn node(ty: &syn::Type, attrs: &Attrs, holds_tag: bool, context: Context<'_>) -> Node {
    let scope = &context.scope;
    let width = attrs.in_bits.width.as_ref().and_then(|(_, width)| expr::literal(width));
    let width = width.map(|width| width as u32);
    let leaf = if holds_tag {
        if let Some((name, tokens)) =
            attrs.given.iter().find(|(name, _)| !matches!(*name, "check" | "auto" | "escape"))
        {
            scope.errors.at(
                tokens,
                format!(
                    "the first field of this variant holds its tag, so it takes no `#[{name}]`"
                ),
            );
        }
        if ty::is_sequence(ty) || matches!(ty::kind(ty), Kind::Option(_) | Kind::Float(_)) {
            scope.errors.at(
                ty,
                "the first field of this variant holds its tag; put a field of \
                the `#[tag_type]` before this one",
            );
            return Node::leaf(ty, Layer::Skip(None));
        }
        escape::lower(ty, Layer::HeldTag, attrs, scope).unwrap_or(Node::leaf(ty, Layer::HeldTag))
    } else if attrs.has("layout") {
        if let Some((name, tokens)) =
            attrs.given.iter().find(|(name, _)| !matches!(*name, "layout" | "rest"))
        {
            scope.errors.at(
                tokens,
                format!("a `#[layout]` field is not stored, so it takes no `#[{name}]`"),
            );
        }
        Node::leaf(ty, Layer::Skip(None))
    } else if let Some(value) = &attrs.skip {
        Node::leaf(ty, super::ahead::skipped(value.as_ref(), context.in_bit_stream, scope))
    } else if context.in_bit_stream {
        let node = position::lower(ty, attrs, versioned(attrs, context), scope);
        return bit_stream::ordered(node, attrs, scope);
    } else if let Some(node) =
        attrs.has("bits").then(|| escape::lower(ty, Layer::Bits(width), attrs, scope)).flatten()
    {
        node
    } else if attrs.has("bits") {
        let leaf = Node::leaf(attrs.wire.as_ref().unwrap_or(ty), Layer::Bits(width));
        if attrs.wire.is_some() {
            leaf.wrap_as(ty, super::content::conversion(attrs, scope))
        } else {
            leaf
        }
    } else {
        return position::lower(ty, attrs, versioned(attrs, context), scope);
    };
    match checks(attrs, &Scope { visible: scope.visible + 1, ..*scope }) {
        checks if checks.is_empty() => leaf,
        checks => leaf.wrap(Layer::Check(checks)),
    }
}

fn in_run(width: Width, attrs: &Attrs, context: Context<'_>) -> Bits {
    let tokens = attrs.get("bits").cloned().unwrap_or_default();
    let around = |names: &str| {
        let mut around = Attrs::default();
        around.inherit(attrs, names);
        (!around.given.is_empty())
            .then(|| position::lower(&syn::parse_quote!(()), &around, None, &context.scope))
    };
    let mut before = around("magic pad_before align_before");
    if let Some(before) = &mut before {
        warn_of_numbers(before, if width.constants.is_empty() { width.known } else { 128 });
    }
    Bits {
        width,
        msb: attrs.bit_order.unwrap_or(context.msb),
        before,
        after: around("pad_after align_after"),
        tokens,
    }
}

/// Has the compiler warn of a number in `#[magic]` that looks like the bit field's own value.
fn warn_of_numbers(node: &mut Node, width: u32) {
    if let Layer::Magic(magic) = &mut node.layer {
        let fits = |value: i128| value.unsigned_abs().checked_shr(width).unwrap_or(0) == 0;
        let is_suspect = match expr::as_lit(&magic.source) {
            Some(Lit::Int(_)) | None => expr::literal(&magic.source).is_none_or(fits),
            Some(_) => false,
        };
        if is_suspect && magic.fields.is_empty() && expr::is_constant(&magic.source) {
            // With the user's own span, the warnings of both derives are one.
            let first = expr::bare(&magic.source).to_token_stream().into_iter().next();
            let span = first.map_or_else(Span::call_site, |token| token.span());
            let probe = Ident::new("magic_on_a_bit_field", span);
            magic.tokens = quote!({ let _ = || (&(#magic)).#probe(); #magic });
        }
    }
    node.inner.iter_mut().for_each(|inner| warn_of_numbers(inner, width));
}

fn versioned(attrs: &Attrs, context: Context<'_>) -> Option<Layer> {
    let (_, tokens) = attrs.first_of("since removed_in")?;
    let scope = &context.scope;
    if !scope.knows("version") {
        let message = "there is no version here; add `#[version(u16, min = 1, current = 2)]` or \
            `#[params(version: u16)]` to the type";
        scope.errors.at(tokens, message);
    }
    let [since, removed] =
        [&attrs.since, &attrs.removed_in].map(|bound| expr::literal(&bound.as_ref()?.expr));
    if since.zip(context.current).is_some_and(|(since, current)| since > current) {
        scope.errors.at(
            tokens,
            "no version up to `current` has this field; raise `current` in `#[version]`",
        );
    } else if since.zip(removed).is_some_and(|(since, removed)| since >= removed) {
        scope
            .errors
            .at(tokens, "no version has this field; `#[removed_in]` must be later than `#[since]`");
    }

    let name = Ident::new("version", expr::located(tokens));
    let mut condition = scope.amount(&syn::parse_quote!(#name)).code;
    let mut tests = Vec::new();
    for (bound, operator) in [(&attrs.since, quote!(>=)), (&attrs.removed_in, quote!(<))] {
        if let Some(bound) = bound {
            let bound = scope.amount(&bound.expr).code;
            tests.push(quote!(#condition.0 #operator #bound.0));
            condition.fields.extend(bound.fields);
        }
    }
    if attrs.since.iter().chain(&attrs.removed_in).filter(|bound| bound.option.is_some()).count()
        > 1
    {
        scope
            .errors
            .at(attrs.get("removed_in"), "a field has one default; give it in `#[since]` alone");
    }
    let default =
        attrs.since.iter().chain(&attrs.removed_in).find_map(|bound| bound.option.as_ref());
    // A field with `when` has its default there already.
    let default = default.or_else(|| attrs.when.as_ref()?.option.as_ref());
    Some(Layer::Versioned {
        condition: Code { tokens: quote!(#(#tests)&&*), ..condition },
        default: default.map(|default| scope.code(default)),
    })
}
