//! What is sloppy about a file that could be read.

use super::{Wave, format::EXTENSIBLE};
use crate::common::riff::Kind;

impl Wave<'_> {
    /// A sentence for each way in which the file departs from the specification.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.riff.layout_warnings();
        let mut warn_if = |holds: bool, fault: &str| warnings.extend(holds.then(|| fault.into()));
        let is_large = matches!(self.riff.kind, Kind::Rf64 | Kind::Bw64);
        warn_if(is_large && self.riff.form.large_sizes.is_none(), "the first chunk is not ds64");
        warn_if(self.samples().is_none(), "there is no data chunk");
        if let Some(format) = self.format() {
            let block = usize::from(format.block_align);
            let is_plain = format.plain_encoding().is_some();
            let has_zero = format.channels == 0 || format.sample_rate == 0 || block == 0;
            warn_if(has_zero, "the channel count, sample rate or block size is zero");
            warn_if(
                format.format_tag == EXTENSIBLE && format.extensible().is_none(),
                "the fmt chunk is too short for the extensible format",
            );
            warn_if(
                is_plain
                    && block > 0
                    && !self.samples().unwrap_or_default().len().is_multiple_of(block),
                "the data ends in the middle of a sample frame",
            );
        }
        warnings
    }
}
