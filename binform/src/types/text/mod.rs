//! Strings.

mod decode;
mod encode;
pub(crate) mod types;

use crate::{Encoding, base::encoding::Text};

/// `bytes` without the whole code units of padding at their end, nor half of one.
#[inline]
fn trim(mut bytes: &[u8], pad: u8, width: usize) -> &[u8] {
    if !bytes.len().is_multiple_of(width) {
        bytes = bytes.strip_suffix(&[pad]).unwrap_or(bytes);
    }
    while let Some(rest) = bytes.strip_suffix(&[pad; 2][..width]) {
        bytes = rest;
    }
    bytes
}

#[cold]
fn invalid(encoding: Encoding, offset: usize) -> crate::Error {
    let text = format_args!("invalid {} at byte {offset} of the text", encoding.name());
    crate::Error::new(crate::ErrorKind::InvalidText, text)
}

/// Bytes that are their own text, or `None` if they need decoding.
#[inline]
fn verbatim(bytes: &[u8], encoding: Encoding) -> Option<&str> {
    let same = match encoding {
        Encoding::Utf8 => true,
        Encoding::Ascii | Encoding::Latin1 => bytes.is_ascii(),
        #[cfg(feature = "encoding_rs")]
        Encoding::Legacy(encoding) => encoding.is_ascii_compatible() && bytes.is_ascii(),
        _ => bytes.is_empty(),
    };
    if same { core::str::from_utf8(bytes).ok() } else { None }
}

/// Why `verbatim` gave nothing.
#[cold]
fn not_verbatim(bytes: &[u8], encoding: Encoding) -> crate::Error {
    match (encoding, core::str::from_utf8(bytes)) {
        (Encoding::Utf8, Err(error)) => invalid(encoding, error.valid_up_to()),
        (Encoding::Ascii, _) => {
            invalid(encoding, bytes.iter().take_while(|b| b.is_ascii()).count())
        }
        _ => crate::Error::new(
            crate::ErrorKind::Unsupported,
            format_args!("this {} text cannot be borrowed; use `Cow<str>`", encoding.name()),
        ),
    }
}

#[cold]
pub(crate) fn ends_in_pad() -> crate::Error {
    let text = "the text ends with the pad byte, which reading would drop";
    crate::Error::of(crate::ErrorKind::Inconsistent, text)
}
