//! What is sloppy about a file that could be read.

use super::{Ancillary, Body, Png, order::Order};
use crate::common::Plural;

impl Png<'_> {
    /// A sentence for each way in which the file departs from the specification.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let mut order = Order::of(self);
        for (index, chunk) in self.chunks.iter().enumerate() {
            let fault = match &chunk.body {
                Body::Text(Ancillary::Malformed(_))
                | Body::CompressedText(Ancillary::Malformed(_)) => {
                    Some("cannot be decoded, and is kept as bytes")
                }
                Body::Unknown([b'A'..=b'Z', ..], _) => Some("is critical, but unknown"),
                body => body.text().and_then(|(keyword, _)| {
                    let is_valid = matches!(keyword.chars().count(), 1..=79);
                    (!is_valid).then_some("has a keyword that is not 1 to 79 characters long")
                }),
            };
            let kind = chunk.kind.escape_ascii();
            let faults = order.next(chunk.kind).into_iter().chain(fault);
            warnings.extend(faults.map(|fault| format!("chunks[{index}] ({kind}) {fault}")));
        }
        if !self.trailing.is_empty() {
            warnings.push(format!("{} after IEND", Plural(self.trailing.len(), "stray byte")));
        }
        warnings
    }
}
