//! `#[bit_stream]`. Its fields are lowered as any others, and then given the layers that make
//! those work at any bit.

mod layers;
mod refuse;

use quote::quote;
use syn::{DeriveInput, Expr, Ident, Type};

pub(super) use self::refuse::{outside_a_stream, run_width};
use super::converted;
use crate::{
    attr::Attrs,
    errors::Errors,
    expr::{self, Code, Scope},
    model::{BitStream, Container, Data, Group, InStream, Layer, Node, Record},
};

/// The item that `#[bits]` makes of a value.
pub(super) fn number(ty: &Type, attrs: &Attrs, scope: &Scope<'_>) -> Option<Node> {
    let (coding, width) = attrs.in_bits.width.as_ref()?;
    refuse::type_of_number(ty, attrs, scope.errors);
    Some(Node::leaf(ty, Layer::InStream(InStream::Number(*coding, scope.amount(width)))))
}

/// The layer that holds the first number of an `#[escape]`.
pub(super) fn first_number(attrs: &Attrs, scope: &Scope<'_>) -> Layer {
    match &attrs.in_bits.width {
        Some((coding, width)) => Layer::InStream(InStream::Number(*coding, scope.amount(width))),
        None => Layer::Value { args: None, tag: None },
    }
}

fn order(order: &Expr, scope: &Scope<'_>) -> Code {
    let variant = match expr::as_ident(order).map(Ident::to_string).as_deref() {
        Some("msb") => quote!(Msb),
        Some("lsb") => quote!(Lsb),
        name => return converted(order, name, "BitOrder", "`msb`, `lsb`", scope),
    };
    Code { tokens: quote!(__rt::BitOrder::#variant), ..scope.code(&syn::parse_quote!(())) }
}

/// Puts a field's own order around it, but inside the padding that may bring it to a byte.
pub(super) fn ordered(mut node: Node, attrs: &Attrs, scope: &Scope<'_>) -> Node {
    if let Some(own) = &attrs.in_bits.order {
        let mut inside = &mut node;
        while inside.outer().any(|node| matches!(node.layer, Layer::Padding { .. })) {
            inside = &mut inside.inner[0];
        }
        layers::wrap(inside, InStream::Order(order(own, scope), false));
    }
    node
}

/// Adapts a planned record, and gives the order that the whole type starts in, if it states one.
pub(super) fn record(record: &mut Record, attrs: &Attrs, scope: &Scope<'_>) -> Option<Code> {
    layers::adapt(record, scope.errors);
    record.plan.groups = (0..record.fields.len()).map(Group::Single).collect();
    let order = order(attrs.in_bits.order.as_ref()?, &Scope { versioned: false, ..*scope });
    let first = match order.fields.iter().max() {
        None if record.variant.is_none() => return Some(order),
        last => last.map_or(0, |last| last + 1),
    };
    if let Some(field) = record.fields[first..].iter_mut().find(|field| field.is_inline()) {
        let mut inside = &mut field.node;
        while let Layer::Padding { .. } = inside.layer {
            inside = &mut inside.inner[0];
        }
        layers::wrap(inside, InStream::Order(order, true));
    }
    None
}

pub(super) fn container(
    container: &mut Container,
    input: &DeriveInput,
    attrs: &Attrs,
    errors: &Errors,
) {
    if !attrs.has("bit_stream") {
        return refuse::generic_widths(container, input, errors);
    }
    refuse::on_the_type(attrs, errors);
    let nodes = container.records().iter().flat_map(|record| &record.fields);
    let mut nodes = nodes.flat_map(|field| field.node.all());
    let reorders = nodes.any(|node| matches!(node.layer, Layer::InStream(InStream::Order(..))));
    let (Data::Struct(own) | Data::Enum(crate::model::Enum { header: own, .. })) = &container.data;
    container.bit_stream = Some(BitStream { order: own.bit_order.clone(), reorders });
}
