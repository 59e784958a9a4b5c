//! Shows an [`Inspection`] as text for a terminal or as a web page.
//!
//! Nothing here recurses over the tree or trusts its ranges, and all text passes through
//! [`escape`] on its way out.

mod base64;
mod dump;
mod entry;
mod escape;
#[cfg(test)]
mod fixtures;
mod html;
mod label;
mod line;
mod outline;
mod pack;
mod summary;

use super::Inspection;
use crate::BinWrite;
use alloc::string::{String, ToString};
use core::fmt;
use dump::Dump;
use html::Page;

/// An annotated hex dump, about 110 columns wide and without colour.
///
/// Each line has an offset, the bytes there, and the name, type and value of their field. `!` marks
/// the fields that lead to a failure, `~` an offset in decoded content, and the error comes last.
/// Long lists, long runs of bytes, short items and wrappers are folded, and fields that take no
/// bytes are left out. The alternate form, `{:#}`, shows every node.
impl fmt::Display for Inspection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Dump::new(self, false).fmt(f)
    }
}

impl Inspection<'_> {
    /// Prints the annotated hex dump to standard output.
    ///
    /// It is in colour if standard output is a terminal and `NO_COLOR` is unset or empty.
    ///
    /// # Errors
    ///
    /// Fails if standard output cannot be written, as when a pipe has closed.
    #[cfg(feature = "std")]
    pub fn print(&self) -> std::io::Result<()> {
        use std::io::{BufWriter, IsTerminal, Write, stdout};

        let colour = stdout().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|setting| setting.is_empty());
        let mut out = BufWriter::new(stdout().lock());
        writeln!(out, "{}", Dump::new(self, colour))?;
        out.flush()
    }

    /// A web page with the tree of fields beside the bytes, each highlighting the other.
    ///
    /// The page is one file that loads nothing else. It holds a copy of the whole input, so sharing
    /// the page shares the input.
    pub fn to_html(&self) -> String {
        Page(self).to_string()
    }

    /// The page of [`to_html`](Self::to_html), which is made as it is written and so is never whole
    /// in memory: `inspection.page().to_path("song.html")`.
    pub fn page(&self) -> impl BinWrite {
        Page(self)
    }
}
