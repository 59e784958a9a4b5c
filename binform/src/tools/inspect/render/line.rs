//! One line of terminal text: its colours and its width.

use super::escape::escape;
use core::fmt::{self, Write};

/// What a piece of text is, which decides its colour.
#[derive(Clone, Copy)]
pub(super) enum Style {
    Plain,
    Faint,
    Name,
    Type,
    Value,
    Structure,
    Unclaimed,
    Failure,
}

impl Style {
    /// The parameters of its ANSI escape sequence.
    fn code(self) -> Option<&'static str> {
        match self {
            Self::Plain => None,
            Self::Faint => Some("2"),
            Self::Name => Some("1"),
            Self::Type => Some("36"),
            Self::Value => Some("32"),
            Self::Structure => Some("35"),
            Self::Unclaimed => Some("33"),
            Self::Failure => Some("1;31"),
        }
    }
}

/// Writes escaped, styled text and counts its columns.
pub(super) struct Line<'a> {
    out: &'a mut dyn Write,
    colour: bool,
    column: usize,
}

impl<'a> Line<'a> {
    pub(super) fn new(out: &'a mut dyn Write, colour: bool) -> Self {
        Self { out, colour, column: 0 }
    }

    /// Ends this line and starts the next.
    pub(super) fn next(&mut self) -> fmt::Result {
        self.column = 0;
        self.out.write_char('\n')
    }

    pub(super) fn column(&self) -> usize {
        self.column
    }

    /// Adds spaces up to `column`, unless the line is already there.
    pub(super) fn pad_to(&mut self, column: usize) -> fmt::Result {
        let spaces = column.saturating_sub(self.column);
        self.column += spaces;
        write!(self.out, "{:spaces$}", "")
    }

    pub(super) fn put(&mut self, style: Style, text: &str) -> fmt::Result {
        self.put_within(style, text, usize::MAX)
    }

    /// Adds `text`, cut short with an ellipsis if it is wider than `room` columns.
    pub(super) fn put_within(&mut self, style: Style, text: &str, room: usize) -> fmt::Result {
        let text = escape(text);
        let (text, ellipsis) = match leading(&text, room) {
            whole if whole.len() == text.len() => (whole, ""),
            _ => (leading(&text, room.saturating_sub(1)), "…"),
        };
        self.column += text.chars().chain(ellipsis.chars()).map(width).sum::<usize>();
        match style.code() {
            Some(code) if self.colour => write!(self.out, "\x1b[{code}m{text}{ellipsis}\x1b[0m"),
            _ => write!(self.out, "{text}{ellipsis}"),
        }
    }
}

/// As much of the start of `text` as fits in `room` columns.
fn leading(text: &str, room: usize) -> &str {
    let mut used = 0;
    let overflow = text.char_indices().find(|&(_, c)| {
        used += width(c);
        used > room
    });
    overflow.map_or(text, |(at, _)| &text[..at])
}

/// An estimate that counts East Asian scripts and emoji as two columns.
fn width(c: char) -> usize {
    match c {
        '\u{2e80}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff60}' | '\u{1f300}'.. => 2,
        _ => 1,
    }
}
