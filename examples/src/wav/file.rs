//! The file and its chunks.

use binform::{BinRead, BinWrite, Lazy};

use super::Format;
use crate::common::riff::{Chunk, Riff};

/// A WAV file.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Wave {
    #[check(&riff.form.form_type == b"WAVE", "the RIFF file's form type is not WAVE")]
    #[check(format(&riff).is_some(), "there is no whole fmt chunk")]
    pub riff: Riff<Body>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type([u8; 4])]
pub enum Body {
    #[tag(b"fmt ")]
    Format(Format),
    #[tag(b"data")]
    Data(#[rest] Lazy<Vec<u8>>),
    #[other]
    Unknown([u8; 4], #[rest] Lazy<Vec<u8>>),
}

impl Wave {
    /// The first `fmt ` chunk, which every `Wave` that was read has.
    pub fn format(&self) -> Option<&Format> {
        format(&self.riff)
    }

    /// The first `data` chunk.
    pub fn data(&self) -> Option<&Chunk<Body>> {
        self.riff.form.chunks.iter().find(|chunk| matches!(chunk.body, Body::Data(_)))
    }

    /// The length of the samples, as they were read.
    pub fn data_size(&self) -> u64 {
        self.data().map_or(0, |chunk| chunk.size.get())
    }
}

fn format(riff: &Riff<Body>) -> Option<&Format> {
    riff.bodies().find_map(|body| if let Body::Format(format) = body { Some(format) } else { None })
}
