//! ID3 tags, in versions 1, 1.1, 2.2, 2.3 and 2.4.
//!
//! [`Tag`] is an ID3v2 tag alone, and [`File`] is audio with whatever tags it has.
//!
//! ```
//! use binform::{BinRead, BinWrite};
//! use binform_examples::id3::{Field, File};
//!
//! let mut file = File::from_bytes(include_bytes!("../../samples/song.mp3"))?;
//! file.set(&[(Field::Title, "Another song")])?;
//! let bytes = file.to_bytes()?;
//! assert_eq!(File::from_bytes(&bytes)?.get(Field::Title), ["Another song"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod content;
mod doubt;
mod edit;
mod extended;
mod field;
mod file;
mod frame;
mod id;
mod mpeg;
mod recovery;
mod tag;
mod text;
mod unsync;
mod v1;
mod warnings;

pub use content::{Content, Frames, ImageFormat, Url};
pub use edit::{Change, EditError};
pub use extended::{ExtendedFields, ExtendedHeader, ExtendedV3, ExtendedV4};
pub use field::Field;
pub use file::{AudioStart, File, Primary};
pub use frame::{Body, Flags, Format, Frame};
pub use id::Id;
pub use recovery::{FrameSize, SizeForm, TagSize};
pub use tag::{Dialect, Tag, TagBody, TagFlags};
pub use text::{Flaw, Text, TextEncoding};
pub use v1::{Padded, TagV1};
