//! The annotated hex dump.

use super::{
    entry::Entry,
    label::{label, plain_type},
    line::{Line, Style},
    outline::{self, Row, Space},
    summary::summary,
};
use crate::inspect::{Inspection, Node, Role};
use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};
use core::{fmt, ops::Range};

const WIDTH: usize = 110;
const BYTES_PER_LINE: usize = 8;
/// A longer run of bytes is folded to this many lines, the last of which counts the rest.
const LINES_PER_NODE: usize = 4;
/// A bit field of up to this many bytes shows its bits.
const BYTES_IN_BITS: usize = 2;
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
        let space = Space { bytes: input, is_decoded: false };
        let mut printer = Printer {
            line: Line::new(f, self.colour),
            space,
            digits: format!("{:08x}", input.len()).len(),
            fold,
        };
        let mut pending = vec![(0, Row::Node(root, None), space)];
        while let Some((depth, row, space)) = pending.pop() {
            if depth > 0 {
                printer.line.next()?;
            }
            printer.space = space;
            match row {
                Row::Node(node, target) => {
                    let entry = Entry::new(node, fold);
                    if printer.entry(depth, entry, target)? {
                        let rows = outline::rows(entry, space, depth == 0, fold).into_iter();
                        pending.extend(rows.rev().map(|(row, space)| (depth + 1, row, space)));
                    }
                }
                Row::Content(bytes) => printer.content(depth, bytes, "(content)")?,
                Row::Decoded(len) => printer.content(depth, 0..len, "(decoded)")?,
                Row::Folded(nodes, items) => printer.folded(depth, nodes, items)?,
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
    /// Where the bytes of the current row lie.
    space: Space<'a>,
    /// The width of the offset column.
    digits: usize,
    fold: bool,
}

impl<'a> Printer<'a> {
    /// Says whether its children need rows of their own.
    fn entry(
        &mut self,
        depth: usize,
        entry: Entry<'_>,
        target: Option<&Node>,
    ) -> Result<bool, fmt::Error> {
        let (node, name) = (entry.outer, name(entry));
        let room = WIDTH.saturating_sub(self.name_column(depth) + name.len() + " = ".len());
        let summary = self.fold.then(|| summary(entry, room)).flatten();
        let range = match entry.inner.children().first() {
            _ if summary.is_some() => node.bytes(),
            // The start of a top-level struct may be a target, which has a row of its own.
            Some(first) if depth == 0 && first.facts().is_target => {
                node.bytes().start..node.bytes().start
            }
            _ => outline::leading_bytes(entry.inner),
        };
        let style = match name_style(node) {
            Style::Name => Style::Plain,
            style => style,
        };
        let bytes = self.bytes(&range);
        self.offset(range.start)?;
        match node.bits() {
            Some(bits) if (1..=BYTES_IN_BITS).contains(&bytes.len()) => {
                self.cells(style, &pattern(bytes, &bits, node.facts().msb))?;
            }
            _ => self.hex(bytes, style)?,
        }
        self.indent(depth, node.is_failed())?;
        if !name.is_empty() {
            self.line.put_within(name_style(node), &name, WIDEST_NAME)?;
        }
        match &summary {
            Some(summary) => self.value(summary, 0)?,
            None => self.describe(entry, !name.is_empty(), target)?,
        }
        self.further_lines(&range, style)?;
        Ok(summary.is_none())
    }

    fn content(&mut self, depth: usize, range: Range<u64>, word: &str) -> fmt::Result {
        self.offset(range.start)?;
        self.hex(self.bytes(&range), Style::Plain)?;
        self.indent(depth, false)?;
        self.line.put(Style::Faint, word)?;
        self.further_lines(&range, Style::Plain)
    }

    fn folded(&mut self, depth: usize, nodes: usize, items: usize) -> fmt::Result {
        let text = match items {
            0 | 1 => format!("… {nodes} more"),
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

    /// The part of `range` that is at hand.
    fn bytes(&self, range: &Range<u64>) -> &'a [u8] {
        let len = self.space.bytes.len();
        let clamp = |offset| usize::try_from(offset).map_or(len, |offset| offset.min(len));
        let range = clamp(range.start)..clamp(range.end);
        self.space.bytes.get(range).unwrap_or_default()
    }

    fn offset(&mut self, offset: u64) -> fmt::Result {
        let mark = if self.space.is_decoded { "~" } else { "" };
        let digits = self.digits - mark.len();
        self.line.put(Style::Faint, &format!("{mark}{offset:0digits$x}"))
    }

    /// Writes the first line's worth of `bytes`.
    fn hex(&mut self, bytes: &[u8], style: Style) -> fmt::Result {
        let shown = bytes.iter().take(BYTES_PER_LINE);
        self.cells(style, &shown.map(|byte| format!("{byte:02x}")).collect::<Vec<_>>())
    }

    fn cells(&mut self, style: Style, cells: &[String]) -> fmt::Result {
        if cells.is_empty() {
            return Ok(());
        }
        self.line.pad_to(self.digits + 2)?;
        self.line.put(style, &cells.join(" "))
    }

    /// Writes what the first line had no room for.
    fn further_lines(&mut self, range: &Range<u64>, style: Style) -> fmt::Result {
        let bytes = self.bytes(range);
        // Of decoded content only the start may be at hand.
        let len = if self.space.is_decoded {
            range.end.saturating_sub(range.start)
        } else {
            bytes.len() as u64
        };
        let shown = match bytes.get(..(LINES_PER_NODE - 1) * BYTES_PER_LINE) {
            Some(start) if self.fold && len > (LINES_PER_NODE * BYTES_PER_LINE) as u64 => start,
            _ => bytes,
        };
        for (number, chunk) in shown.chunks(BYTES_PER_LINE).enumerate().skip(1) {
            self.line.next()?;
            self.offset(range.start + (number * BYTES_PER_LINE) as u64)?;
            self.hex(chunk, style)?;
        }
        if shown.is_empty() || shown.len() as u64 == len {
            return Ok(());
        }
        self.line.next()?;
        self.line.pad_to(self.digits + 2)?;
        self.line.put(Style::Faint, &format!("… {} more bytes", len - shown.len() as u64))
    }

    fn name_column(&self, depth: usize) -> usize {
        self.digits + 2 + 3 * BYTES_PER_LINE + 2 + 2 * depth.min(DEEPEST_INDENT)
    }

    /// Moves past the bytes and the failure mark to where a name starts.
    fn indent(&mut self, depth: usize, failed: bool) -> fmt::Result {
        if failed {
            self.line.pad_to(self.name_column(0) - 2)?;
            self.line.put(Style::Failure, "!")?;
        }
        self.line.pad_to(self.name_column(depth))?;
        if depth > DEEPEST_INDENT {
            self.line.put(Style::Faint, &format!("<{depth}> "))?;
        }
        Ok(())
    }

    /// Writes `: Type (bits 0..4) (at offset) = value → target`, less the parts that it lacks.
    fn describe(&mut self, entry: Entry<'_>, has_name: bool, target: Option<&Node>) -> fmt::Result {
        let (node, value) = (entry.outer, entry.value());
        let (ending, ending_style) = match target {
            _ if is_failure(node) => (FAILED_HERE.into(), Style::Failure),
            Some(target) if target.facts().is_target => (
                format!(" → {} at {:#x}", target.name(), target.bytes().start).replace("  ", " "),
                Style::Faint,
            ),
            Some(target) => (format!(" → {}", target.name()), Style::Faint),
            None => (String::new(), Style::Plain),
        };
        let bits = node.bits().map(|bits| format!(" (bits {bits:?})"));
        let pointer = Some(entry.pointer()).filter(|text| !text.is_empty());
        let place: String =
            bits.into_iter().chain(pointer.map(|text| format!(" (at {text})"))).collect();
        let value_room = value.as_ref().map_or(0, |_| " = ".len() + LEAST_ROOM);

        if !entry.type_name().is_empty() {
            if has_name {
                self.line.put(Style::Plain, ": ")?;
            }
            let reserved = place.len() + value_room + ending.len();
            self.fit(Style::Type, &plain_type(entry.type_name()), reserved)?;
        }
        if !place.is_empty() {
            self.line.put_within(Style::Faint, &place, WIDEST_NAME)?;
        }
        if let Some(value) = &value {
            self.value(value, ending.len())?;
        }
        if !ending.is_empty() {
            self.line.put(ending_style, &ending)?;
        }
        Ok(())
    }

    fn value(&mut self, value: &str, reserved: usize) -> fmt::Result {
        self.line.put(Style::Plain, " = ")?;
        self.fit(Style::Value, value, reserved)
    }

    /// Writes as much of `text` as leaves `reserved` columns of the line free.
    fn fit(&mut self, style: Style, text: &str, reserved: usize) -> fmt::Result {
        let room = WIDTH.saturating_sub(self.line.column() + reserved);
        self.line.put_within(style, text, room.max(LEAST_ROOM))
    }
}

/// Whether the parse failed in this very node, and not below it.
fn is_failure(node: &Node) -> bool {
    node.is_failed() && !node.children().iter().any(Node::is_failed)
}

/// Each byte in binary, with a dot for each bit that is not among `bits`.
fn pattern(bytes: &[u8], bits: &Range<u32>, msb: bool) -> Vec<String> {
    let digit = |first: u32, byte: u8, place: u32| {
        let is_own = bits.contains(&(first + if msb { 7 - place } else { place }));
        if is_own { char::from(b'0' + (byte >> place & 1)) } else { '.' }
    };
    let cell = |(first, &byte)| (0..8).rev().map(|place| digit(first, byte, place)).collect();
    (0..).step_by(8).zip(bytes).map(cell).collect()
}

fn name(entry: Entry<'_>) -> String {
    let node = entry.outer;
    match (label(node), node.index()) {
        (label, Some(index)) => format!("{label}[{index}]"),
        ("", None) if entry.type_name().is_empty() => "_".into(),
        (label, None) if matches!(node.role(), Role::Field | Role::Item) => label.into(),
        (label, None) => format!("({label})"),
    }
}

fn name_style(node: &Node) -> Style {
    match node.role() {
        _ if is_failure(node) => Style::Failure,
        Role::Field | Role::Item => Style::Name,
        Role::Prefix | Role::Magic => Style::Structure,
        Role::Padding => Style::Faint,
        Role::Unclaimed => Style::Unclaimed,
    }
}

#[cfg(test)]
mod tests;
