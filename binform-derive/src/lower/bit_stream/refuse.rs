//! What has a meaning only inside a bit stream, or only outside one.

use quote::{ToTokens, quote};
use syn::{DeriveInput, Type};

use super::layers::takes_whole_bytes;
use crate::{
    attr::{Attrs, Place},
    errors::Errors,
    expr::{self, Scope},
    model::{Coding, Container, Extent, Layer, Node, Presence, Width},
    ty::{self, Kind},
};

const FIX: &str = "add `#[bit_stream]` to this struct or enum";

/// Refuses, in an ordinary type, the attributes that need a bit stream.
pub(in crate::lower) fn outside_a_stream(attrs: &Attrs, place: Place, scope: &Scope<'_>) {
    let (errors, bits) = (scope.errors, &attrs.in_bits);
    for name in &bits.names {
        errors
            .at(attrs.get(name), format!("`#[{name}]` counts in bits only in a bit stream; {FIX}"));
    }
    if let (Some(order), None) = (&bits.order, attrs.bit_order) {
        errors.at(order, format!("the order of a run is `msb` or `lsb`; for an expression, {FIX}"));
    }
    if let Some((coding, width)) = &bits.width {
        let is_known = |word: &syn::Ident| {
            let name = syn::ext::IdentExt::unraw(word).to_string();
            scope.knows(&name) || scope.fields.contains(&name)
        };
        let optional = attrs.first_of("when since removed_in presence_prefix");
        if place == Place::Item {
            errors
                .at(attrs.get("bits"), format!("the items of a list take whole bytes here; {FIX}"));
        } else if *coding != Coding::Plain || ty::mentions(width, &is_known) {
            let message = format!("a bit field in a run has a constant width; {FIX}");
            errors.at(attrs.get("bits"), message);
        } else if let Some((name, tokens)) = optional {
            let why = "a run of bit fields is always there as a whole";
            errors
                .at(tokens, format!("`#[{name}]` cannot stand with `#[bits]` here: {why}; {FIX}"));
        }
    }
    for inner in [&attrs.each, &attrs.key, &attrs.value].into_iter().flatten() {
        outside_a_stream(inner, Place::Item, scope);
    }
}

/// The width of a field in a run.
pub(in crate::lower) fn run_width(ty: &Type, attrs: &Attrs, errors: &Errors) -> Option<Width> {
    let (_, width) = attrs.in_bits.width.as_ref()?;
    type_of_number(attrs.wire.as_ref().unwrap_or(ty), attrs, errors);
    Some(match expr::literal(width) {
        Some(known) => Width { known: known as u32, constants: Vec::new() },
        None => Width { known: 0, constants: vec![quote!((#width) as __rt::u32)] },
    })
}

pub(super) fn type_of_number(stored: &Type, attrs: &Attrs, errors: &Errors) {
    let plain = attrs.in_bits.width.as_ref().filter(|(coding, _)| *coding == Coding::Plain);
    let width = plain.and_then(|(_, width)| expr::literal(width)).unwrap_or(0);
    let fix = match ty::kind(stored) {
        _ if attrs.escape.is_some() => return,
        Kind::Integer(bits, _) if width > bits.into() => {
            let stored = ty::display(stored);
            let message = format!("{stored} holds {bits} bits, not {width}; use a wider type");
            return errors.at(attrs.get("bits"), message);
        }
        Kind::Integer(..) | Kind::Bool | Kind::Other => return,
        _ if attrs.broken => return,
        Kind::Option(_) if attrs.first_of("when since removed_in presence_prefix").is_some() => {
            return;
        }
        Kind::Array(_) | Kind::List(_) => {
            "for the items of a list, write `#[each(bits(...))]` in a `#[bit_stream]`"
        }
        Kind::Float(_) => "convert a float with `#[wire(u32, read = f, write = g)]`",
        Kind::Option(_) => "an `Option` of one needs `#[when(condition)]`, in a `#[bit_stream]`",
        _ => "convert another type with `#[wire(u32)]`",
    };
    let what = "a primitive integer, a `bool`, a field-less enum or a `#[bit_stream]`";
    errors.at(stored, format!("a bit field is {what}; {fix}"));
}

/// A run is an array of bytes, whose length Rust does not let a generic parameter decide.
pub(super) fn generic_widths(container: &Container, input: &DeriveInput, errors: &Errors) {
    let generics = &input.generics;
    let is_generic = |word: &syn::Ident| {
        word == "Self"
            || generics.const_params().any(|param| param.ident == *word)
            || generics.type_params().any(|param| param.ident == *word)
    };
    let fields = container.records().iter().flat_map(|record| &record.fields);
    for bits in fields.filter_map(|field| field.bits.as_ref()) {
        if bits.width.constants.iter().any(|width| ty::mentions(width, &is_generic)) {
            let message =
                format!("a width in a run cannot name `Self` or a generic parameter; {FIX}");
            errors.at(&bits.tokens, message);
        }
    }
}

pub(super) fn on_the_type(attrs: &Attrs, errors: &Errors) {
    let Some((name, tokens)) = attrs.first_of("untagged origin") else { return };
    let fix = match name {
        "untagged" => {
            "give it a `#[tag_type(u8, bits = n)]`, or make its variants hold bit streams"
        }
        _ => "put it on an ordinary type around this one",
    };
    errors.at(tokens, format!("a `#[bit_stream]` cannot be `#[{name}]`; {fix}"));
}

/// Refuses a layer that is not known to work at any bit.
pub(super) fn layer(node: &Node, errors: &Errors) {
    let own = "put this field in an ordinary struct, which may stand in the stream";
    let is_code = |word: &syn::Ident| word == "Unary" || word == "ExpGolomb";
    let (tokens, what, fix): (&dyn ToTokens, _, _) = match &node.layer {
        Layer::At { offset, .. } => (
            &offset.code.source,
            "offsets count bytes",
            "put this field and its offset in an ordinary `#[origin]` struct",
        ),
        Layer::SizePrefix(prefix) if ty::mentions(prefix, &is_code) => {
            (prefix, "a size prefix takes whole bytes", "use an `#[auto]` field and `#[size]`")
        }
        Layer::Optional(Presence::Trailing) => {
            (&node.ty, "`#[rest]` on an `Option` needs whole bytes", own)
        }
        Layer::Optional(Presence::Ahead(_)) => (&node.ty, "`ahead` needs whole bytes", own),
        Layer::List(Extent::WhileValid(_)) => (&node.ty, "`#[while_valid]` needs whole bytes", own),
        layer if takes_whole_bytes(layer) => return,
        Layer::Endian(_)
        | Layer::Versioned { .. }
        | Layer::When { .. }
        | Layer::Optional(_)
        | Layer::Padding { .. }
        | Layer::Mark
        | Layer::Magic(_)
        | Layer::Check(_)
        | Layer::Hole
        | Layer::Wire { .. }
        | Layer::Escape(_)
        | Layer::Boxed
        | Layer::List(_)
        | Layer::Array
        | Layer::Entry
        | Layer::Sequence { .. }
        | Layer::Fill(_)
        | Layer::Value { .. }
        | Layer::Codec(_)
        | Layer::HeldTag
        | Layer::Skip(_)
        | Layer::InStream(_) => return,
        _ => (&node.ty, "this field's attributes need whole bytes", own),
    };
    errors.at(tokens, format!("in a `#[bit_stream]`, {what}; {fix}"));
}
