//! What is sloppy about a file that could be read.

use super::{Body, Wave, format::EXTENSIBLE};
use crate::common::riff::Kind;

impl Wave {
    /// A sentence for each way in which the file departs from the specification.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.riff.layout_warnings();
        let mut warn_if = |holds: bool, fault: &str| warnings.extend(holds.then(|| fault.into()));
        let is_large = matches!(self.riff.kind, Kind::Rf64 | Kind::Bw64);
        warn_if(is_large && self.riff.form.ds64.is_none(), "the first chunk is not ds64");
        warn_if(self.data().is_none(), "there is no data chunk");
        let mut before_format = self.riff.bodies().take_while(|b| !matches!(b, Body::Format(_)));
        warn_if(
            before_format.any(|b| matches!(b, Body::Data(_))),
            "the fmt chunk follows the data",
        );
        let count = |id| self.riff.form.chunks.iter().filter(|chunk| &chunk.id == id).count();
        warn_if(count(b"fmt ") > 1, "the fmt chunk is repeated");
        warn_if(count(b"data") > 1, "the data chunk is repeated");
        if let Some(format) = self.format() {
            let has_zero =
                format.channels == 0 || format.sample_rate == 0 || format.block_align == 0;
            warn_if(has_zero, "the channel count, sample rate or block size is zero");
            warn_if(
                format.format_tag == EXTENSIBLE && format.extensible().is_none(),
                "the fmt chunk is too short for the extensible format",
            );
            if let Some(frame) = format.frame_len() {
                let stated = u64::from(format.block_align);
                warn_if(
                    stated != frame && stated > 0,
                    &format!("the block size is given as {stated}, but is {frame}"),
                );
                let is_whole = self.data_size().is_multiple_of(frame);
                warn_if(!is_whole, "the data ends in the middle of a sample frame");
            }
        }
        warnings
    }
}
