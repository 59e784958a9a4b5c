//! A frame: its header, and the wrappings around its content.

use std::borrow::Cow;

use binform::{
    BinRead, BinWrite, Error, ReadCodec, Reader, Result, Source, Syncsafe, U24, WriteCodec, Writer,
    transform::Zlib,
};

use super::{Content, Dialect, Id, recovery, unsync::Unsynchronisation};
use crate::common::{Ahead, Keep, Kept};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(dialect: Dialect)]
#[endian(big)]
pub struct Frame<'a> {
    #[with(Ahead(|ahead: &[u8]| recovery::sizing(ahead, dialect.version)))]
    pub sizing: Sizing,
    #[args(version = dialect.version)]
    pub id: Id,
    #[auto]
    #[with(sizing.form)]
    pub size: u32,
    #[when(dialect.version > 2, default = Flags::default())]
    pub flags: Flags,
    #[size(size - sizing.missing)]
    #[with(Keep::with(Context { dialect, id, flags }))]
    pub body: Kept<'a, Body<'a>, Context>,
}

/// How a frame's size is stored, and how true it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sizing {
    pub form: SizeForm,
    /// By how much a last frame overruns the tag.
    pub missing: u32,
}

/// The codec of a frame's size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SizeForm {
    /// Version 2.2.
    ThreeBytes,
    /// Version 2.3, and version 2.4 as some taggers write it.
    FourBytes,
    /// Version 2.4.
    Syncsafe,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq)]
pub struct Flags {
    /// Whether the frame is read-only, and which edits should discard it.
    pub status: u8,
    /// See [`Format`].
    pub format: u8,
}

/// What a frame's body depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Context {
    pub dialect: Dialect,
    pub id: Id,
    pub flags: Flags,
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
#[params(context: Context)]
#[untagged]
pub enum Body<'a> {
    Decoded(
        #[rest]
        #[transform(context.format().unsynchronised.then_some(Unsynchronisation))]
        #[args(context = context, version = context.dialect.version, format = context.format())]
        Option<Decoded<'a>>,
    ),
    /// Encrypted or malformed.
    Undecoded(#[rest] Cow<'a, [u8]>),
}

/// What the format flags add to the header, and then the content.
///
/// The lengths are kept as they were read. To change a frame that has one, replace the frame.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(context: Context, version: u8, format: Format)]
pub struct Decoded<'a> {
    #[check(!format.encrypted, "the frame is encrypted")]
    #[when(version == 3 && format.compressed)]
    pub decompressed_size: Option<u32>,
    #[when(format.grouped)]
    pub group: Option<u8>,
    #[with(Ahead(|ahead: &[u8]| Ok(version == 4 && recovery::has_data_length(ahead, format))))]
    pub has_data_length: bool,
    #[when(has_data_length)]
    pub data_length: Option<[u8; 4]>,
    #[rest]
    #[transform(format.compressed.then_some(Zlib))]
    #[tag_from(context.content_tag())]
    #[args(dialect = context.dialect)]
    pub content: Content<'a>,
}

impl<'a> Frame<'a> {
    /// A frame with no flags, for a tag of this version.
    pub fn new(version: u8, id: Id, content: Content<'a>) -> Self {
        let decoded = Decoded {
            decompressed_size: None,
            group: None,
            has_data_length: false,
            data_length: None,
            content,
        };
        Self {
            sizing: Sizing { form: SizeForm::of(version), missing: 0 },
            id,
            size: 0,
            flags: Flags::default(),
            body: Body::Decoded(Some(decoded)).into(),
        }
    }

    /// `None` if the frame is empty, encrypted or malformed.
    pub fn content(&self) -> Option<&Content<'a>> {
        match &*self.body {
            Body::Decoded(Some(decoded)) => Some(&decoded.content),
            _ => None,
        }
    }
}

impl Context {
    #[inline]
    pub fn format(self) -> Format {
        let flag = |in_v3: u8, in_v4: u8| {
            self.flags.format & if self.dialect.version < 4 { in_v3 } else { in_v4 } != 0
        };
        let by_the_tag = self.dialect.version == 4 && self.dialect.unsynchronised;
        Format {
            grouped: flag(0x20, 0x40),
            compressed: flag(0x80, 0x08),
            encrypted: flag(0x40, 0x04),
            unsynchronised: flag(0, 0x02) || by_the_tag,
            has_length: flag(0, 0x01),
        }
    }

    /// The id that chooses the [`Content`].
    #[inline]
    fn content_tag(self) -> [u8; 4] {
        match &self.id.modern() {
            // Chapters do not nest, so these stay bytes.
            b"CHAP" | b"CTOC" if self.dialect.embedded => [0; 4],
            id => *id,
        }
    }
}

impl SizeForm {
    /// The form that the specification gives a version.
    #[inline]
    pub fn of(version: u8) -> Self {
        match version {
            2 => Self::ThreeBytes,
            3 => Self::FourBytes,
            _ => Self::Syncsafe,
        }
    }
}

impl<'de> ReadCodec<'de, u32> for SizeForm {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<u32> {
        match self {
            Self::ThreeBytes => reader.read().map(U24::get),
            Self::FourBytes => reader.read(),
            Self::Syncsafe => reader.read().map(Syncsafe::get),
        }
    }
}

impl WriteCodec<u32> for SizeForm {
    #[inline]
    fn write(&mut self, &size: &u32, writer: &mut Writer<'_>) -> Result<()> {
        let too_large = || Error::custom("the frame is too large for this version");
        match self {
            Self::ThreeBytes => writer.write(&U24::new(size).ok_or_else(too_large)?),
            Self::FourBytes => writer.write(&size),
            Self::Syncsafe => writer.write(&Syncsafe::new(size).ok_or_else(too_large)?),
        }
    }
}
