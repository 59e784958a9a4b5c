//! Neighbouring fields that are read and written together.

use crate::{
    errors::Errors,
    model::{Field, Group, Layer, Part, Plan, Record, RunLen, Width},
    ty,
};

pub(super) fn plan(record: &Record, plan: &Plan, errors: &Errors) -> Vec<Group> {
    let (mut groups, mut start) = (Vec::new(), 0);
    while start < record.fields.len() {
        let group = if record.fields[start].bits.is_some() {
            bit_run(record, plan, start, errors)
        } else {
            let switch = record.endian.as_ref().map(|endian| endian.1).filter(|&at| at > start);
            let lens: Vec<usize> = (start..switch.unwrap_or(record.fields.len()))
                .map_while(|index| {
                    plain_len(&record.fields[index]).filter(|_| plan.filled_after(index).is_none())
                })
                .collect();
            if lens.is_empty() {
                Group::Single(start)
            } else {
                Group::Run(start..start + lens.len(), lens)
            }
        };
        start = group.fields().end;
        groups.push(group);
    }
    groups
}

fn plain_len(field: &Field) -> Option<usize> {
    let node = match &field.node.layer {
        Layer::Hole if field.auto.is_some() => &field.node.inner[0],
        _ => &field.node,
    };
    ty::plain_len(&node.ty).filter(|_| node.is_plain())
}

fn bit_run(record: &Record, plan: &Plan, start: usize, errors: &Errors) -> Group {
    let is_edge = |next: usize| {
        let mut parts = plan.digests.iter().flat_map(|digest| &digest.parts);
        parts.any(
            |part| matches!(*part, Part::Inline(first, last) if first == next || last + 1 == next),
        )
    };
    let bits_at = |index: usize| record.fields.get(index).and_then(|field| field.bits.as_ref());
    let (mut end, mut width) = (start, Width::default());
    while let Some(bits) = bits_at(end) {
        end += 1;
        width.add(&bits.width);
        let why = match bits_at(end) {
            None => "",
            Some(next) if next.msb != bits.msb => " before the bit order changes",
            Some(next) if bits.after.is_some() || next.before.is_some() => {
                " before the padding or magic"
            }
            Some(_) if record.fields[end - 1].has(|layer| matches!(layer, Layer::Escape(_))) => {
                " before the wider number"
            }
            Some(_) if is_edge(end) => " at the edge of the checksum",
            Some(_) => continue,
        };
        let (total, missing) = (width.known, width.known.wrapping_neg() % 8);
        if missing > 0 && width.constants.is_empty() {
            let are = if missing == 1 { "bit is" } else { "bits are" };
            let message = format!(
                "bit fields must fill whole bytes{why}, but this run has {total} bits: {missing} \
                    {are} missing; add `#[bits({missing})] reserved: u8`, or `#[bit_stream]` to \
                    this struct or enum"
            );
            errors.at(&bits.tokens, message);
        }
        break;
    }
    Group::Bits(start..end, RunLen(width))
}
