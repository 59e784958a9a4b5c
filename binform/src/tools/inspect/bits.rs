//! Placing the nodes of a bit stream, which need not start or end with a byte.

use alloc::vec::Vec;

use super::facts::Open;

#[derive(Default)]
pub(super) struct Offsets {
    /// How far into its byte the next node starts or ends.
    pub(super) next: u8,
    /// How many bits later than they say the bytes that are being read lie.
    pub(super) shift: i64,
    /// The next node's bits count from the bottom of a byte.
    pub(super) lsb: bool,
    /// For each open node, how far into its first byte it starts.
    open: Vec<u64>,
}

impl Offsets {
    fn take(&mut self) -> u64 {
        u64::from(core::mem::take(&mut self.next)).saturating_add_signed(self.shift)
    }

    pub(super) fn enter(&mut self) {
        let offset = self.take();
        self.open.push(offset);
    }

    /// Widens a node to the bytes that it touches, and gives it its bits among them.
    pub(super) fn leave(&mut self, node: &mut Open) {
        let (mut start, mut end) = (self.open.pop().unwrap_or(0), self.take());
        if node.facts.is_target {
            start = self.shift.unsigned_abs();
            end = start;
        }
        if start | end == 0 {
            return;
        }
        let (first, last) = match &node.facts.bits {
            Some(bits) => (start + u64::from(bits.start), start + u64::from(bits.end)),
            None => (start, (node.bytes.end - node.bytes.start).saturating_mul(8) + end),
        };
        let (skipped, last) = (first / 8, last.max(first));
        node.bytes = node.bytes.start + skipped..node.bytes.start + last.div_ceil(8);
        let bit = |bit: u64| u32::try_from(bit - skipped * 8).unwrap_or(u32::MAX);
        node.facts.bits = Some(bit(first)..bit(last));
    }
}
