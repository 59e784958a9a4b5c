//! Builds trees by hand for tests.

use crate::inspect::{Inspection, Node, Role};
use alloc::vec::Vec;
use core::ops::Range;

pub(super) fn parsed(input: &[u8], root: Node) -> Inspection<'_> {
    let error = None;
    Inspection { input, root, error }
}

pub(super) fn failed<'a>(input: &'a [u8], root: Node, message: &'static str) -> Inspection<'a> {
    let error = Some(crate::Error::custom(message));
    Inspection { input, root, error }
}

pub(super) fn field(name: &'static str, type_name: &'static str, bytes: Range<u64>) -> Node {
    Node {
        role: Role::Field,
        name,
        index: None,
        type_name,
        bytes,
        bits: None,
        value: None,
        transformed: false,
        failed: false,
        is_target: false,
        children: Vec::new(),
    }
}

pub(super) fn unnamed(role: Role, type_name: &'static str, bytes: Range<u64>) -> Node {
    Node { role, ..field("", type_name, bytes) }
}

pub(super) fn item(index: u64, type_name: &'static str, bytes: Range<u64>) -> Node {
    Node { index: Some(index), ..unnamed(Role::Item, type_name, bytes) }
}

impl Node {
    pub(super) fn showing(mut self, value: &str) -> Self {
        self.value = Some(value.into());
        self
    }

    pub(super) fn holding(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self.failed |= self.children.iter().any(Self::is_failed);
        self
    }

    pub(super) fn in_bits(mut self, bits: Range<u32>) -> Self {
        self.bits = Some(bits);
        self
    }

    pub(super) fn after_transform(mut self) -> Self {
        self.transformed = true;
        self
    }

    pub(super) fn failing(mut self) -> Self {
        self.failed = true;
        self
    }
}
