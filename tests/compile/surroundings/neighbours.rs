//! Declarations that other derives read too.

use renamed::{BinRead, BinWrite};
use serde::{Deserialize, Serialize};

/// Stored by serde as well.
#[derive(BinRead, BinWrite, Serialize, Deserialize)]
#[binform(crate = renamed)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    #[auto]
    #[serde(skip)]
    text_len: u8,
    #[size(text_len)]
    #[serde(default)]
    text: String,
    fault: Fault,
}

/// An error as well.
#[derive(BinRead, BinWrite, Debug, Serialize, Deserialize, thiserror::Error)]
#[binform(crate = renamed)]
#[tag_type(u8)]
#[serde(tag = "kind", content = "detail")]
pub enum Fault {
    /// With a cause.
    #[tag(1)]
    #[error("caused")]
    Caused(#[source] Box<Fault>),
    /// With a number.
    #[other]
    #[error("code {0}")]
    Code(u8),
    /// No longer written.
    #[tag(2)]
    #[deprecated]
    #[error("retired")]
    #[serde(skip)]
    Retired,
}
