//! What frames hold.

use std::borrow::Cow;

use binform::{BinRead, BinWrite};

use super::{
    Dialect, Frame, Text,
    TextEncoding::{self, Latin1},
    recovery,
    text::{Terminated, Values},
};
use crate::common::search::find;

/// A frame's content, chosen by its id. Text that is `None` has not even a terminator.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(dialect: Dialect)]
#[tag_type([u8; 4])]
#[endian(big)]
pub enum Content<'a> {
    #[tag(b"TXXX")]
    UserText {
        encoding: TextEncoding,
        #[with(Terminated(encoding))]
        description: Text<'a>,
        #[rest]
        #[with(Values(encoding, dialect.version))]
        text: Option<Text<'a>>,
    },
    #[tag(b"WXXX")]
    UserLink {
        encoding: TextEncoding,
        #[with(Terminated(encoding))]
        description: Text<'a>,
        #[rest]
        url: Option<Url<'a>>,
    },
    #[tag([b'T', ..])]
    Text {
        id: [u8; 4],
        encoding: TextEncoding,
        #[rest]
        #[with(Values(encoding, dialect.version))]
        text: Option<Text<'a>>,
    },
    #[tag([b'W', ..])]
    Link {
        id: [u8; 4],
        #[rest]
        url: Option<Url<'a>>,
    },
    /// A comment, or lyrics.
    #[tag(b"COMM" | b"USLT")]
    Comment {
        id: [u8; 4],
        encoding: TextEncoding,
        language: [u8; 3],
        #[with(Terminated(encoding))]
        description: Text<'a>,
        #[rest]
        #[with(Values(encoding, dialect.version))]
        text: Option<Text<'a>>,
    },
    #[tag(b"APIC")]
    Picture {
        encoding: TextEncoding,
        #[args(version = dialect.version)]
        format: ImageFormat<'a>,
        picture_type: u8,
        #[with(Terminated(encoding))]
        description: Text<'a>,
        #[rest]
        data: Cow<'a, [u8]>,
    },
    #[tag(b"CHAP")]
    Chapter {
        #[with(Terminated(Latin1))]
        element_id: Text<'a>,
        start_ms: u32,
        end_ms: u32,
        start_offset: u32,
        end_offset: u32,
        #[args(dialect = embedded(dialect))]
        embedded_frames: Frames<'a>,
    },
    #[tag(b"CTOC")]
    TableOfContents {
        #[with(Terminated(Latin1))]
        element_id: Text<'a>,
        /// 1 if the entries are ordered, plus 2 if this is the top level.
        flags: u8,
        #[len_prefix(u8)]
        #[each(nul_terminated, encoding(latin1))]
        children: Vec<Cow<'a, str>>,
        #[args(dialect = embedded(dialect))]
        embedded_frames: Frames<'a>,
    },
    #[other]
    Unknown([u8; 4], #[rest] Cow<'a, [u8]>),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Url<'a> {
    #[size(ahead = |ahead| find(ahead, |at| at.starts_with(&[0])).unwrap_or(ahead.len()))]
    #[encoding(latin1)]
    pub address: Cow<'a, str>,
    /// A terminator, if there is one, and all that follows it.
    #[rest]
    pub ignored: Cow<'a, [u8]>,
}

/// A picture's format: three letters such as `JPG`, or since version 2.3 a MIME type.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(version: u8)]
pub struct ImageFormat<'a> {
    #[removed_in(3)]
    #[size(3)]
    #[encoding(latin1)]
    pub letters: Cow<'a, str>,
    #[since(3)]
    #[nul_terminated]
    #[encoding(latin1)]
    pub mime_type: Cow<'a, str>,
}

/// The frames inside a chapter or a table of contents.
#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[params(dialect: Dialect)]
pub struct Frames<'a> {
    #[while_valid(ahead = |ahead| recovery::is_frame(ahead, dialect.version))]
    #[args(dialect)]
    pub frames: Vec<Frame<'a>>,
    /// It should be zeros.
    #[rest]
    pub padding: Cow<'a, [u8]>,
}

impl<'a> Content<'a> {
    /// The description and the text, where it has them.
    pub fn texts(&self) -> [Option<&Text<'a>>; 2] {
        match self {
            Self::UserText { description, text, .. } | Self::Comment { description, text, .. } => {
                [Some(description), text.as_ref()]
            }
            Self::Text { text, .. } => [None, text.as_ref()],
            Self::UserLink { description, .. }
            | Self::Picture { description, .. }
            | Self::Chapter { element_id: description, .. }
            | Self::TableOfContents { element_id: description, .. } => [Some(description), None],
            Self::Link { .. } | Self::Unknown(..) => [None, None],
        }
    }

    pub fn url(&self) -> Option<&str> {
        let (Self::UserLink { url, .. } | Self::Link { url, .. }) = self else { return None };
        url.as_ref().map(|url| &*url.address)
    }

    /// The frames inside a chapter or a table of contents.
    pub fn embedded_frames(&self) -> Option<&Frames<'a>> {
        match self {
            Self::Chapter { embedded_frames, .. }
            | Self::TableOfContents { embedded_frames, .. } => Some(embedded_frames),
            _ => None,
        }
    }
}

impl ImageFormat<'_> {
    pub fn as_str(&self) -> &str {
        if self.letters.is_empty() { &self.mime_type } else { &self.letters }
    }
}

/// The tag's unsynchronisation has been undone by the time that embedded frames are read.
fn embedded(dialect: Dialect) -> Dialect {
    Dialect { unsynchronised: false, embedded: true, ..dialect }
}
