//! Packs the tree and the error into the bytes that `page/model.js` unpacks.
//!
//! Numbers are LEB128, and text is a length followed by UTF-8.
//!
//! ```text
//! tree  = error, node count, every node with parents before their children
//! error = 0 | 1, offset, message
//! node  = flags, shape number, [shape], start, length, [child count], [index], [bits], [value]
//! shape = role, label, type name
//! ```
//!
//! A shape is spelled out where its number first appears. `start` is the zigzag-coded difference
//! from that of the node before. The flags say which of the other optional parts are there.

use super::{escape::escape, label::label};
use crate::inspect::{Inspection, Node, Role};
use alloc::{collections::BTreeMap, string::ToString, vec, vec::Vec};

/// Offsets stop here so that they, and their coded differences, are exact in JavaScript.
const LARGEST_OFFSET: u64 = (1 << 52) - 1;

pub(super) fn pack(inspection: &Inspection<'_>) -> Vec<u8> {
    let mut packer = Packer::default();
    packer.number(inspection.error.is_some().into());
    if let Some(error) = &inspection.error {
        packer.number(error.offset().min(LARGEST_OFFSET));
        packer.text(&error.to_string());
    }
    packer.number(preorder(&inspection.root).count() as u64);
    preorder(&inspection.root).for_each(|node| packer.node(node));
    packer.out
}

fn preorder(root: &Node) -> impl Iterator<Item = &Node> {
    let mut pending = vec![root];
    core::iter::from_fn(move || {
        let node = pending.pop()?;
        pending.extend(node.children.iter().rev());
        Some(node)
    })
}

#[derive(Default)]
struct Packer {
    out: Vec<u8>,
    shapes: BTreeMap<(u8, &'static str, &'static str), u64>,
    previous_start: u64,
}

impl Packer {
    fn node(&mut self, node: &Node) {
        self.out.push(flags(node));
        self.shape(node);

        let start = node.bytes.start.min(LARGEST_OFFSET);
        self.number(match start.checked_sub(self.previous_start) {
            Some(forward) => forward * 2,
            None => (self.previous_start - start) * 2 - 1,
        });
        self.previous_start = start;
        self.number(node.bytes.end.min(LARGEST_OFFSET).saturating_sub(start));

        if !node.children.is_empty() {
            self.number(node.children.len() as u64);
        }
        if let Some(index) = node.index {
            self.number(index);
        }
        if let Some(bits) = &node.bits {
            self.number(bits.start.into());
            self.number(bits.end.into());
        }
        if let Some(value) = &node.value {
            self.text(value);
        }
    }

    fn shape(&mut self, node: &Node) {
        let role = match node.role {
            Role::Field => 0,
            Role::Item => 1,
            Role::Prefix => 2,
            Role::Magic => 3,
            Role::Padding => 4,
            Role::Unclaimed => 5,
        };
        let unused = self.shapes.len() as u64;
        let shape = (role, label(node), node.type_name);
        let number = *self.shapes.entry(shape).or_insert(unused);
        self.number(number);
        if number == unused {
            self.out.push(role);
            self.text(label(node));
            self.text(node.type_name);
        }
    }

    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.out.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.out.push(number as u8);
    }

    fn text(&mut self, text: &str) {
        let text = escape(text);
        self.number(text.len() as u64);
        self.out.extend_from_slice(text.as_bytes());
    }
}

fn flags(node: &Node) -> u8 {
    u8::from(!node.children.is_empty())
        | u8::from(node.index.is_some()) << 1
        | u8::from(node.bits.is_some()) << 2
        | u8::from(node.value.is_some()) << 3
        | u8::from(node.transformed) << 4
        | u8::from(node.failed) << 5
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
            &[0b10_0001, 0, 0, 0, 1, b'L', 0, 0xac, 2, 2],
            &[0b1010, 1, 1, 0, 2, b'u', b'8', 0x90, 3, 1, 0, 2, b'\\', b'n'],
            &[0b10_0110, 1, 1, 1, 1, 1, 3],
        ];
        assert_eq!(pack(&parsed(b"", root)), expected.concat());
    }
}
