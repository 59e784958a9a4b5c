//! Bytes to text, where the bytes are not the text as they stand.

use alloc::string::String;

use super::{Encoding, Text, invalid, not_verbatim};
use crate::{Endian, Error, ErrorKind, Result};

pub(super) fn decode(bytes: &[u8], text: Text, endian: Endian) -> Result<String> {
    let Text { encoding, lossy } = text;
    match encoding {
        Encoding::Utf8 | Encoding::Ascii if !lossy => Err(not_verbatim(bytes, encoding)),
        Encoding::Utf8 => Ok(String::from_utf8_lossy(bytes).into_owned()),
        Encoding::Ascii => {
            let character =
                |&byte: &u8| if byte.is_ascii() { char::from(byte) } else { '\u{FFFD}' };
            Ok(bytes.iter().map(character).collect())
        }
        Encoding::Latin1 => Ok(bytes.iter().copied().map(char::from).collect()),
        Encoding::Utf16 | Encoding::Utf16Le | Encoding::Utf16Be => {
            utf16(bytes, 0, encoding.order(endian), lossy)
        }
        Encoding::Utf16Bom => match bytes {
            [0xFF, 0xFE, ..] => utf16(bytes, 2, Endian::Little, lossy),
            [0xFE, 0xFF, ..] => utf16(bytes, 2, Endian::Big, lossy),
            _ if lossy => utf16(bytes, 0, endian, lossy),
            _ => Err(Error::of(ErrorKind::InvalidText, "the UTF-16 text has no byte-order mark")),
        },
        #[cfg(feature = "encoding_rs")]
        Encoding::Legacy(legacy) => match legacy.decode_without_bom_handling(bytes) {
            (_, true) if !lossy => {
                Err(Error::new(ErrorKind::InvalidText, format_args!("invalid {}", legacy.name())))
            }
            (text, _) => Ok(text.into_owned()),
        },
    }
}

fn utf16(bytes: &[u8], start: usize, endian: Endian, lossy: bool) -> Result<String> {
    let (pairs, odd) = bytes[start..].as_chunks::<2>();
    let unit = |pair: &[u8; 2]| match endian {
        Endian::Little => u16::from_le_bytes(*pair),
        Endian::Big => u16::from_be_bytes(*pair),
    };
    if odd.is_empty() && pairs.iter().fold(0, |all, pair| all | unit(pair)) < 0x80 {
        let ascii = pairs.iter().map(|pair| unit(pair) as u8).collect();
        return Ok(String::from_utf8(ascii).unwrap_or_default());
    }
    let mut text = String::with_capacity(bytes.len());
    let cut_off = odd.first().map(|_| None);
    for character in char::decode_utf16(pairs.iter().map(unit)).map(Result::ok).chain(cut_off) {
        match character {
            Some(character) => text.push(character),
            None if lossy => text.push('\u{FFFD}'),
            None => return Err(invalid(Encoding::Utf16, start + text.encode_utf16().count() * 2)),
        }
    }
    Ok(text)
}
