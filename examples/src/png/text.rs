//! The tEXt and zTXt chunks.

use std::borrow::Cow;

use binform::{BinRead, BinWrite, Kept, transform::Zlib};

use super::Body;

/// The image does not depend on an ancillary chunk, so a malformed one is kept as bytes.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[untagged]
pub enum Ancillary<'a, T> {
    Valid(T),
    Malformed(#[rest] &'a [u8]),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Text<'a> {
    #[nul_terminated]
    #[encoding(latin1)]
    pub keyword: Cow<'a, str>,
    #[rest]
    #[encoding(latin1)]
    pub text: Cow<'a, str>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct CompressedText<'a> {
    #[nul_terminated]
    #[encoding(latin1)]
    pub keyword: Cow<'a, str>,
    #[check(method == 0, "only compression method 0 is defined")]
    pub method: u8,
    /// It is compressed anew only if it is changed.
    #[rest]
    #[transform(Zlib)]
    #[encoding(latin1)]
    pub text: Kept<String>,
}

impl Body<'_> {
    /// The keyword and text of a tEXt or zTXt chunk.
    pub fn text(&self) -> Option<(&str, &str)> {
        match self {
            Self::Text(Ancillary::Valid(chunk)) => Some((&chunk.keyword, &chunk.text)),
            Self::CompressedText(Ancillary::Valid(chunk)) => Some((&chunk.keyword, &chunk.text)),
            _ => None,
        }
    }
}
