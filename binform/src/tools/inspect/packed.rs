//! A node in two words.
//!
//! Most nodes have no children, and most others have few. A slice would take a word for its length,
//! so the length is in the variant, and a parent's facts lie with its children.

use alloc::{boxed::Box, vec::Vec};

use super::{
    Node,
    facts::{Facts, Shared},
};
use crate::cursor::reader::memory::block;

/// What a node does not share. It leaves a byte of its word for the variant.
#[derive(Clone, Copy)]
#[repr(Rust, packed)]
pub(super) struct Own {
    /// The low bits of where it starts. The others are among the facts.
    pub(super) start: u32,
    /// The low bits of its index.
    pub(super) index: u16,
    pub(super) failed: bool,
}

#[derive(Clone)]
pub(super) struct Parent<C> {
    facts: Shared<Facts>,
    children: C,
}

macro_rules! packed {
    ($($variant:ident $len:literal)*) => {
        #[derive(Clone)]
        pub(super) enum Packed {
            Leaf(Own, Shared<Facts>),
            $($variant(Own, Box<Parent<[Node; $len]>>),)*
            Many(Own, Box<Parent<Box<[Node]>>>),
        }

        impl Packed {
            pub(super) fn new(own: Own, facts: Shared<Facts>, children: Vec<Node>) -> Self {
                if children.is_empty() {
                    return Self::Leaf(own, facts);
                }
                $(let children = match children.try_into() {
                    Ok(children) => return Self::$variant(own, Box::new(Parent { facts, children })),
                    Err(children) => children,
                };)*
                Self::Many(own, Box::new(Parent { facts, children: exact(children) }))
            }

            /// The memory that a node with so many children takes, beside that of the nodes.
            pub(super) fn overhead(children: usize) -> u64 {
                match children {
                    0 => 0,
                    $($len => block(size_of::<Parent<()>>()),)*
                    _ => block(size_of::<Parent<Box<[Node]>>>()) + block(1),
                }
            }

            pub(super) fn parts(&self) -> (Own, &Facts, &[Node]) {
                match self {
                    Self::Leaf(own, facts) => (*own, facts, &[]),
                    $(Self::$variant(own, parent) => (*own, &parent.facts, &parent.children),)*
                    Self::Many(own, parent) => (*own, &parent.facts, &parent.children),
                }
            }

            /// Whether it failed, and its children.
            pub(super) fn parts_mut(&mut self) -> (&mut bool, &mut [Node]) {
                match self {
                    Self::Leaf(own, _) => (&mut own.failed, &mut []),
                    $(Self::$variant(own, parent) => (&mut own.failed, &mut parent.children),)*
                    Self::Many(own, parent) => (&mut own.failed, &mut parent.children),
                }
            }

            pub(super) fn into_parts(self) -> (Shared<Facts>, Vec<Node>) {
                match self {
                    Self::Leaf(_, facts) => (facts, Vec::new()),
                    $(Self::$variant(_, parent) => (parent.facts, parent.children.into()),)*
                    Self::Many(_, parent) => (parent.facts, parent.children.into()),
                }
            }
        }
    };
}

packed!(One 1 Two 2 Three 3 Four 4);

/// Shrinking a short list in place would leave a gap that is too small to use.
fn exact(mut children: Vec<Node>) -> Box<[Node]> {
    if children.len() > 16 {
        return children.into();
    }
    let mut exact = Vec::with_capacity(children.len());
    exact.append(&mut children);
    exact.into()
}
