//! Text to bytes, without allocating.

use super::{Encoding, trim};
use crate::{
    Endian, Error, ErrorKind, Result, Writer,
    base::end::End,
    layer::terminator::{Terminator, holds_terminator, write_bytes},
};

/// The number of code units.
#[inline]
pub(super) fn count(text: &str, encoding: Encoding) -> Result<u64> {
    if encoding == Encoding::Utf8 {
        return Ok(text.len() as u64);
    }
    let mut len = 0;
    encode(text, encoding, Endian::Little, &mut |piece| {
        len += piece.len() as u64;
        Ok(())
    })?;
    Ok(len / encoding.width() as u64)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn write(
    text: &str,
    writer: &mut Writer<'_>,
    endian: Endian,
    end: End,
    encoding: Encoding,
) -> Result<()> {
    match (encoding, end) {
        (Encoding::Utf8, End::Count(_) | End::Unit { .. } | End::Rest) => {
            write_bytes(text.as_bytes(), writer, end)
        }
        _ => write_in_pieces(text, writer, endian, end, encoding),
    }
}

fn write_in_pieces(
    text: &str,
    writer: &mut Writer<'_>,
    endian: Endian,
    end: End,
    encoding: Encoding,
) -> Result<()> {
    let (width, endian) = (encoding.width(), encoding.order(endian));
    let (mut len, mut ends_in_pad) = (0, false);
    encode(text, encoding, endian, &mut |piece| {
        match end {
            End::Unit { value, .. } => {
                if let Some(offset) = (Terminator { value, width, endian }).find(piece) {
                    return Err(holds_terminator(value, len + offset));
                }
            }
            End::Padded(pad) if !piece.is_empty() => {
                ends_in_pad = trim(piece, pad, width).len() < piece.len();
            }
            _ => {}
        }
        len += piece.len();
        writer.put(piece)
    })?;
    match end {
        End::Unit { value, optional } => {
            Terminator { value, width, endian }.write(writer, optional)?
        }
        End::Rest => writer.take_the_rest(0),
        End::Padded(_) if ends_in_pad => return Err(super::ends_in_pad()),
        End::Padded(_) | End::Count(_) => {}
    }
    Ok(())
}

type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<()>;

/// Hands the encoded text to `sink`, in pieces of whole code units.
fn encode(text: &str, encoding: Encoding, endian: Endian, sink: Sink<'_>) -> Result<()> {
    let limit = match encoding {
        Encoding::Utf8 => return sink(text.as_bytes()),
        Encoding::Ascii | Encoding::Latin1 if text.is_ascii() => return sink(text.as_bytes()),
        Encoding::Ascii => '\x7F',
        Encoding::Latin1 => '\u{FF}',
        Encoding::Utf16 | Encoding::Utf16Le | Encoding::Utf16Be | Encoding::Utf16Bom => {
            let mark = (encoding == Encoding::Utf16Bom).then_some(0xFEFF);
            let units = mark.into_iter().chain(text.encode_utf16());
            return match endian {
                Endian::Little => in_pieces(units.map(u16::to_le_bytes), sink),
                Endian::Big => in_pieces(units.map(u16::to_be_bytes), sink),
            };
        }
        #[cfg(feature = "encoding_rs")]
        Encoding::Legacy(legacy) => return encode_legacy(text, legacy, sink),
    };
    match text.chars().find(|&character| character > limit) {
        Some(character) => Err(unencodable(character, encoding)),
        None => in_pieces(text.chars().map(|character| [character as u8]), sink),
    }
}

fn in_pieces<const N: usize>(
    mut units: impl Iterator<Item = [u8; N]>,
    sink: Sink<'_>,
) -> Result<()> {
    let mut piece = [[0; N]; 128];
    loop {
        let len = piece.iter_mut().zip(&mut units).map(|(slot, unit)| *slot = unit).count();
        sink(piece[..len].as_flattened())?;
        if len < piece.len() {
            return Ok(());
        }
    }
}

/// Decodes each piece again, since these encoders turn some characters into look-alikes.
#[cfg(feature = "encoding_rs")]
fn encode_legacy(text: &str, legacy: &'static encoding_rs::Encoding, sink: Sink<'_>) -> Result<()> {
    use encoding_rs::EncoderResult;

    let (mut encoder, mut decoder) =
        (legacy.new_encoder(), legacy.new_decoder_without_bom_handling());
    let (mut piece, mut echo) = ([0; 256], [0; 1024]);
    let (mut encoded, mut confirmed) = (0, 0);
    loop {
        let (outcome, read, len) =
            encoder.encode_from_utf8_without_replacement(&text[encoded..], &mut piece, true);
        encoded += read;
        let last = outcome != EncoderResult::OutputFull;
        let (_, _, echoed) =
            decoder.decode_to_utf8_without_replacement(&piece[..len], &mut echo, last);
        let expected = &text.as_bytes()[confirmed..];
        let same = expected.iter().zip(&echo[..echoed]).take_while(|(a, b)| a == b).count();
        confirmed += same;
        if same < echoed || (last && confirmed < text.len()) {
            let culprit = text.char_indices().take_while(|&(at, _)| at <= confirmed).last();
            let character = culprit.map_or('\u{FFFD}', |(_, character)| character);
            return Err(unencodable(character, Encoding::Legacy(legacy)));
        }
        sink(&piece[..len])?;
        if last {
            return Ok(());
        }
    }
}

#[cold]
fn unencodable(character: char, encoding: Encoding) -> Error {
    let text = format_args!("{character:?} cannot be written in {}", encoding.name());
    Error::new(ErrorKind::InvalidText, text)
}
