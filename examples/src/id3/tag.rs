//! An ID3v2 tag: header, extended header, frames, padding and footer.

use std::borrow::Cow;

use binform::{BinRead, BinWrite, Kept};

use super::{ExtendedHeader, Frame, recovery, unsync::Unsynchronisation};
use crate::common::Size;

/// An ID3v2 tag.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[magic(b"ID3")]
#[endian(big)]
pub struct Tag<'a> {
    #[check(matches!(version, 2..=4), "only ID3v2.2, ID3v2.3 and ID3v2.4 are defined")]
    pub version: u8,
    pub revision: u8,
    pub flags: TagFlags,
    #[auto]
    pub size: Size<recovery::TagSize>,
    /// Before version 2.4, unsynchronisation covers all of it. Since then, each frame's body.
    #[size(size)]
    #[transform((version < 4 && flags.unsynchronised).then_some(Unsynchronisation))]
    #[args(dialect = Dialect::new(version, flags))]
    pub body: Kept<TagBody<'a>, Cow<'a, [u8]>>,
    #[when(ahead = |ahead| flags.footer && ahead.starts_with(&copy(version, revision, flags, size)))]
    #[magic(copy(version, revision, flags, size))]
    pub footer: Option<()>,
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

#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[params(dialect: Dialect)]
pub struct TagBody<'a> {
    #[when(ahead = |ahead| dialect.extended && recovery::is_extended_header(ahead))]
    #[args(version = dialect.version)]
    pub extended_header: Option<ExtendedHeader<'a>>,
    #[while_valid(ahead = |ahead| recovery::is_frame(ahead, dialect.version))]
    #[args(dialect)]
    pub frames: Vec<Frame<'a>>,
    /// It should be zeros.
    #[rest]
    pub padding: Cow<'a, [u8]>,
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

impl Tag<'_> {
    /// A tag with no frames.
    pub fn new(version: u8) -> Self {
        let (flags, size, body) = Default::default();
        Self { version, revision: 0, flags, size, body, footer: None }
    }

    pub fn dialect(&self) -> Dialect {
        Dialect::new(self.version, self.flags)
    }
}

/// The footer, which is a copy of the header with the magic reversed.
fn copy(version: u8, revision: u8, flags: TagFlags, size: Size<recovery::TagSize>) -> [u8; 10] {
    let mut bytes = [0; 10];
    // Fields that cannot be written have failed in the header already.
    let _ = (*b"3DI", version, revision, flags, size).to_slice(&mut bytes);
    bytes
}
