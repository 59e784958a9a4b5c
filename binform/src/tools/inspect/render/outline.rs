//! Chooses the rows of the hex dump: walks the tree and folds long lists.

use crate::inspect::{Node, Role};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// A list of up to this many entries is shown whole.
const LONGEST_WHOLE: usize = 16;
/// How many entries a folded list keeps at its start.
const KEPT_FIRST: usize = 8;
/// How many entries a folded list keeps at its end.
const KEPT_LAST: usize = 2;

/// One entry of the dump.
pub(super) enum Row<'a> {
    /// A node, with the bytes that it has ahead of its children.
    Node(&'a Node, Range<u64>),
    /// The bytes that a node has after its children, such as the text that follows a length.
    Content(Range<u64>),
    /// Neighbouring nodes that are left out.
    Folded(&'a [Node]),
}

/// The rows in order, each with its depth.
pub(super) struct Outline<'a> {
    /// The rows still to come, the next one last.
    pending: Vec<(usize, Row<'a>)>,
    fold: bool,
}

impl<'a> Outline<'a> {
    pub(super) fn new(root: &'a Node, fold: bool) -> Self {
        let pending = vec![(0, node_row(root))];
        Self { pending, fold }
    }

    fn enter(&mut self, node: &'a Node, depth: usize) {
        let mut rows = Vec::new();
        for run in node.children.chunk_by(continues_list) {
            if self.fold && run.len() > LONGEST_WHOLE {
                fold(run, &mut rows);
            } else {
                rows.extend(run.iter().map(node_row));
            }
        }
        // A top-level struct ends at the furthest `#[at]` target, which has a row of its own.
        if depth > 1 || node.value.is_some() {
            rows.extend(trailing_bytes(node).map(Row::Content));
        }
        let rows = rows.into_iter().rev();
        self.pending.extend(rows.map(|row| (depth, row)));
    }
}

impl<'a> Iterator for Outline<'a> {
    type Item = (usize, Row<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let (depth, row) = self.pending.pop()?;
        if let Row::Node(node, _) = row {
            self.enter(node, depth + 1);
        }
        Some((depth, row))
    }
}

/// Whether two neighbours fold together. Named fields never do: their number is set by the
/// declaration, not by the input.
fn continues_list(a: &Node, b: &Node) -> bool {
    let named = |node: &Node| node.role == Role::Field && !node.name.is_empty();
    !named(a) && !named(b)
}

/// Keeps both ends of `run`, and any failure with its neighbours.
fn fold<'a>(run: &'a [Node], rows: &mut Vec<Row<'a>>) {
    let is_header = |node: &&Node| matches!(node.role, Role::Prefix | Role::Magic);
    let first = KEPT_FIRST + run.iter().take(2).take_while(is_header).count();
    let failed = |i: usize| run.get(i).is_some_and(Node::is_failed);
    let mut hidden_from = 0;
    for (i, node) in run.iter().enumerate() {
        let at_an_end = i < first || i + KEPT_LAST >= run.len();
        if at_an_end || (i.saturating_sub(1)..=i + 1).any(failed) {
            match &run[hidden_from..i] {
                [] => {}
                [only] => rows.push(node_row(only)),
                hidden => rows.push(Row::Folded(hidden)),
            }
            rows.push(node_row(node));
            hidden_from = i + 1;
        }
    }
}

fn node_row(node: &Node) -> Row<'_> {
    let first_child = inner_ranges(node).map(|range| range.start).min();
    let end = first_child.unwrap_or(node.bytes.end);
    Row::Node(node, node.bytes.start..end)
}

fn trailing_bytes(node: &Node) -> Option<Range<u64>> {
    let start = inner_ranges(node).map(|range| range.end).max()?;
    (!node.transformed && start < node.bytes.end).then_some(start..node.bytes.end)
}

/// The input ranges of the children that share bytes with `node`.
fn inner_ranges(node: &Node) -> impl Iterator<Item = &Range<u64>> {
    let in_input = node.children.iter().filter(|child| !child.transformed);
    in_input
        .map(|child| &child.bytes)
        .filter(|range| range.start.max(node.bytes.start) < range.end.min(node.bytes.end))
}
