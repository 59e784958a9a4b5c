//! Packs the tree and the error into the bytes that `page/model.js` unpacks.
//!
//! Numbers are LEB128, and text is a length followed by UTF-8.
//!
//! ```text
//! tree  = error, node count, every node with parents before their children
//! error = 0 | 1, offset, message
//! node  = flags, shape number, [shape], start, length, [child count], [index], [bits], [value],
//!         [decoded bytes]
//! shape = role, label, type name, expression of its offset
//! ```
//!
//! A node here is an [`Entry`]. A shape is spelled out where its number first appears. `start` is
//! the zigzag-coded difference from that of the node before. The flags say which of the other
//! optional parts are there.

use super::{
    entry::Entry,
    escape::escape,
    label::{label, plain_type},
    outline::is_in_content,
};
use crate::inspect::{Inspection, Node, Role};
use alloc::{collections::BTreeMap, string::ToString, vec, vec::Vec};
use core::ops::Range;

const HAS_CHILDREN: u64 = 1;
const HAS_INDEX: u64 = 2;
const HAS_BITS: u64 = 4;
const HAS_VALUE: u64 = 8;
const IN_CONTENT: u64 = 16;
const FAILED: u64 = 32;
const BLANK: u64 = 64;
const HAS_CONTENT: u64 = 128;
const LSB: u64 = 256;

/// The role of the node that stands for decoded bytes which no fields divide.
const DECODED: u8 = 6;

/// Offsets stop here so that they, and their coded differences, are exact in JavaScript.
const LARGEST_OFFSET: u64 = (1 << 52) - 1;

/// Hands the bytes to `take` as they are made, in multiples of `block` until the last.
pub(super) fn pack<E>(
    inspection: &Inspection<'_>,
    block: usize,
    mut take: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let mut packer = Packer::default();
    packer.number(inspection.error.is_some().into());
    if let Some(error) = &inspection.error {
        packer.number(error.offset().min(LARGEST_OFFSET));
        packer.text(&error.to_string());
    }
    let nodes =
        preorder(&inspection.root).map(|(entry, _)| 1 + u64::from(undivided(entry).is_some()));
    packer.number(nodes.sum());
    for (entry, in_content) in preorder(&inspection.root) {
        packer.entry(entry, in_content);
        let whole = packer.out.len() / block * block;
        take(packer.out.drain(..whole).as_slice())?;
    }
    take(&packer.out)
}

/// Each entry, and whether it lies in what its parent decoded.
fn preorder(root: &Node) -> impl Iterator<Item = (Entry<'_>, bool)> {
    let top = Entry::new(root, true);
    let mut open = vec![(top.inner, top.children())];
    let below = core::iter::from_fn(move || {
        loop {
            let (parent, children) = open.last_mut()?;
            if let Some(child) = children.next() {
                let (entry, in_content) = (Entry::new(child, true), is_in_content(child, parent));
                open.push((entry.inner, entry.children()));
                return Some((entry, in_content));
            }
            open.pop();
        }
    });
    [(top, false)].into_iter().chain(below)
}

/// The length of what the entry decoded, if it has no child in that.
fn undivided(Entry { inner, .. }: Entry<'_>) -> Option<u64> {
    let len = inner.facts().decoded.as_ref()?.len;
    (!inner.children().iter().any(|child| is_in_content(child, inner))).then_some(len)
}

/// A role, a label, a type's name and the expression of an offset.
type Shape = (u8, [&'static str; 3]);

#[derive(Default)]
struct Packer {
    out: Vec<u8>,
    shapes: BTreeMap<Shape, u64>,
    previous_start: u64,
}

impl Packer {
    fn entry(&mut self, entry: Entry<'_>, in_content: bool) {
        let (node, value, decoded) = (entry.outer, entry.value(), &entry.inner.facts().decoded);
        let children = entry.children().count() + usize::from(undivided(entry).is_some());
        let flags = [
            (HAS_CHILDREN, children > 0),
            (HAS_INDEX, node.index().is_some()),
            (HAS_BITS, node.bits().is_some()),
            (HAS_VALUE, value.is_some()),
            (IN_CONTENT, in_content),
            (FAILED, node.is_failed()),
            (BLANK, node.is_blank()),
            (HAS_CONTENT, decoded.is_some()),
            (LSB, node.bits().is_some() && !node.facts().msb),
        ];
        self.number(flags.iter().filter(|flag| flag.1).map(|flag| flag.0).sum());
        let role = match node.role() {
            Role::Field => 0,
            Role::Item => 1,
            Role::Prefix => 2,
            Role::Magic => 3,
            Role::Padding => 4,
            Role::Unclaimed => 5,
        };
        self.shape((role, [label(node), entry.type_name(), entry.pointer()]));
        self.range(node.bytes());

        if children > 0 {
            self.number(children as u64);
        }
        if let Some(index) = node.index() {
            self.number(index);
        }
        if let Some(bits) = node.bits() {
            self.number(bits.start.into());
            self.number(bits.end.into());
        }
        if let Some(value) = &value {
            self.text(value);
        }
        if let Some(decoded) = decoded {
            self.bytes(&decoded.head);
        }
        if let Some(len) = undivided(entry) {
            self.number(IN_CONTENT);
            self.shape((DECODED, ["decoded", "", ""]));
            self.range(0..len);
        }
    }

    fn shape(&mut self, shape @ (role, [label, type_name, pointer]): Shape) {
        let unused = self.shapes.len() as u64;
        let number = *self.shapes.entry(shape).or_insert(unused);
        self.number(number);
        if number == unused {
            self.out.push(role);
            self.text(label);
            self.text(&plain_type(type_name));
            self.text(pointer);
        }
    }

    fn range(&mut self, range: Range<u64>) {
        let start = range.start.min(LARGEST_OFFSET);
        self.number(match start.checked_sub(self.previous_start) {
            Some(forward) => forward * 2,
            None => (self.previous_start - start) * 2 - 1,
        });
        self.previous_start = start;
        self.number(range.end.min(LARGEST_OFFSET).saturating_sub(start));
    }

    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.out.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.out.push(number as u8);
    }

    fn text(&mut self, text: &str) {
        self.bytes(escape(text).as_bytes());
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len() as u64);
        self.out.extend_from_slice(bytes);
    }
}

#[cfg(test)]
mod tests {
    use super::{super::fixtures::*, pack};

    #[test]
    fn shapes_are_shared_and_starts_are_relative() {
        let root = field("", "L", 0..300).holding([
            item(0, "u8", 200..201).showing("\n"),
            item(1, "u8", 199..200).in_bits(1..3).failing(),
        ]);
        let expected: [&[u8]; 4] = [
            &[0, 3],
            &[0b10_0001, 0, 0, 0, 1, b'L', 0, 0, 0xac, 2, 2],
            &[0b1010, 1, 1, 0, 2, b'u', b'8', 0, 0x90, 3, 1, 0, 2, b'\\', b'n'],
            &[0b10_0110, 1, 1, 1, 1, 1, 3],
        ];
        let mut packed = alloc::vec::Vec::new();
        let Ok(()) = pack::<core::convert::Infallible>(&parsed(b"", root), 3, |bytes| {
            packed.extend_from_slice(bytes);
            Ok(())
        });
        assert_eq!(packed, expected.concat());
    }
}
