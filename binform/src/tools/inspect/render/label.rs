//! What a node is called in both renderings.

use crate::inspect::{Node, Role};

/// The node's name, or else a word for its role. Empty for unnamed fields and items.
pub(super) fn label(node: &Node) -> &'static str {
    match node.role {
        _ if !node.name.is_empty() => node.name,
        Role::Field | Role::Item => "",
        Role::Prefix => "prefix",
        Role::Magic => "magic",
        Role::Padding => "padding",
        Role::Unclaimed => "unclaimed",
    }
}
