//! One small message, into the caller's buffer.

use super::list::narrow;
use crate::Invalid;
use crate::model::Message;

/// The magic, the kind, the sequence number and the size.
const HEAD_SIZE: usize = 9;

/// The sensor, the name's length and the value.
const READING_SIZE: usize = 9;

/// Gives the number of bytes written.
#[inline]
pub fn write(message: &Message, buffer: &mut [u8]) -> Result<usize, Invalid> {
    let reading = &message.reading;
    let name = reading.name.as_bytes();
    let size = READING_SIZE + name.len();
    let out = buffer.get_mut(..HEAD_SIZE + size).ok_or(Invalid)?;
    out[0..2].copy_from_slice(b"MS");
    out[2] = message.kind;
    out[3..7].copy_from_slice(&message.sequence.to_be_bytes());
    out[7..9].copy_from_slice(&narrow::<u16>(size)?.to_be_bytes());
    out[9..13].copy_from_slice(&reading.sensor.to_be_bytes());
    out[13] = narrow(name.len())?;
    let (text, value) = out[14..].split_at_mut(name.len());
    text.copy_from_slice(name);
    value.copy_from_slice(&reading.value.to_be_bytes());
    Ok(out.len())
}
