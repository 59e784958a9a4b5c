//! The tree that an inspection returns.

use alloc::{string::String, vec::Vec};
use core::ops::Range;

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The top-level value, a field, or a value that hand-written code read.
    Field,
    /// An item of a list.
    Item,
    /// A length, size, presence flag, tag or version that no field holds.
    Prefix,
    /// A constant from `#[magic]`.
    Magic,
    /// Bytes skipped as padding or for alignment.
    Padding,
    /// Bytes that nothing read.
    Unclaimed,
}

/// One field, and the bytes that it came from.
#[derive(Clone, Debug)]
pub struct Node {
    pub(crate) role: Role,
    pub(crate) name: &'static str,
    pub(crate) index: Option<u64>,
    pub(crate) type_name: &'static str,
    pub(crate) bytes: Range<u64>,
    pub(crate) bits: Option<Range<u32>>,
    pub(crate) value: Option<String>,
    pub(crate) transformed: bool,
    pub(crate) failed: bool,
    /// It was reached through `#[at]`.
    pub(crate) is_target: bool,
    pub(crate) children: Vec<Node>,
}

impl Node {
    pub(crate) fn new(role: Role, bytes: Range<u64>) -> Self {
        Self {
            role,
            name: "",
            index: None,
            type_name: "",
            bytes,
            bits: None,
            value: None,
            transformed: false,
            failed: false,
            is_target: false,
            children: Vec::new(),
        }
    }

    /// What kind of thing this is.
    pub fn role(&self) -> Role {
        self.role
    }

    /// The field's name. Empty for list items and for values that hand-written code read.
    pub fn name(&self) -> &str {
        self.name
    }

    /// A list item's place in its list.
    pub fn index(&self) -> Option<u64> {
        self.index
    }

    /// The type as declared. Empty where there is none, as for padding.
    pub fn type_name(&self) -> &str {
        self.type_name
    }

    /// The bytes that it covers. The target of an `#[at]` field may lie outside its parent's range.
    pub fn bytes(&self) -> Range<u64> {
        self.bytes.clone()
    }

    /// A bit field's bits within [`bytes`](Self::bytes), counted in its `#[bit_order]`.
    pub fn bits(&self) -> Option<Range<u32>> {
        self.bits.clone()
    }

    /// The value as text, shortened if long. For an enum it is the variant's name, and for a
    /// bit field the number in its bits.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// Whether [`bytes`](Self::bytes) counts in the output of a `#[transform]` instead of the
    /// input.
    pub fn is_transformed(&self) -> bool {
        self.transformed
    }

    /// Whether the parse failed in this node or below it.
    pub fn is_failed(&self) -> bool {
        self.failed
    }

    /// The nodes inside this one, in the order read.
    pub fn children(&self) -> &[Node] {
        &self.children
    }
}
