//! Finding the bytes that nothing read.

use alloc::vec::Vec;
use core::ops::Range;

use super::{
    Node, Role,
    facts::{Open, Sharing},
};

/// Gives `root` a child for each stretch of the input that no node covers.
pub(super) fn add(root: &mut Open, input_len: u64, sharing: &mut Sharing) {
    let mut claimed = Vec::new();
    collect((root.bytes.clone(), root.facts.is_target), &root.children, &mut claimed);
    claimed.sort_unstable_by_key(|range| range.start);
    let mut end = 0;
    for range in claimed.into_iter().chain(Some(input_len..input_len)) {
        if range.start > end {
            root.children.push(sharing.close(Open::new(Role::Unclaimed, end..range.start)));
        }
        end = end.max(range.end);
    }
}

/// Adds the ranges that a node claims, and says whether it has `#[at]` targets.
///
/// A node claims its whole range, unless targets stretch that over gaps. Then its children do.
fn collect(
    (bytes, is_target): (Range<u64>, bool),
    children: &[Node],
    claimed: &mut Vec<Range<u64>>,
) -> bool {
    let first = claimed.len();
    let mut scattered = false;
    for child in children.iter().filter(|child| !child.is_transformed()) {
        scattered |= collect((child.bytes(), child.facts().is_target), child.children(), claimed);
        if let [.., former, last] = &mut claimed[first..]
            && former.end == last.start
        {
            former.end = last.end;
            claimed.pop();
        }
    }
    if !scattered {
        // The offset of an `#[at_prefix]` lies outside its target.
        if !is_target {
            claimed.truncate(first);
        }
        claimed.extend(Some(bytes).filter(|range| !range.is_empty()));
    }
    scattered || is_target
}
