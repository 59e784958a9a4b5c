//! Chooses the rows of the hex dump: leaves out blank nodes and folds long lists.

use super::entry::{Entry, points_to};
use crate::inspect::{Node, Role};
use alloc::vec::Vec;
use core::ops::Range;

/// A list of up to this many entries is shown whole.
const LONGEST_WHOLE: usize = 16;
/// How many entries a folded list keeps at its start.
const KEPT_FIRST: usize = 8;
/// How many entries a folded list keeps at its end.
const KEPT_LAST: usize = 2;

/// The bytes that ranges count in: the input, or what a transform decoded.
#[derive(Clone, Copy)]
pub(super) struct Space<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) is_decoded: bool,
}

/// One entry of the dump.
pub(super) enum Row<'a> {
    /// A node, and the neighbour that it holds the offset of.
    Node(&'a Node, Option<&'a Node>),
    /// The bytes that a node has after its children, such as the text that follows a length.
    Content(Range<u64>),
    /// So many decoded bytes, which no fields divide.
    Decoded(u64),
    /// So many neighbouring nodes are left out, and so many of those are items.
    Folded(usize, usize),
}

/// The rows under an entry, in order.
pub(super) fn rows<'a>(
    entry: Entry<'a>,
    space: Space<'a>,
    is_root: bool,
    folds: bool,
) -> Vec<(Row<'a>, Space<'a>)> {
    let node = entry.inner;
    let shown: Vec<_> =
        node.children().iter().filter(|child| !folds || !child.is_blank()).collect();
    let mut rows = Vec::new();
    for run in shown.chunk_by(|a, b| continues_list(a, b)) {
        match run {
            [field] if !field.name().is_empty() => {
                let target = shown.iter().copied().find(|target| points_to(field, target));
                let own =
                    Some(node).filter(|own| field.role() == Role::Prefix && points_to(field, own));
                rows.push(Row::Node(field, target.or(own)));
            }
            _ if folds && run.len() > LONGEST_WHOLE => fold(run, &mut rows),
            _ => rows.extend(run.iter().map(|node| Row::Node(node, None))),
        }
    }
    // A top-level struct ends at the furthest `#[at]` target, which has a row of its own.
    if !is_root || node.value().is_some() {
        rows.extend(trailing_bytes(node).map(Row::Content));
    }
    let decoded = node.facts().decoded.as_deref();
    if !shown.iter().any(|child| is_in_content(child, node)) {
        rows.extend(decoded.map(|decoded| Row::Decoded(decoded.len)));
    }
    let content = Space { bytes: decoded.map_or(&[], |decoded| &decoded.head), is_decoded: true };
    let placed = |row| match row {
        Row::Node(child, _) if is_in_content(child, node) => (row, content),
        Row::Decoded(_) => (row, content),
        _ => (row, space),
    };
    rows.into_iter().map(placed).collect()
}

/// Whether a child lies in what its parent's transform decoded.
pub(super) fn is_in_content(child: &Node, parent: &Node) -> bool {
    child.facts().transforms > parent.facts().transforms
}

/// Whether two neighbours fold together. Named fields never do: their number is set by the
/// declaration, not by the input.
fn continues_list(a: &Node, b: &Node) -> bool {
    let named = |node: &Node| node.role() == Role::Field && !node.name().is_empty();
    !named(a) && !named(b)
}

/// Keeps both ends of `run`, and any failure with its neighbours.
fn fold<'a>(run: &[&'a Node], rows: &mut Vec<Row<'a>>) {
    let is_header = |node: &&&Node| matches!(node.role(), Role::Prefix | Role::Magic);
    let first = KEPT_FIRST + run.iter().take(2).take_while(is_header).count();
    let failed = |i: usize| run.get(i).is_some_and(|node| node.is_failed());
    let mut hidden_from = 0;
    for (i, node) in run.iter().enumerate() {
        let at_an_end = i < first || i + KEPT_LAST >= run.len();
        if at_an_end || (i.saturating_sub(1)..=i + 1).any(failed) {
            match &run[hidden_from..i] {
                [] => {}
                [only] => rows.push(Row::Node(only, None)),
                hidden => {
                    let items = hidden.iter().filter(|node| node.role() == Role::Item).count();
                    rows.push(Row::Folded(hidden.len(), items));
                }
            }
            rows.push(Row::Node(node, None));
            hidden_from = i + 1;
        }
    }
}

/// The bytes that a node has ahead of its children.
pub(super) fn leading_bytes(node: &Node) -> Range<u64> {
    let first_child = inner_ranges(node).map(|range| range.start).min();
    node.bytes().start..first_child.unwrap_or(node.bytes().end)
}

fn trailing_bytes(node: &Node) -> Option<Range<u64>> {
    let start = inner_ranges(node).map(|range| range.end).max()?;
    (start < node.bytes().end).then_some(start..node.bytes().end)
}

/// The ranges of the children that share bytes with `node`.
fn inner_ranges(node: &Node) -> impl Iterator<Item = Range<u64>> {
    let own = node.bytes();
    let beside = node.children().iter().filter(|child| !is_in_content(child, node));
    beside.map(Node::bytes).filter(move |range| range.start.max(own.start) < range.end.min(own.end))
}
