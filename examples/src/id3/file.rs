//! An audio file and its tags.

use binform::{Ahead, BinRead, BinWrite, Lazy};

use super::{Tag, TagV1, mpeg, recovery};

/// Any bytes, with the ID3 tags that begin and end them.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct File<'a> {
    /// Zeros, which some programs leave before the tag.
    #[size(ahead = recovery::zeros_before_tag)]
    pub lead: Vec<u8>,
    #[when(ahead = |ahead| ahead.starts_with(b"ID3"))]
    pub v2: Option<Tag<'a>>,
    #[skip(ahead = AudioStart::of)]
    pub audio_start: AudioStart,
    #[size(ahead = |ahead| recovery::Ends::of(ahead).audio)]
    pub audio: Lazy<Vec<u8>>,
    /// A version 2.4 tag, which its footer leads to.
    #[when(ahead = |ahead| recovery::Ends::of(ahead).appended > 0)]
    pub appended: Option<Tag<'a>>,
    /// APE and Lyrics3 tags.
    #[size(ahead = |ahead| recovery::Ends::of(ahead).foreign)]
    pub foreign_tags: Lazy<Vec<u8>>,
    #[rest]
    pub v1: Option<TagV1>,
}

/// What the audio begins with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AudioStart {
    /// MPEG audio or AAC in ADTS, which may have a tag in front. Or the file ends.
    Frame,
    /// A second ID3v2 tag.
    Tag,
    Unknown,
}

/// The tag that is shown.
#[derive(Clone, Copy, Debug)]
pub enum Primary<'f, 'a> {
    V1(&'f TagV1),
    V2(&'f Tag<'a>),
}

impl AudioStart {
    fn of(ahead: Ahead<'_>) -> Self {
        if ahead.starts_with(b"ID3") {
            Self::Tag
        } else if ahead.is_empty() || mpeg::is_audio(ahead) {
            Self::Frame
        } else {
            Self::Unknown
        }
    }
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
