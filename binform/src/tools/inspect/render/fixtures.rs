//! Builds trees by hand for tests.

use crate::inspect::{
    Inspection, Node, Role,
    facts::{Decoded, Open, Sharing},
};
use alloc::boxed::Box;
use core::ops::Range;

fn close(node: Open) -> Node {
    Sharing::default().close(node)
}

pub(super) fn parsed(input: &[u8], root: Open) -> Inspection<'_> {
    Inspection { input, root: close(root), error: None }
}

pub(super) fn failed<'a>(input: &'a [u8], root: Open, message: &'static str) -> Inspection<'a> {
    Inspection { error: Some(crate::Error::custom(message)), ..parsed(input, root) }
}

pub(super) fn field(name: &'static str, type_name: &'static str, bytes: Range<u64>) -> Open {
    let mut node = unnamed(Role::Field, type_name, bytes);
    node.facts.name = name;
    node
}

pub(super) fn unnamed(role: Role, type_name: &'static str, bytes: Range<u64>) -> Open {
    let mut node = Open::new(role, bytes);
    node.facts.type_name = type_name;
    node
}

pub(super) fn item(index: u64, type_name: &'static str, bytes: Range<u64>) -> Open {
    Open { index: Some(index), ..unnamed(Role::Item, type_name, bytes) }
}

impl Open {
    pub(super) fn showing(mut self, value: &str) -> Self {
        self.facts.value = Some(value.into());
        self
    }

    pub(super) fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children.into_iter().map(close));
        self.failed |= self.children.iter().any(Node::is_failed);
        self
    }

    pub(super) fn in_bits(mut self, bits: Range<u32>) -> Self {
        self.facts.bits = Some(bits);
        self
    }

    pub(super) fn decoding(mut self, head: &[u8], len: u64) -> Self {
        self.facts.decoded = Some(Box::new(Decoded { head: head.into(), len }));
        self
    }

    pub(super) fn failing(mut self) -> Self {
        self.failed = true;
        self
    }
}
