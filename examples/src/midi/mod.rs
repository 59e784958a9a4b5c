//! Standard MIDI Files 1.0, bare or in a RIFF wrapper.
//!
//! ```
//! use binform::{BinRead, BinWrite};
//! use binform_examples::midi::Smf;
//!
//! let bytes = include_bytes!("../../samples/song.mid");
//! let mut song = Smf::from_bytes(bytes)?;
//! song.transpose(2)?;
//! song.transpose(-2)?;
//! assert_eq!(song.to_bytes()?, bytes);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod doubt;
mod event;
mod file;
mod meta;
mod quantity;
mod recovery;
mod rmid;
mod running_status;
mod transpose;
mod warnings;

pub use event::{Channel, Event, Message, System};
pub use file::{Chunk, Division, Header, Smf, Track};
pub use meta::{MetaData, Setting};
pub use quantity::Quantity;
pub use recovery::TrackLength;
pub use rmid::{Rmid, RmidBody};
pub use transpose::{OutOfRange, TransposeError};
