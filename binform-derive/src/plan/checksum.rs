//! The bytes that each `#[checksum]` covers.

use crate::{
    errors::Errors,
    model::{Digest, Field, Layer, Node, Part, Record},
    ty::{self, Kind},
};

pub(super) fn plan(record: &mut Record, errors: &Errors) -> Vec<Digest> {
    let mut open: Vec<Digest> =
        (0..record.fields.len()).filter_map(|field| digest(record, field, errors)).collect();
    let mut marks: Vec<usize> = open.iter().flat_map(Digest::marks).collect();
    marks.sort_unstable();
    marks.dedup();
    for index in marks {
        // A run of bit fields notes its own position.
        if record.fields[index].bits.is_none() {
            mark(&mut record.fields[index].node);
        }
    }

    // One that covers another is computed after it.
    let range = |digest: &Digest| {
        record.fields[digest.field].checksum.as_ref().map(|sum| (sum.first..=sum.last, &sum.tokens))
    };
    let mut ordered = Vec::new();
    while let Some(next) = open.first() {
        let covers = |digest: &Digest, other: &Digest| {
            other.field != digest.field
                && range(digest).is_some_and(|(range, _)| range.contains(&other.field))
        };
        let Some(ready) =
            open.iter().position(|digest| !open.iter().any(|other| covers(digest, other)))
        else {
            errors.at(
                range(next).map(|range| range.1),
                "these checksums cover each other, so neither can be computed; shorten a range",
            );
            break;
        };
        ordered.push(open.remove(ready));
    }
    ordered
}

fn digest(record: &Record, field: usize, errors: &Errors) -> Option<Digest> {
    let own = &record.fields[field];
    let sum = own.checksum.as_ref()?;
    if record.names(field) || own.node.all().iter().any(|node| node.layer.names(field)) {
        errors.at(
            &sum.tokens,
            format!(
                "`{}` is computed last when writing, so no expression can name it; remove \
                that, or compute the checksum yourself",
                own.name
            ),
        );
    }
    if own.node.all().iter().any(|node| matches!(ty::kind(&node.ty), Kind::Wire { fixed: false })) {
        errors.at(
            &own.node.ty,
            "a checksum is filled in afterwards, so it needs a type of fixed size",
        );
    }
    let mut parts = Vec::new();
    for (index, covered) in record.fields.iter().enumerate().take(sum.last + 1).skip(sum.first) {
        match parts.last_mut() {
            _ if covered.has(|layer| matches!(layer, Layer::HeldTag)) => {
                errors.at(
                    &sum.tokens,
                    "the tag is not among its variant's bytes; start after it, \
                    or put the checksum in a struct around the enum",
                );
            }
            _ if covered.is_target() => parts.push(Part::Target(index)),
            _ if !Field::is_inline(covered) => {}
            Some(Part::Inline(_, last)) => *last = index,
            _ => parts.push(Part::Inline(index, index)),
        }
    }
    Some(Digest { field, parts, first: sum.first, complete_after: sum.last.max(field) })
}

/// Adds a `Mark` inside the layers that decide whether and where the field lies.
fn mark(node: &mut Node) {
    let is_placement = |node: &Node| matches!(node.layer, Layer::At { .. } | Layer::Padding { .. });
    if node.outer().any(is_placement) {
        return mark(&mut node.inner[0]);
    }
    let placeholder = Node::leaf(&node.ty, Layer::Mark);
    *node = std::mem::replace(node, placeholder).wrap(Layer::Mark);
}
