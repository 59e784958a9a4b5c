//! The source that turns a reader's reports into a tree.

use alloc::vec::Vec;
use core::{mem::take, ops::Range};

use super::{Node, Role, describe};
use crate::{
    base::{
        show::ShortName,
        trace::{Event, Label, split_site},
    },
    cursor::reader::{Held, Supply, memory::block},
};

/// A node, and the range that the search for unclaimed bytes keeps for it.
const NODE: u64 = size_of::<(Node, Range<u64>)>() as u64;

pub(super) struct Traced<S> {
    inner: S,
    tree: Recorder,
}

#[derive(Default)]
struct Recorder {
    open: Vec<Node>,
    root: Option<Node>,
    /// For each attempt under way, how many children the open node had, and the tree's memory.
    attempts: Vec<(usize, u64)>,
    memory: u64,
    transforms: u32,
    offsets: super::bits::Offsets,
}

impl<S> Traced<S> {
    pub(super) fn new(inner: S) -> Self {
        Self { inner, tree: Recorder::default() }
    }

    pub(super) fn into_root(self) -> Node {
        self.tree.root.unwrap_or_else(|| Node::new(Role::Field, 0..0))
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
        self.tree.memory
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
            _ => {}
        }
        let Some(node) = self.open.last_mut() else { return };
        match event {
            Event::Value(value) => node.value = Some(describe::value(value)),
            Event::Text(text) => node.value = Some(describe::value(format_args!("{text:?}"))),
            Event::Numbers(ty, head, endian, count) => {
                node.value = describe::numbers(ty, head, endian, count);
            }
            Event::Bits(bits) => node.bits = Some(bits),
            // A target within a transform's content leaves the transformed field where it is.
            Event::Target(bytes) if node.transformed == (self.transforms > 0) => {
                (node.bytes, node.is_target) = (bytes, true);
            }
            Event::Try => self.attempts.push((node.children.len(), self.memory)),
            Event::Settle(kept) => match self.attempts.pop() {
                Some((len, memory)) if !kept => {
                    node.children.truncate(len);
                    self.memory = memory;
                }
                _ => {}
            },
            _ => {}
        }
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
        let transformed = self.transforms > 0;
        let node = Node { name, type_name, index, transformed, ..Node::new(role, start..start) };
        self.open.push(node);
        self.offsets.enter();
    }

    fn leave(&mut self, end: u64, succeeded: bool) {
        let Some(mut node) = self.open.pop() else { return };
        if !node.is_target {
            node.bytes.end = end.max(node.bytes.start);
        }
        self.offsets.leave(&mut node);
        node.failed = !succeeded;
        if succeeded {
            node.children.iter_mut().for_each(forgive);
        }
        // Until its parent ends, a node counts twice, as the list that holds it may double.
        let value = node.value.as_ref().map_or(0, |value| block(value.capacity()));
        self.memory += 2 * NODE + value + block(usize::from(!node.children.is_empty()));
        self.memory = self.memory.saturating_sub(NODE * node.children.len() as u64);
        // Hand-written code that reads one value adds nothing to it.
        if let [only] = &mut node.children[..]
            && (only.role, only.name, only.transformed) == (Role::Field, "", node.transformed)
            && only.bytes == node.bytes
        {
            node.value = node.value.or(only.value.take());
            node.children = take(&mut only.children);
        }
        node.children.shrink_to_fit();
        match self.open.last_mut() {
            Some(parent) => parent.children.push(node),
            None => self.root = Some(node),
        }
    }
}

/// Clears the mark of a failure that hand-written code recovered from.
fn forgive(node: &mut Node) {
    if take(&mut node.failed) {
        node.children.iter_mut().for_each(forgive);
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
