//! The source that turns a reader's reports into a tree.

use alloc::{boxed::Box, vec::Vec};
use core::{mem::take, ops::Range};

use super::{
    Node, Role, describe,
    facts::{Decoded, Open, Sharing},
    packed::Packed,
};
use crate::{
    base::{
        show::ShortName,
        trace::{Event, Label, split_site},
    },
    cursor::reader::{Held, Supply},
};

/// A node, and the range that the search for unclaimed bytes keeps for it.
const NODE: u64 = size_of::<(Node, Range<u64>)>() as u64;

/// Of one transform's output, this much is kept to be shown.
const MOST_DECODED: u64 = 1 << 20;
/// All that is kept so takes at most this part of the limit on memory.
const DECODED_SHARE: u64 = 32;

pub(super) struct Traced<S> {
    inner: S,
    tree: Recorder,
}

#[derive(Default)]
struct Recorder {
    open: Vec<Open>,
    root: Option<Open>,
    sharing: Sharing,
    /// How many more decoded bytes may be kept.
    room: u64,
    /// For each attempt under way, how many children the open node had, and the tree's memory.
    attempts: Vec<(usize, u64)>,
    memory: u64,
    transforms: u32,
    offsets: super::bits::Offsets,
}

impl<S> Traced<S> {
    pub(super) fn new(inner: S, memory: u64) -> Self {
        Self { inner, tree: Recorder { room: memory / DECODED_SHARE, ..Recorder::default() } }
    }

    pub(super) fn into_root(self) -> (Open, Sharing) {
        (self.tree.root.unwrap_or_else(|| Open::new(Role::Field, 0..0)), self.tree.sharing)
    }
}

impl<S: Supply> Supply for Traced<S> {
    const LENDS: bool = S::LENDS;
    const TRACES: bool = true;
    const DECODED: bool = S::DECODED;

    type Audience = crate::cursor::reader::shifted::Listening<true>;
    type Inner = Traced<Held>;

    fn nest(&mut self, content: Vec<u8>) -> Traced<Held> {
        self.tree.transforms += 1;
        self.tree.keep(&content);
        Traced { inner: Held(content), tree: take(&mut self.tree) }
    }

    fn unnest(&mut self, inner: Traced<Held>) {
        self.tree = inner.tree;
        self.tree.transforms -= 1;
    }

    fn take_decoded(&mut self) -> Vec<u8> {
        self.inner.take_decoded()
    }

    fn buffered(&self) -> &[u8] {
        self.inner.buffered()
    }

    fn recorded(&self) -> u64 {
        self.tree.memory + self.tree.sharing.memory()
    }

    fn record(&mut self, event: Event<'_>) {
        self.tree.record(event);
    }
}

impl Recorder {
    fn record(&mut self, event: Event<'_>) {
        match event {
            Event::Enter(label, start) => return self.enter(label, start),
            Event::Leave(end, succeeded) => return self.leave(end, succeeded),
            Event::Offset(bits) => return self.offsets.next = bits,
            Event::Shift(bits) => return self.offsets.shift += i64::from(bits),
            // Whole bytes that start within a byte are read in an order of their own.
            Event::Order(msb) if self.offsets.shift == 0 => return self.offsets.lsb = !msb,
            _ => {}
        }
        let Some(node) = self.open.last_mut() else { return };
        match event {
            Event::Value(value) => node.facts.value = Some(describe::value(value)),
            Event::Text(text) => node.facts.value = Some(describe::value(format_args!("{text:?}"))),
            Event::Numbers(ty, head, endian, count) => {
                node.facts.value = describe::numbers(ty, head, endian, count);
            }
            Event::Bits(bits) => node.facts.bits = Some(bits),
            Event::Pointer(text) => node.facts.pointer = text,
            // A target within a transform's content leaves the transformed field where it is.
            Event::Target(bytes) if node.facts.transforms == self.transforms => {
                (node.bytes, node.facts.is_target) = (bytes, true);
            }
            Event::Try => self.attempts.push((node.children.len(), self.memory)),
            Event::Settle(kept) => match self.attempts.pop() {
                Some((len, memory)) if !kept => {
                    self.sharing.discard(node.children.drain(len.min(node.children.len())..));
                    self.memory = memory;
                }
                _ => {}
            },
            _ => {}
        }
    }

    /// Gives the open node the start of what its transform decoded.
    fn keep(&mut self, content: &[u8]) {
        let Some(node) = self.open.last_mut() else { return };
        let len = content.len() as u64;
        let kept = len.min(self.room).min(MOST_DECODED);
        self.room -= kept;
        node.facts.decoded = Some(Box::new(Decoded { head: content[..kept as usize].into(), len }));
    }

    fn enter(&mut self, label: Label, start: u64) {
        let short = |ty| ShortName(unkept(ty)).as_str();
        let (role, (name, type_name), index) = match label {
            Label::Field(site) => (Role::Field, split_site(site), None),
            Label::Item(index, ty) => (Role::Item, ("", short(ty)), Some(index as u64)),
            Label::Value(ty) => (Role::Field, ("", short(ty)), None),
            Label::Prefix(name, ty) => (Role::Prefix, (name, short(ty)), None),
            Label::Magic => (Role::Magic, ("", ""), None),
            Label::Padding => (Role::Padding, ("", ""), None),
        };
        // The variant, which a path has before the field, is the parent's value here.
        let name = name.rsplit('.').next().unwrap_or(name);
        let mut node = Open { index, ..Open::new(role, start..start) };
        (node.facts.name, node.facts.type_name) = (name, type_name);
        (node.facts.transforms, node.facts.msb) = (self.transforms, !self.offsets.lsb);
        self.open.push(node);
        self.offsets.enter();
    }

    fn leave(&mut self, end: u64, succeeded: bool) {
        let Some(mut node) = self.open.pop() else { return };
        if !node.facts.is_target {
            node.bytes.end = end.max(node.bytes.start);
        }
        self.offsets.leave(&mut node);
        node.failed = !succeeded;
        if succeeded {
            node.children.iter_mut().for_each(forgive);
        }
        // Until its parent ends, a node counts twice, as the list that holds it may double.
        self.memory += 2 * NODE + Packed::overhead(node.children.len());
        self.memory = self.memory.saturating_sub(NODE * node.children.len() as u64);
        if node.children.iter().any(|child| matches!(child.role(), Role::Field | Role::Item)) {
            node.facts.value.take_if(|value| describe::is_long_struct(value));
        }
        // Hand-written code that reads one value adds nothing to it.
        if let [only] = &node.children[..]
            && (only.role(), only.name()) == (Role::Field, "")
            && (only.bytes(), only.facts().transforms)
                == (node.bytes.clone(), node.facts.transforms)
            && let Some(only) = node.children.pop()
        {
            let facts = &mut node.facts;
            facts.value = facts.value.take().or_else(|| only.facts().value.clone());
            facts.decoded = facts.decoded.take().or_else(|| only.facts().decoded.clone());
            node.children = self.sharing.unwrap(only);
            self.memory = self.memory.saturating_sub(NODE + Packed::overhead(1));
        }
        match self.open.last_mut() {
            Some(parent) => parent.children.push(self.sharing.close(node)),
            None => self.root = Some(node),
        }
    }
}

/// Clears the mark of a failure that hand-written code recovered from.
fn forgive(node: &mut Node) {
    let (failed, children) = node.0.parts_mut();
    if take(failed) {
        children.iter_mut().for_each(forgive);
    }
}

/// The name of the type in a `Kept`, which adds nothing to the bytes.
fn unkept(ty: &str) -> &str {
    let name = core::any::type_name::<crate::Kept<()>>().split_inclusive('<').next();
    let Some(arguments) = name.and_then(|name| ty.strip_prefix(name)) else { return ty };
    let mut depth = 0;
    let end = arguments.find(|sign| {
        depth += i32::from("<[(".contains(sign)) - i32::from(">])".contains(sign));
        depth < 0 || depth == 0 && sign == ','
    });
    end.map_or(ty, |end| &arguments[..end])
}
