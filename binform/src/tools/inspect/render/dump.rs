//! The annotated hex dump.

use super::{
    label::label,
    line::{Line, Style},
    outline::{Outline, Row},
};
use crate::inspect::{Inspection, Node, Role};
use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::{fmt, ops::Range};

const WIDTH: usize = 110;
const BYTES_PER_LINE: usize = 8;
/// A longer run of bytes is folded to this many lines, the last of which counts the rest.
const LINES_PER_NODE: usize = 4;
/// Deeper rows give their depth as a number instead of moving further right.
const DEEPEST_INDENT: usize = 12;
const WIDEST_NAME: usize = 32;
/// A name, type or value gets this many columns even on a full line.
const LEAST_ROOM: usize = 8;
const FAILED_HERE: &str = "  <- failed here";

/// Displays an inspection, with no newline at the end.
pub(super) struct Dump<'a> {
    inspection: &'a Inspection<'a>,
    colour: bool,
}

impl<'a> Dump<'a> {
    pub(super) fn new(inspection: &'a Inspection<'a>, colour: bool) -> Self {
        Self { inspection, colour }
    }
}

impl fmt::Display for Dump<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Inspection { input, root, error, .. } = self.inspection;
        let fold = !f.alternate();
        let mut printer = Printer {
            line: Line::new(f, self.colour),
            input,
            digits: format!("{:08x}", input.len()).len(),
            fold,
        };
        for (depth, row) in Outline::new(root, fold) {
            if depth > 0 {
                printer.line.next()?;
            }
            match row {
                Row::Node(node, bytes) => printer.node(depth, node, bytes)?,
                Row::Content(bytes) => printer.content(depth, bytes)?,
                Row::Folded(nodes) => printer.folded(depth, nodes)?,
            }
        }
        match error {
            Some(error) => printer.error(&error.to_string()),
            None => Ok(()),
        }
    }
}

struct Printer<'a> {
    line: Line<'a>,
    input: &'a [u8],
    /// The width of the offset column.
    digits: usize,
    fold: bool,
}

impl<'a> Printer<'a> {
    fn node(&mut self, depth: usize, node: &Node, range: Range<u64>) -> fmt::Result {
        if node.transformed {
            self.line.pad_to(self.digits + 2)?;
            self.line.put(Style::Faint, "(transformed)")?;
            return self.describe(depth, node);
        }
        let bytes = self.bytes(&range);
        let style = match name_style(node) {
            Style::Name => Style::Plain,
            style => style,
        };
        self.hex(range.start, bytes, style)?;
        self.describe(depth, node)?;
        self.further_lines(range.start, bytes, style)
    }

    fn content(&mut self, depth: usize, range: Range<u64>) -> fmt::Result {
        let bytes = self.bytes(&range);
        self.hex(range.start, bytes, Style::Plain)?;
        self.indent(depth, false)?;
        self.line.put(Style::Faint, "(content)")?;
        self.further_lines(range.start, bytes, Style::Plain)
    }

    fn folded(&mut self, depth: usize, nodes: &[Node]) -> fmt::Result {
        let text = match nodes.iter().filter(|node| node.role == Role::Item).count() {
            0 | 1 => format!("… {} more", nodes.len()),
            items => format!("… {items} more items"),
        };
        self.indent(depth, false)?;
        self.line.put(Style::Faint, &text)
    }

    fn error(&mut self, message: &str) -> fmt::Result {
        self.line.next()?;
        self.line.next()?;
        self.line.put(Style::Failure, "error: ")?;
        self.line.put(Style::Plain, message)
    }

    /// The part of `range` that the input has.
    fn bytes(&self, range: &Range<u64>) -> &'a [u8] {
        let len = self.input.len();
        let clamp = |offset| usize::try_from(offset).map_or(len, |offset| offset.min(len));
        let range = clamp(range.start)..clamp(range.end);
        self.input.get(range).unwrap_or_default()
    }

    /// Writes the offset and the first line's worth of `bytes`.
    fn hex(&mut self, offset: u64, bytes: &[u8], style: Style) -> fmt::Result {
        let digits = self.digits;
        self.line.put(Style::Faint, &format!("{offset:0digits$x}"))?;
        if bytes.is_empty() {
            return Ok(());
        }
        let shown = bytes.iter().take(BYTES_PER_LINE);
        let pairs: Vec<String> = shown.map(|byte| format!("{byte:02x}")).collect();
        self.line.pad_to(digits + 2)?;
        self.line.put(style, &pairs.join(" "))
    }

    /// Writes what the first line had no room for.
    fn further_lines(&mut self, start: u64, bytes: &[u8], style: Style) -> fmt::Result {
        let folded = self.fold && bytes.len() > LINES_PER_NODE * BYTES_PER_LINE;
        for (number, chunk) in bytes.chunks(BYTES_PER_LINE).enumerate().skip(1) {
            let done = number * BYTES_PER_LINE;
            self.line.next()?;
            if folded && number + 1 == LINES_PER_NODE {
                let text = format!("… {} more bytes", bytes.len() - done);
                self.line.pad_to(self.digits + 2)?;
                return self.line.put(Style::Faint, &text);
            }
            self.hex(start + done as u64, chunk, style)?;
        }
        Ok(())
    }

    /// Moves past the bytes and the failure mark to where a name starts.
    fn indent(&mut self, depth: usize, failed: bool) -> fmt::Result {
        let mark = self.digits + 2 + 3 * BYTES_PER_LINE;
        if failed {
            self.line.pad_to(mark)?;
            self.line.put(Style::Failure, "!")?;
        }
        self.line.pad_to(mark + 2 + 2 * depth.min(DEEPEST_INDENT))?;
        if depth > DEEPEST_INDENT {
            self.line.put(Style::Faint, &format!("<{depth}> "))?;
        }
        Ok(())
    }

    /// Writes `name: Type (bits 0..4) = value`, less the parts that the node lacks.
    fn describe(&mut self, depth: usize, node: &Node) -> fmt::Result {
        self.indent(depth, node.failed)?;
        let ending = if is_failure(node) { FAILED_HERE } else { "" };
        let bits = node.bits.as_ref().map(|bits| format!(" (bits {bits:?})"));
        let bits = bits.unwrap_or_default();
        let value_room = node.value.as_ref().map_or(0, |_| " = ".len() + LEAST_ROOM);

        let name = name(node);
        if !name.is_empty() {
            self.line.put_within(name_style(node), &name, WIDEST_NAME)?;
        }
        if !node.type_name.is_empty() {
            if !name.is_empty() {
                self.line.put(Style::Plain, ": ")?;
            }
            let reserved = bits.len() + value_room + ending.len();
            self.fit(Style::Type, node.type_name, reserved)?;
        }
        if !bits.is_empty() {
            self.line.put(Style::Faint, &bits)?;
        }
        if let Some(value) = &node.value {
            self.line.put(Style::Plain, " = ")?;
            self.fit(Style::Value, value, ending.len())?;
        }
        if !ending.is_empty() {
            self.line.put(Style::Failure, ending)?;
        }
        Ok(())
    }

    /// Writes as much of `text` as leaves `reserved` columns of the line free.
    fn fit(&mut self, style: Style, text: &str, reserved: usize) -> fmt::Result {
        let room = WIDTH.saturating_sub(self.line.column() + reserved);
        self.line.put_within(style, text, room.max(LEAST_ROOM))
    }
}

/// Whether the parse failed in this very node, and not below it.
fn is_failure(node: &Node) -> bool {
    node.failed && !node.children.iter().any(Node::is_failed)
}

fn name(node: &Node) -> String {
    match (label(node), node.index) {
        (label, Some(index)) => format!("{label}[{index}]"),
        ("", None) if node.type_name.is_empty() => "_".into(),
        (label, None) if matches!(node.role, Role::Field | Role::Item) => label.into(),
        (label, None) => format!("({label})"),
    }
}

fn name_style(node: &Node) -> Style {
    match node.role {
        _ if is_failure(node) => Style::Failure,
        Role::Field | Role::Item => Style::Name,
        Role::Prefix | Role::Magic => Style::Structure,
        Role::Padding => Style::Faint,
        Role::Unclaimed => Style::Unclaimed,
    }
}

#[cfg(test)]
mod tests;
