//! Bytes to text, where the bytes are not the text as they stand.

#[cfg(feature = "alloc")]
use alloc::string::String;

use super::{Encoding, Text, invalid, not_verbatim};
use crate::{Endian, Error, ErrorKind, Result};

const REPLACEMENT: char = char::REPLACEMENT_CHARACTER;

#[cfg(feature = "alloc")]
pub(super) fn decode(bytes: &[u8], text: Text, endian: Endian) -> Result<String> {
    match text.encoding {
        Encoding::Utf8 if text.lossy => return Ok(String::from_utf8_lossy(bytes).into_owned()),
        Encoding::Latin1 => return Ok(bytes.iter().copied().map(char::from).collect()),
        #[cfg(feature = "encoding_rs")]
        Encoding::Legacy(legacy) => {
            return match legacy.decode_without_bom_handling(bytes) {
                (_, true) if !text.lossy => Err(Error::new(
                    ErrorKind::InvalidText,
                    format_args!("invalid {}", legacy.name()),
                )),
                (decoded, _) => Ok(decoded.into_owned()),
            };
        }
        encoding if encoding.width() == 2 => {
            let (start, endian) = utf16_start(bytes, text, endian)?;
            let (pairs, odd) = bytes[start..].as_chunks();
            if odd.is_empty() && pairs.iter().fold(0, |all, pair| all | unit(pair, endian)) < 0x80 {
                let ascii = pairs.iter().map(|pair| unit(pair, endian) as u8).collect();
                return Ok(String::from_utf8(ascii).unwrap_or_default());
            }
        }
        _ => {}
    }
    let mut decoded = String::with_capacity(bytes.len());
    characters(bytes, text, endian, |character| {
        decoded.push(character);
        Ok(())
    })?;
    Ok(decoded)
}

/// Hands the text to `each`. Only the encodings of `encoding_rs` allocate.
#[inline]
pub(super) fn characters(
    bytes: &[u8],
    text: Text,
    endian: Endian,
    each: impl FnMut(char) -> Result<()>,
) -> Result<()> {
    let bytewise = bytes.iter().copied().map(char::from);
    match text.encoding {
        Encoding::Utf8 | Encoding::Ascii if !text.lossy => Err(not_verbatim(bytes, text.encoding)),
        Encoding::Utf8 => bytes
            .utf8_chunks()
            .flat_map(|run| run.valid().chars().chain(run.invalid().first().map(|_| REPLACEMENT)))
            .try_for_each(each),
        Encoding::Ascii => {
            bytewise.map(|byte| if byte.is_ascii() { byte } else { REPLACEMENT }).try_for_each(each)
        }
        Encoding::Latin1 => { bytewise }.try_for_each(each),
        Encoding::Utf16 | Encoding::Utf16Le | Encoding::Utf16Be | Encoding::Utf16Bom => {
            utf16(bytes, text, endian, each)
        }
        #[cfg(feature = "encoding_rs")]
        Encoding::Legacy(_) => decode(bytes, text, endian)?.chars().try_for_each(each),
    }
}

/// Where the text starts after any byte-order mark, and its order.
fn utf16_start(bytes: &[u8], text: Text, endian: Endian) -> Result<(usize, Endian)> {
    match (text.encoding, bytes) {
        (Encoding::Utf16Bom, [0xFF, 0xFE, ..]) => Ok((2, Endian::Little)),
        (Encoding::Utf16Bom, [0xFE, 0xFF, ..]) => Ok((2, Endian::Big)),
        (Encoding::Utf16Bom, _) if !text.lossy => {
            Err(Error::of(ErrorKind::InvalidText, "the UTF-16 text has no byte-order mark"))
        }
        (encoding, _) => Ok((0, encoding.order(endian))),
    }
}

#[inline]
fn unit(pair: &[u8; 2], endian: Endian) -> u16 {
    match endian {
        Endian::Little => u16::from_le_bytes(*pair),
        Endian::Big => u16::from_be_bytes(*pair),
    }
}

fn utf16(
    bytes: &[u8],
    text: Text,
    endian: Endian,
    mut each: impl FnMut(char) -> Result<()>,
) -> Result<()> {
    let (mut offset, endian) = utf16_start(bytes, text, endian)?;
    let (pairs, odd) = bytes[offset..].as_chunks();
    let whole = char::decode_utf16(pairs.iter().map(|pair| unit(pair, endian))).map(Result::ok);
    for character in whole.chain(odd.first().map(|_| None)) {
        let character = character.or(text.lossy.then_some(REPLACEMENT));
        let character = character.ok_or_else(|| invalid(Encoding::Utf16, offset))?;
        offset += character.len_utf16() * 2;
        each(character)?;
    }
    Ok(())
}
