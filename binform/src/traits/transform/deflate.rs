//! Deflate, raw and in the zlib format.

use alloc::{vec, vec::Vec};

use miniz_oxide::{
    DataFormat, MZError, MZFlush, MZStatus,
    deflate::{compress_to_vec, compress_to_vec_zlib},
    inflate::{
        TINFLStatus,
        stream::{InflateState, inflate},
    },
};

use super::{Decoded, SelfEnding, Stored, Transform, decode_at};
use crate::{Error, ErrorKind, Reader, Result};

/// Compression in the zlib format (RFC 1950), as in PNG. It needs the `zlib` feature.
///
/// The stream must fill its window, if it has one. Writing compresses anew, so the bytes may differ
/// from those that were read, and from one version of the compressor to the next. A
/// [`Kept`](crate::Kept) keeps them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Zlib;

/// Raw Deflate (RFC 1951), as in gzip and ZIP: [`Zlib`] without its header and checksum. It needs
/// the `zlib` feature.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deflate;

macro_rules! compression {
    ($ty:ident, $name:literal, $format:ident, $compress:ident) => {
        impl Transform for $ty {
            fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
                let mut reader = Reader::new(stored);
                match decode_at(&mut reader, self, content) {
                    Ok(()) if reader.unread().is_empty() => Ok(()),
                    Ok(()) => Err(fault($name, "is followed by other bytes")),
                    Err(error) => Err(match error.kind() {
                        ErrorKind::UnexpectedEnd => fault($name, "is cut off"),
                        ErrorKind::Transform => error.with_kind(ErrorKind::Custom),
                        _ => error,
                    }),
                }
            }

            fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
                Ok($compress(content, 6))
            }
        }

        impl SelfEnding for $ty {
            fn decode_from(&self, stored: &mut Stored<'_>, content: &mut Decoded) -> Result<()> {
                decompress($name, DataFormat::$format, stored, content)
            }
        }
    };
}

compression!(Zlib, "zlib", Zlib, compress_to_vec_zlib);
compression!(Deflate, "deflate", Raw, compress_to_vec);

fn decompress(
    name: &str,
    format: DataFormat,
    stored: &mut Stored<'_>,
    content: &mut Decoded,
) -> Result<()> {
    let (mut state, mut block) = (InflateState::new_boxed(format), vec![0; 16 << 10]);
    // A byte is asked for only once the decompressor can do nothing without it.
    let mut is_starved = true;
    loop {
        let step = inflate(&mut state, stored.peek(is_starved.into())?, &mut block, MZFlush::None);
        stored.take(step.bytes_consumed)?;
        content.push(block.get(..step.bytes_written).unwrap_or_default())?;
        let has_moved = step.bytes_consumed + step.bytes_written > 0;
        match step.status {
            Ok(MZStatus::StreamEnd) => return Ok(()),
            Ok(MZStatus::Ok) | Err(MZError::Buf) if has_moved || !is_starved => {
                is_starved = !has_moved;
            }
            _ if state.last_status() == TINFLStatus::Adler32Mismatch => {
                return Err(fault(name, "has a wrong checksum"));
            }
            _ => return Err(fault(name, "is corrupt")),
        }
    }
}

#[cold]
fn fault(name: &str, what: &str) -> Error {
    Error::custom(format_args!("the {name} stream {what}"))
}
