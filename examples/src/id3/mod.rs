//! ID3 tags, in versions 1, 1.1, 2.2, 2.3 and 2.4.
//!
//! [`Tag`] is an ID3v2 tag alone, and [`File`] is audio with whatever tags it has.
//!
//! ```
//! use binform::{BinRead, BinWrite};
//! use binform_examples::id3::{Field, File};
//!
//! let mut file = File::from_bytes(include_bytes!("../../samples/song.mp3"))?;
//! file.set(Field::Title, "Another song")?;
//! let bytes = file.to_bytes()?;
//! assert_eq!(File::from_bytes(&bytes)?.get(Field::Title), ["Another song"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod content;
mod edit;
mod extended;
mod field;
mod file;
mod frame;
mod id;
mod recovery;
mod tag;
mod text;
mod unsync;
mod v1;
mod warnings;

pub use content::{Content, Frames, ImageFormat};
pub use edit::EditError;
pub use extended::{ExtendedFields, ExtendedHeader};
pub use field::Field;
pub use file::{File, Primary};
pub use frame::{Body, Context, Decoded, Flags, Format, Frame, SizeForm, Sizing};
pub use id::Id;
pub use tag::{Dialect, Stored, Tag, TagBody, TagFlags};
pub use text::{Flaw, Text, TextEncoding};
pub use v1::{Padded, TagV1};
