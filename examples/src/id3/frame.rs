//! A frame: its header, and the wrappings around its content.

use std::borrow::Cow;

use binform::{BinRead, BinWrite, Kept, transform::Zlib};

use super::{Content, Dialect, FrameSize, Id, recovery, unsync::Unsynchronisation};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(dialect: Dialect)]
#[endian(big)]
pub struct Frame<'a> {
    #[args(version = dialect.version)]
    pub id: Id,
    #[auto(size.len)]
    #[with(recovery::SizeIn(dialect.version))]
    pub size: FrameSize,
    #[when(dialect.version > 2, default = Flags::default())]
    pub flags: Flags,
    #[size(size.len)]
    #[transform(flags.format(dialect).unsynchronised.then_some(Unsynchronisation))]
    #[args(dialect, id, format = flags.format(dialect))]
    pub body: Kept<Body<'a>, Cow<'a, [u8]>>,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq)]
pub struct Flags {
    /// Whether the frame is read-only, and which edits should discard it.
    pub status: u8,
    /// See [`Format`].
    pub format: u8,
}

/// The format flags, whose bits differ between versions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Format {
    pub grouped: bool,
    pub compressed: bool,
    pub encrypted: bool,
    pub unsynchronised: bool,
    pub has_length: bool,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(dialect: Dialect, id: Id, format: Format)]
#[untagged]
pub enum Body<'a> {
    /// What the format flags add to the header, and then the content.
    ///
    /// The lengths are kept as they were read. To change a frame that has one, replace the frame.
    #[check(!format.encrypted, "the frame is encrypted")]
    Decoded {
        #[when(dialect.version == 3 && format.compressed)]
        decompressed_size: Option<u32>,
        #[when(format.grouped)]
        group: Option<u8>,
        #[when(ahead = |ahead| dialect.version == 4 && recovery::is_data_length(ahead, format))]
        data_length: Option<[u8; 4]>,
        #[rest]
        #[transform(format.compressed.then_some(Zlib))]
        #[tag_from(content_tag(id, dialect))]
        #[args(dialect)]
        content: Content<'a>,
    },
    /// Encrypted or malformed.
    Undecoded(#[rest] Cow<'a, [u8]>),
}

impl<'a> Frame<'a> {
    /// A frame with no flags, for a tag of this version.
    pub fn new(version: u8, id: Id, content: Content<'a>) -> Self {
        let body =
            Body::Decoded { decompressed_size: None, group: None, data_length: None, content };
        Self { id, size: FrameSize::new(version), flags: Flags::default(), body: body.into() }
    }

    /// `None` if the frame is encrypted or malformed.
    pub fn content(&self) -> Option<&Content<'a>> {
        match &*self.body {
            Body::Decoded { content, .. } => Some(content),
            Body::Undecoded(_) => None,
        }
    }
}

impl Flags {
    #[inline]
    pub fn format(self, dialect: Dialect) -> Format {
        let flag = |in_v3: u8, in_v4: u8| {
            self.format & if dialect.version < 4 { in_v3 } else { in_v4 } != 0
        };
        Format {
            grouped: flag(0x20, 0x40),
            compressed: flag(0x80, 0x08),
            encrypted: flag(0x40, 0x04),
            unsynchronised: flag(0, 0x02) || dialect.version == 4 && dialect.unsynchronised,
            has_length: flag(0, 0x01),
        }
    }
}

/// The id that chooses the [`Content`].
#[inline]
fn content_tag(id: Id, dialect: Dialect) -> [u8; 4] {
    match &id.modern() {
        // Chapters do not nest, so these stay bytes.
        b"CHAP" | b"CTOC" if dialect.embedded => [0; 4],
        id => *id,
    }
}
