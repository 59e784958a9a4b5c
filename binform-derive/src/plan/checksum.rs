//! The bytes that each `#[checksum]` covers.

use crate::{
    errors::Errors,
    model::{Digest, Field, Layer, Node, Part, Record},
    ty::{self, Kind},
};

pub(super) fn plan(record: &mut Record, errors: &Errors) -> Vec<Digest> {
    let mut open: Vec<Digest> =
        (0..record.fields.len()).filter_map(|field| digest(record, field, errors)).collect();

    for part in open.iter().flat_map(|digest| &digest.parts) {
        if let Part::Decoded(index) = *part {
            note_content(&mut record.fields[index].node);
        }
    }
    // The others pass over the checksum of an origin, so they must know where it lies.
    let is_of_origin = |digest: &&Digest| {
        record.fields[digest.field].checksum.as_ref().is_some_and(|sum| sum.is_of_origin)
    };
    if let Some(known) = open.iter().find(is_of_origin).map(|digest| digest.complete_after) {
        open.iter_mut().for_each(|digest| digest.complete_after = digest.complete_after.max(known));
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
    // Only reading looks at `verify`.
    let conditions: Vec<_> =
        record.fields.iter().filter_map(|field| field.checksum.as_ref()?.verify.as_ref()).collect();
    let mut codes = record
        .own_codes()
        .filter(|code| !conditions.iter().any(|other| std::ptr::eq(*code, *other)));
    let mut nodes = record.fields[field..].iter().flat_map(Field::nodes);
    if codes.any(|code| code.fields.contains(&field)) || nodes.any(|node| node.layer.names(field)) {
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
            _ if sum.is_decoded && covered.has(|layer| matches!(layer, Layer::Transform(_))) => {
                parts.push(Part::Decoded(index));
            }
            _ if covered.is_target() => parts.push(Part::Target(index)),
            _ if !Field::is_inline(covered) => {}
            Some(Part::Inline(_, last)) => *last = index,
            _ => parts.push(Part::Inline(index, index)),
        }
    }
    if sum.is_decoded && !parts.iter().any(|part| matches!(part, Part::Decoded(_))) {
        let message = "`decoded` covers the content of a `#[transform]` on these very fields, and \
            they have none; move the transform onto one, or remove `decoded`";
        errors.at(&sum.tokens, message);
    }
    let named = sum.codes().flat_map(|code| code.fields.iter().copied().chain(code.marks()));
    let complete_after = named.fold(sum.last.max(field), usize::max);
    parts.retain(|_| !sum.is_of_origin);
    Some(Digest { field, parts, first: sum.first, complete_after })
}

/// Adds a `Decoded` around a field's transforms, and around a `Kept` that holds their bytes.
fn note_content(node: &mut Node) {
    match node.layer {
        Layer::Decoded => {}
        Layer::Kept | Layer::SelfEnding | Layer::Transform(_) => node.enclose(Layer::Decoded),
        _ => note_content(&mut node.inner[0]),
    }
}
