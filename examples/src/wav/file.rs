//! The file and its chunks.

use binform::{BinRead, BinWrite};

use super::Format;
use crate::common::riff::{LargeSizes, Riff};

/// A WAV file.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Wave<'a> {
    #[check(&riff.form.form_type == b"WAVE", "the RIFF file's form type is not WAVE")]
    #[check(format(&riff).is_some(), "there is no whole fmt chunk")]
    pub riff: Riff<'a, Body<'a>>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type([u8; 4])]
pub enum Body<'a> {
    /// The sizes are kept as they were read.
    #[tag(b"ds64")]
    LargeSizes {
        sizes: LargeSizes,
        /// The sizes of any other chunks above 4 GiB.
        #[rest]
        table: &'a [u8],
    },
    #[tag(b"fmt ")]
    Format(Format<'a>),
    #[tag(b"data")]
    Data(#[rest] &'a [u8]),
    #[other]
    Unknown([u8; 4], #[rest] &'a [u8]),
}

impl<'a> Wave<'a> {
    /// The first `fmt ` chunk, which every `Wave` that was read has.
    pub fn format(&self) -> Option<&Format<'a>> {
        format(&self.riff)
    }

    /// The first `data` chunk.
    pub fn samples(&self) -> Option<&'a [u8]> {
        self.riff.bodies().find_map(|body| match *body {
            Body::Data(samples) => Some(samples),
            _ => None,
        })
    }
}

fn format<'r, 'a>(riff: &'r Riff<'a, Body<'a>>) -> Option<&'r Format<'a>> {
    riff.bodies().find_map(|body| if let Body::Format(format) = body { Some(format) } else { None })
}
