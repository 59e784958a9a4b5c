//! WAV audio, as RIFF, RIFX or RF64.
//!
//! ```
//! use binform::BinRead;
//! use binform_examples::wav::Wave;
//!
//! let wave = Wave::from_bytes(include_bytes!("../../samples/tone.wav"))?;
//! assert_eq!(wave.format().map(|format| format.sample_rate), Some(8000));
//! # Ok::<(), binform::Error>(())
//! ```

mod file;
mod format;
mod recovery;
mod warnings;

pub use file::{Body, Wave};
pub use format::{Extensible, Extension, Format, Guid};
