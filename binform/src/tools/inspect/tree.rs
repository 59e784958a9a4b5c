//! The tree that an inspection returns.

use core::{fmt, ops::Range};

use super::{facts::Facts, packed::Packed};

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
#[derive(Clone)]
pub struct Node(pub(super) Packed);

impl Node {
    /// What kind of thing this is.
    pub fn role(&self) -> Role {
        self.facts().role
    }

    /// The field's name. Empty for list items and for values that hand-written code read.
    pub fn name(&self) -> &str {
        self.facts().name
    }

    /// A list item's place in its list.
    pub fn index(&self) -> Option<u64> {
        self.facts().index_base.map(|base| base + u64::from(self.0.parts().0.index))
    }

    /// The type as declared. Empty where there is none, as for padding.
    pub fn type_name(&self) -> &str {
        self.facts().type_name
    }

    /// The bytes that it covers. The target of an `#[at]` field may lie outside its parent's range.
    pub fn bytes(&self) -> Range<u64> {
        let start = self.facts().start_base + u64::from(self.0.parts().0.start);
        start..start.wrapping_add(self.facts().len)
    }

    /// A bit field's bits within [`bytes`](Self::bytes), counted in its `#[bit_order]`.
    pub fn bits(&self) -> Option<Range<u32>> {
        self.facts().bits.clone()
    }

    /// The value as text, shortened if long. For an enum it is the variant's name, and for a
    /// bit field the number in its bits.
    pub fn value(&self) -> Option<&str> {
        self.facts().value.as_deref()
    }

    /// Whether [`bytes`](Self::bytes) counts in the output of a `#[transform]` instead of the
    /// input.
    pub fn is_transformed(&self) -> bool {
        self.facts().transforms > 0
    }

    /// Whether the parse failed in this node or below it.
    pub fn is_failed(&self) -> bool {
        self.0.parts().0.failed
    }

    /// The nodes inside this one, in the order read.
    pub fn children(&self) -> &[Node] {
        self.0.parts().2
    }

    pub(super) fn facts(&self) -> &Facts {
        self.0.parts().1
    }

    /// Whether nothing is stored for it, and nothing went wrong in it.
    pub(super) fn is_blank(&self) -> bool {
        self.facts().is_blank && !self.is_failed()
    }
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Node")
            .field("role", &self.role())
            .field("name", &self.name())
            .field("index", &self.index())
            .field("type_name", &self.type_name())
            .field("bytes", &self.bytes())
            .field("bits", &self.bits())
            .field("value", &self.value())
            .field("transformed", &self.is_transformed())
            .field("failed", &self.is_failed())
            .field("children", &self.children())
            .finish()
    }
}
