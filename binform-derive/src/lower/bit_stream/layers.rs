//! Adding the layers that let a field's own work at any bit.

use proc_macro2::Literal;
use quote::quote;
use syn::parse_quote;

use super::refuse;
use crate::{
    errors::Errors,
    expr,
    model::{Extent, Gap, InStream, Layer, Node, Part, Record},
};

pub(super) fn adapt(record: &mut Record, errors: &Errors) {
    let parts: Vec<Part> =
        record.plan.digests.iter().flat_map(|digest| digest.parts.iter().copied()).collect();
    let asking = record.codes().filter(|code| !code.marks().is_empty());
    let asked: String =
        asking.map(|code| code.tokens.to_string().replace(char::is_whitespace, "")).collect();
    for (index, field) in record.fields.iter_mut().enumerate() {
        let edges = (
            asked.contains(&format!("__m{index}.start"))
                || parts
                    .iter()
                    .any(|part| matches!(*part, Part::Inline(first, _) if first == index)),
            asked.contains(&format!("__m{index}.end"))
                || parts.iter().any(|part| matches!(*part, Part::Inline(_, last) if last == index)),
        );
        Adapting { edges, is_checksum: field.checksum.is_some(), errors }
            .node(&mut field.node, false);
    }
}

pub(super) fn wrap(node: &mut Node, layer: InStream) {
    node.enclose(Layer::InStream(layer));
}

struct Adapting<'a> {
    /// Whether the bytes that a checksum covers, or an expression counts, start and end with this field.
    edges: (bool, bool),
    is_checksum: bool,
    errors: &'a Errors,
}

impl Adapting<'_> {
    fn node(&self, node: &mut Node, is_in_whole: bool) {
        refuse::layer(node, self.errors);
        let is_whole = takes_whole_bytes(&node.layer);
        for inner in &mut node.inner {
            let is_content = is_whole && !takes_whole_bytes(&inner.layer);
            self.node(inner, is_whole);
            if is_content {
                wrap(inner, InStream::Padded);
            }
        }
        match &mut node.layer {
            _ if is_whole && !is_in_whole => wrap(node, InStream::Whole),
            Layer::Padding { before, after } => before.iter_mut().chain(after).for_each(in_bits),
            Layer::List(extent @ (Extent::Rest | Extent::Padded(_))) => {
                *extent = Extent::Bits;
                wrap(node, InStream::Rest);
            }
            Layer::Mark => {
                wrap(&mut node.inner[0], InStream::Edges(self.edges.0, self.edges.1));
                wrap(node, InStream::Edges(false, false));
            }
            Layer::Hole if self.is_checksum => wrap(node, InStream::Edges(true, true)),
            _ => {}
        }
    }
}

pub(super) fn takes_whole_bytes(layer: &Layer) -> bool {
    matches!(
        layer,
        Layer::Size { .. }
            | Layer::SizePrefix(_)
            | Layer::Leave(_)
            | Layer::Ended(..)
            | Layer::Decoded
            | Layer::Kept
            | Layer::SelfEnding
            | Layer::Transform(_)
    )
}

fn in_bits(gap: &mut Gap) {
    if std::mem::replace(&mut gap.in_bits, true) {
        return;
    }
    let code = &mut gap.amount.code;
    let (bytes, source) = (&code.tokens, &code.source);
    code.tokens = quote!(#bytes.times(__rt::Num::new(8)));
    code.source = match expr::literal(source).and_then(|bytes| bytes.checked_mul(8)) {
        Some(bits) => {
            let bits = Literal::i128_unsuffixed(bits);
            parse_quote!(#bits)
        }
        None => parse_quote!((#source) * 8),
    };
}
