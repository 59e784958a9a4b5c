//! An ID3v2 tag: header, extended header, frames, padding and footer.

use binform::{BinRead, BinWrite, ReadCodec, Reader, Result, Source, Syncsafe, WriteCodec, Writer};

use super::{ExtendedHeader, Frame, Frames, recovery, unsync::Unsynchronisation};
use crate::common::{Ahead, Keep, Kept};

pub(super) const HEADER_LEN: usize = 10;

/// An ID3v2 tag.
///
/// Reading looks at the length of the input, to accept a file that is cut off. From a stream it
/// therefore takes all that there is.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[magic(b"ID3")]
#[endian(big)]
pub struct Tag<'a> {
    #[check(matches!(version, 2..=4), "only ID3v2.2, ID3v2.3 and ID3v2.4 are defined")]
    pub version: u8,
    pub revision: u8,
    pub flags: TagFlags,
    /// How many bytes of the tag a file that is cut off lacks.
    #[with(Ahead(recovery::missing_from_tag))]
    pub missing: u32,
    #[auto]
    pub size: Syncsafe,
    // Taggers differ in which bytes they unsynchronise, so their choice is kept.
    #[size(size - missing)]
    #[with(Keep::with(Dialect::new(version, flags)).only_if(flags.unsynchronised))]
    pub body: Kept<'a, Stored<'a>, Dialect>,
    #[when(flags.footer, default = false)]
    #[with(Footer { version, revision, flags, size })]
    pub has_footer: bool,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq)]
pub struct TagFlags {
    #[bits(1)]
    pub unsynchronised: bool,
    /// In version 2.2 this bit means a compression that was never defined.
    #[bits(1)]
    pub extended_header: bool,
    #[bits(1)]
    pub experimental: bool,
    #[bits(1)]
    pub footer: bool,
    #[bits(4)]
    pub reserved: u8,
}

/// Before version 2.4, unsynchronisation covers all of a tag. Since then, each frame's body.
#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[params(dialect: Dialect)]
pub struct Stored<'a> {
    #[rest]
    #[transform((dialect.version < 4 && dialect.unsynchronised).then_some(Unsynchronisation))]
    #[args(dialect = dialect)]
    pub content: TagBody<'a>,
}

#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[params(dialect: Dialect)]
pub struct TagBody<'a> {
    /// Some taggers set the flag for an extended header and write none.
    #[with(Ahead(|ahead: &[u8]| Ok(dialect.extended && recovery::is_extended_header(ahead))))]
    pub is_extended: bool,
    #[when(is_extended)]
    #[args(version = dialect.version)]
    pub extended_header: Option<ExtendedHeader<'a>>,
    #[args(dialect = dialect)]
    pub list: Frames<'a>,
}

/// What the header says about all that follows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Dialect {
    pub version: u8,
    pub unsynchronised: bool,
    pub extended: bool,
    /// The frames are those of a chapter or a table of contents.
    pub embedded: bool,
}

impl Dialect {
    #[inline]
    pub fn new(version: u8, flags: TagFlags) -> Self {
        let extended = flags.extended_header && version > 2;
        Self { version, unsynchronised: flags.unsynchronised, extended, embedded: false }
    }
}

impl<'a> Tag<'a> {
    /// A tag with no frames.
    pub fn new(version: u8) -> Self {
        Self {
            version,
            revision: 0,
            flags: TagFlags::default(),
            missing: 0,
            size: Syncsafe::MIN,
            body: Stored::default().into(),
            has_footer: false,
        }
    }

    pub fn frames(&self) -> &[Frame<'a>] {
        &self.body.content.list.frames
    }
}

/// A copy of the header. As a codec it tells whether that very copy is there.
#[derive(BinRead, BinWrite, PartialEq)]
#[magic(b"3DI")]
pub(super) struct Footer {
    version: u8,
    revision: u8,
    pub flags: TagFlags,
    pub size: Syncsafe,
}

impl<'de> ReadCodec<'de, bool> for Footer {
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<bool> {
        let is_there = reader.peek::<Self>().is_ok_and(|footer| footer == *self);
        if is_there {
            reader.read::<Self>()?;
        }
        Ok(is_there)
    }
}

impl WriteCodec<bool> for Footer {
    fn write(&mut self, &is_there: &bool, writer: &mut Writer<'_>) -> Result<()> {
        if is_there { writer.write(self) } else { Ok(()) }
    }
}
