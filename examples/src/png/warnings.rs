//! What is sloppy about a file that could be read.

use super::{Ancillary, Body, Png};
use crate::common::Plural;

impl Png<'_> {
    /// A sentence for each way in which the file departs from the specification.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        let (mut after_palette, mut after_data) = (false, false);
        for (index, chunk) in self.chunks.iter().enumerate().skip(1) {
            let fault = match &chunk.body {
                Body::Header(_) => Some("is repeated"),
                Body::Palette { .. } if after_palette => Some("is repeated"),
                Body::Palette { .. } if after_data => Some("follows the image data"),
                Body::Data(_)
                    if after_data && !matches!(self.chunks[index - 1].body, Body::Data(_)) =>
                {
                    Some("is apart from the rest of the image data")
                }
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
            warnings.extend(fault.map(|fault| format!("chunks[{index}] ({kind}) {fault}")));
            after_palette |= matches!(chunk.body, Body::Palette { .. });
            after_data |= matches!(chunk.body, Body::Data(_));
        }
        if !self.trailing.is_empty() {
            warnings.push(format!("{} after IEND", Plural(self.trailing.len(), "stray byte")));
        }
        warnings
    }
}
