//! Finding the bytes that nothing read.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Node, Role};

/// Gives `root` a child for each stretch of the input that no node covers.
pub(super) fn add(root: &mut Node, input_len: u64) {
    let mut claimed = Vec::new();
    collect(root, &mut claimed);
    claimed.sort_unstable_by_key(|range| range.start);
    let mut end = 0;
    for range in claimed.into_iter().chain(Some(input_len..input_len)) {
        if range.start > end {
            root.children.push(Node::new(Role::Unclaimed, end..range.start));
        }
        end = end.max(range.end);
    }
}

/// Adds the ranges that `node` claims, and says whether it has `#[at]` targets.
///
/// A node claims its whole range, unless targets stretch that over gaps. Then its children do.
fn collect(node: &Node, claimed: &mut Vec<Range<u64>>) -> bool {
    let first = claimed.len();
    let mut scattered = false;
    for child in node.children.iter().filter(|child| !child.transformed) {
        scattered |= collect(child, claimed);
    }
    if !scattered {
        claimed.truncate(first);
        claimed.extend(Some(node.bytes.clone()).filter(|range| !range.is_empty()));
    }
    scattered || node.is_target
}
