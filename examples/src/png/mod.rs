//! The chunks of a PNG image. The pixels stay compressed.
//!
//! ```
//! use binform::BinRead;
//! use binform_examples::png::Png;
//!
//! let image = Png::from_bytes(include_bytes!("../../samples/dot.png"))?;
//! assert_eq!(image.header().map(|header| header.width), Some(3));
//! # Ok::<(), binform::Error>(())
//! ```

mod file;
mod header;
mod order;
mod text;
mod warnings;

pub use file::{Body, Chunk, Png};
pub use header::{ColourType, Header};
pub use text::{Ancillary, CompressedText, Text};
