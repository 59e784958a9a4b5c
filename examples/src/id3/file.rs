//! An audio file and its tags.

use binform::{BinRead, BinWrite};

use super::{
    Tag, TagV1,
    tag::{Footer, HEADER_LEN},
    v1,
};
use crate::common::Ahead;

/// Any bytes, with the ID3 tags that begin and end them.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct File<'a> {
    #[with(Ahead(|ahead: &[u8]| Ok(ahead.starts_with(b"ID3"))))]
    pub has_v2: bool,
    #[when(has_v2)]
    pub v2: Option<Tag<'a>>,
    #[with(Ahead(|ahead: &[u8]| Ok(without_tags(ahead).len() as u64)))]
    pub audio_len: u64,
    /// With any tags of other kinds.
    #[size(audio_len)]
    pub audio: &'a [u8],
    #[with(Ahead(|ahead: &[u8]| Ok(ahead.starts_with(b"ID3"))))]
    pub has_appended: bool,
    /// A version 2.4 tag, which its footer leads to.
    #[when(has_appended)]
    pub appended: Option<Tag<'a>>,
    #[rest]
    pub v1: Option<TagV1>,
}

/// The tag that is shown and edited.
#[derive(Clone, Copy, Debug)]
pub enum Primary<'f, 'a> {
    V1(&'f TagV1),
    V2(&'f Tag<'a>),
}

impl<'a> File<'a> {
    /// The tag at the start of the file, or else the last one.
    pub fn primary(&self) -> Option<Primary<'_, 'a>> {
        match (&self.v2, &self.v1, &self.appended) {
            (Some(tag), ..) | (None, None, Some(tag)) => Some(Primary::V2(tag)),
            (None, tag, _) => tag.as_ref().map(Primary::V1),
        }
    }
}

fn without_tags(bytes: &[u8]) -> &[u8] {
    let bytes = without_v1(bytes).unwrap_or(bytes);
    without_appended(bytes).unwrap_or(bytes)
}

fn without_v1(bytes: &[u8]) -> Option<&[u8]> {
    (v1::MIN_LEN..=v1::LEN).rev().find_map(|len| {
        let (before, tag) = bytes.split_at(bytes.len().checked_sub(len)?);
        let is_ape = before.ends_with(b"APE") && tag.starts_with(b"TAGEX");
        (tag.starts_with(b"TAG") && !is_ape).then_some(before)
    })
}

fn without_appended(bytes: &[u8]) -> Option<&[u8]> {
    let (rest, last) = bytes.split_last_chunk::<HEADER_LEN>()?;
    let footer = last.starts_with(b"3DI\x04").then(|| Footer::from_bytes(last).ok())??;
    let start = rest.len().checked_sub(HEADER_LEN + footer.size.get() as usize)?;
    let (before, tag) = rest.split_at(start);
    (footer.flags.footer && tag.strip_prefix(b"ID3")?.starts_with(&last[3..])).then_some(before)
}
