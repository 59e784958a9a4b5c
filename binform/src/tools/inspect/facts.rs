//! What nodes have in common, held once.
//!
//! Most of a file's nodes differ from an earlier one only in where they lie. So a node holds its
//! place and its children, and shares all else.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::ops::Range;

use super::{
    Node, Role,
    packed::{Own, Packed},
};
use crate::cursor::reader::memory::block;

#[cfg(target_has_atomic = "ptr")]
pub(super) type Shared<T> = alloc::sync::Arc<T>;
/// Without atomics each node has a copy, so that a tree can still be sent to another thread.
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) type Shared<T> = Box<T>;

/// The table of recent facts grows to this many buckets.
const MOST_BUCKETS: usize = 1 << 14;

type Bucket = [Option<Shared<Facts>>; 4];

#[derive(Clone, PartialEq)]
pub(super) struct Facts {
    pub(super) role: Role,
    pub(super) name: &'static str,
    pub(super) type_name: &'static str,
    pub(super) start_base: u64,
    pub(super) len: u64,
    pub(super) index_base: Option<u64>,
    pub(super) bits: Option<Range<u32>>,
    /// Its bits count from the top of a byte.
    pub(super) msb: bool,
    pub(super) value: Option<String>,
    /// How many transforms lie between the input and its bytes.
    pub(super) transforms: u32,
    /// What its own transform decoded.
    pub(super) decoded: Option<Box<Decoded>>,
    /// The expression of the offset that led to it, or nothing.
    pub(super) pointer: &'static str,
    /// It was reached through `#[at]`.
    pub(super) is_target: bool,
    /// Neither it nor anything in it takes a bit.
    pub(super) is_blank: bool,
}

#[derive(Clone, PartialEq)]
pub(super) struct Decoded {
    /// As much of the start as there was room for.
    pub(super) head: Box<[u8]>,
    pub(super) len: u64,
}

impl Facts {
    fn memory(&self) -> u64 {
        let value = self.value.as_ref().map_or(0, String::capacity);
        let decoded = self.decoded.as_ref().map(|own| own.head.len() + 2 * size_of::<Decoded>());
        block(size_of::<(Self, [usize; 2])>()) + block(value) + block(decoded.unwrap_or(0))
    }

    fn hash(&self) -> usize {
        let bits = self.bits.as_ref().map_or(0, |bits| bits.start << 16 ^ bits.end);
        let texts = [self.name, self.value.as_deref().unwrap_or("")];
        let words = [self.type_name.len() as u64, self.len, bits.into()];
        let words = words.into_iter().chain(texts.into_iter().flat_map(str::bytes).map(u64::from));
        let mix = |hash: u64, word: u64| {
            (hash.rotate_left(23) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        (words.fold(0, mix) >> 40) as usize
    }
}

/// A node that is still being read.
pub(super) struct Open {
    pub(super) facts: Facts,
    pub(super) bytes: Range<u64>,
    pub(super) index: Option<u64>,
    pub(super) failed: bool,
    pub(super) children: Vec<Node>,
}

impl Open {
    pub(super) fn new(role: Role, bytes: Range<u64>) -> Self {
        let facts = Facts {
            role,
            name: "",
            type_name: "",
            start_base: 0,
            len: 0,
            index_base: None,
            bits: None,
            msb: true,
            value: None,
            transforms: 0,
            decoded: None,
            pointer: "",
            is_target: false,
            is_blank: false,
        };
        Self { facts, bytes, index: None, failed: false, children: Vec::new() }
    }
}

/// Makes nodes, and keeps account of the memory of their facts.
#[derive(Default)]
pub(super) struct Sharing {
    /// Recent facts by their hash. In a full bucket a newcomer takes the place of the oldest.
    buckets: Vec<Bucket>,
    /// How many facts have been new since the table last grew.
    misses: usize,
    memory: u64,
}

impl Sharing {
    pub(super) fn memory(&self) -> u64 {
        self.memory + size_of_val(&self.buckets[..]) as u64
    }

    pub(super) fn close(&mut self, open: Open) -> Node {
        let Open { mut facts, bytes, index, failed, children } = open;
        facts.start_base = bytes.start & !u64::from(u32::MAX);
        facts.len = bytes.end.wrapping_sub(bytes.start);
        facts.index_base = index.map(|index| index & !u64::from(u16::MAX));
        facts.is_blank = facts.bits.as_ref().map_or(facts.len == 0, Range::is_empty)
            && facts.pointer.is_empty()
            && children.iter().all(Node::is_blank);
        let own = Own { start: bytes.start as u32, index: index.unwrap_or(0) as u16, failed };
        Node(Packed::new(own, self.share(facts), children))
    }

    /// Takes nodes that are no longer wanted off the account.
    pub(super) fn discard(&mut self, nodes: impl IntoIterator<Item = Node>) {
        for node in nodes {
            let children = self.unwrap(node);
            self.discard(children);
        }
    }

    /// The same for one node, whose children are still wanted.
    pub(super) fn unwrap(&mut self, node: Node) -> Vec<Node> {
        let (facts, children) = node.0.into_parts();
        self.release(facts);
        children
    }

    fn share(&mut self, facts: Facts) -> Shared<Facts> {
        if cfg!(not(target_has_atomic = "ptr")) || facts.decoded.is_some() {
            self.memory += facts.memory();
            return Shared::new(facts);
        }
        if self.misses >= self.buckets.len() && self.buckets.len() < MOST_BUCKETS {
            self.grow();
        }
        let bucket = &self.buckets[facts.hash() % self.buckets.len()];
        if let Some(known) = bucket.iter().flatten().find(|known| ***known == facts) {
            return known.clone();
        }
        self.misses = self.misses.saturating_add(1);
        self.memory += facts.memory();
        let facts = Shared::new(facts);
        self.remember(facts.clone());
        facts
    }

    fn remember(&mut self, facts: Shared<Facts>) {
        let place = facts.hash() % self.buckets.len();
        let bucket = &mut self.buckets[place];
        bucket.rotate_right(1);
        if let Some(oldest) = bucket[0].replace(facts) {
            self.release(oldest);
        }
    }

    fn grow(&mut self) {
        let larger = alloc::vec![Bucket::default(); (self.buckets.len() * 2).max(8)];
        for facts in core::mem::replace(&mut self.buckets, larger).into_iter().flatten().flatten() {
            self.remember(facts);
        }
        self.misses = 0;
    }

    fn release(&mut self, facts: Shared<Facts>) {
        #[cfg(target_has_atomic = "ptr")]
        let Some(facts) = Shared::into_inner(facts) else { return };
        self.memory = self.memory.saturating_sub(facts.memory());
    }
}
