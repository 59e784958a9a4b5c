//! What is sloppy about the sizes and padding.

use super::{Form, Pad, Riff, recovery::meant};
use crate::common::Plural;

impl<B> Riff<B> {
    /// A sentence for each wrong size, absent pad byte and stretch of stray bytes.
    pub fn layout_warnings(&self) -> Vec<String> {
        let Form { ds64, chunks, trailing, .. } = &self.form;
        let (mut warnings, len, stray) =
            (Vec::new(), self.size.get(), trailing.stored_len().unwrap_or(0));
        let size = meant(self.size.stated(), ds64.as_ref().map(|sizes| sizes.riff_size));
        if size != len && size != len.saturating_sub(stray) {
            warnings
                .push(format!("the RIFF header gives a size of {size}, but {len} bytes follow"));
        }
        for (index, chunk) in chunks.iter().enumerate() {
            let name = format!("chunks[{index}] ({})", chunk.id.escape_ascii());
            let large_size = ds64.as_ref().map(|sizes| sizes.data_size);
            if meant(chunk.size.stated(), large_size) != chunk.size.get() {
                warnings.extend(chunk.size.warning(name));
            } else if chunk.pad == Pad(None) {
                warnings.push(format!("{name} has an odd size and no pad byte"));
            }
        }
        if stray > 0 {
            warnings.push(format!("{} after the last chunk", Plural(stray as usize, "stray byte")));
        }
        warnings
    }
}
