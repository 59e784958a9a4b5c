//! The fields whose position is noted, for checksums and for expressions that ask.

use crate::model::{Digest, Layer, Node, Record};

pub(super) fn plan(record: &mut Record, digests: &[Digest]) -> Vec<usize> {
    let asked = record.codes().flat_map(|code| code.marks());
    let mut marks: Vec<usize> = digests.iter().flat_map(Digest::marks).chain(asked).collect();
    marks.sort_unstable();
    marks.dedup();
    for &index in &marks {
        // A run of bit fields notes its own position.
        let field = &mut record.fields[index];
        if field.bits.is_none() && (field.is_inline() || field.is_target()) {
            mark(&mut field.node);
        }
    }
    marks
}

/// Adds a `Mark` inside the layers that decide whether and where the field lies.
fn mark(node: &mut Node) {
    let is_placement = |node: &Node| matches!(node.layer, Layer::At { .. } | Layer::Padding { .. });
    if node.outer().take_while(|node| !matches!(node.layer, Layer::Pointer(_))).any(is_placement) {
        return mark(&mut node.inner[0]);
    }
    node.enclose(Layer::Mark);
}
