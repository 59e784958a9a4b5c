//! A node as both renderings show it: one with the wrappers that add nothing to it.

use super::label::{is_in_word, is_named};
use crate::inspect::{Node, Role};
use alloc::{borrow::Cow, format};
use core::iter::successors;

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    /// It gives the name and the place.
    pub(super) outer: &'a Node,
    /// It gives the children.
    pub(super) inner: &'a Node,
}

impl<'a> Entry<'a> {
    pub(super) fn new(outer: &'a Node, fold: bool) -> Self {
        let inner = successors(Some(outer), |node| wrapped(node).filter(|_| fold)).last();
        Self { outer, inner: inner.unwrap_or(outer) }
    }

    /// The nodes that it stands for, from the outside in.
    fn layers(self) -> impl Iterator<Item = &'a Node> + Clone {
        let next =
            move |node: &&'a Node| (!core::ptr::eq(*node, self.inner)).then(|| wrapped(node))?;
        successors(Some(self.outer), next)
    }

    /// The inner node's children, after the blank ones of its wrappers.
    pub(super) fn children(self) -> impl Iterator<Item = &'a Node> + Clone {
        let wrappers = self.layers().filter(move |node| !core::ptr::eq(*node, self.inner));
        wrappers
            .flat_map(Node::children)
            .filter(|node| node.is_blank())
            .chain(self.inner.children())
    }

    pub(super) fn type_name(self) -> &'static str {
        self.layers().map(|node| node.facts().type_name).find(|name| !name.is_empty()).unwrap_or("")
    }

    /// The expression of the offset that led here, or nothing.
    pub(super) fn pointer(self) -> &'static str {
        self.layers().map(|node| node.facts().pointer).find(|text| !text.is_empty()).unwrap_or("")
    }

    /// The variants that it passes through, and then the first value that is none.
    pub(super) fn value(self) -> Option<Cow<'a, str>> {
        let mut shown: Option<Cow<'a, str>> = None;
        for node in self.layers() {
            let Some(value) = node.value() else { continue };
            let value =
                value.strip_prefix("Some(").and_then(|own| own.strip_suffix(')')).unwrap_or(value);
            shown = Some(match shown {
                None => value.into(),
                Some(outer) if outer == value => outer,
                Some(outer) if node.role() == Role::Prefix => format!("{outer} ({value})").into(),
                Some(outer) if is_named(node) && value.starts_with(is_in_number) => {
                    format!("{outer} {}={value}", node.name()).into()
                }
                Some(outer) => format!("{outer} {value}").into(),
            });
            if !is_variant(value) {
                break;
            }
        }
        shown
    }
}

fn is_in_number(sign: char) -> bool {
    sign.is_ascii_digit() || sign == '-'
}

pub(super) fn is_variant(value: &str) -> bool {
    value.starts_with(char::is_uppercase) && value.chars().all(is_in_word)
}

/// The one field or tag that has all of a node's bytes.
fn wrapped(node: &Node) -> Option<&Node> {
    let mut stored = node.children().iter().filter(|child| !child.is_blank());
    let only = stored.next().filter(|_| stored.next().is_none())?;
    let place =
        |node: &Node| (node.bytes(), node.bits(), node.facts().transforms, node.is_failed());
    let is_tag = (only.role(), only.name()) == (Role::Prefix, "tag");
    // A failure is reported at its own field.
    let is_whole =
        place(only) == place(node) && !only.is_failed() && node.facts().decoded.is_none();
    (is_whole && (only.role() == Role::Field || is_tag)).then_some(only)
}

/// Whether `target` was found through the offset in its neighbour `holder`.
pub(super) fn points_to(holder: &Node, target: &Node) -> bool {
    let first =
        target.facts().pointer.split(|sign| !is_in_word(sign)).find(|word| !word.is_empty());
    first == Some(holder.name()) && holder.value().is_some()
}
