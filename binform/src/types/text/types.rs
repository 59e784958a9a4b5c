//! The string types.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String};

use super::{Encoding, Text, decode::characters, encode, not_verbatim, trim, verbatim};
use crate::{
    Endian, ReadSequence, Reader, Result, Source, WriteSequence, Writer,
    base::{end::End, trace::Event},
    collection::{self, Refusal},
    layer::terminator::{Span, measure},
    traits::sequence::Sealed,
    types::read_sequence,
};

/// Finds the bytes of the text at the cursor.
#[cfg_attr(not(debug_assertions), inline(always))]
fn locate<S: Source>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
    end: End,
    encoding: Encoding,
) -> Result<Span> {
    let mut order = encoding.order(endian);
    // Only a terminator other than NUL looks different in the two orders.
    if encoding == Encoding::Utf16Bom && matches!(end, End::Unit { value: 1.., .. }) {
        reader.fill(2)?;
        match reader.available() {
            [0xFF, 0xFE, ..] => order = Endian::Little,
            [0xFE, 0xFF, ..] => order = Endian::Big,
            _ => {}
        }
    }
    let span = measure(reader, end, encoding.width(), order)?;
    let End::Padded(pad) = end else { return Ok(span) };
    let len = trim(&reader.available()[..span.len], pad, encoding.width()).len();
    Ok(Span { len, trailer: span.len - len })
}

#[inline]
fn noted<S: Source, T: AsRef<str>>(reader: &mut Reader<'_, S>, text: T) -> Result<T> {
    if S::TRACES {
        reader.source.record(Event::Text(text.as_ref()));
    }
    Ok(text)
}

impl<'de: 'a, 'a> ReadSequence<'de> for &'a str {
    // Once its end and its encoding are known, little is left.
    read_sequence!(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |reader, endian, end, text| {
            let span = locate(reader, endian, end, text.encoding)?;
            let bytes = &reader.lend(span.len + span.trailer)?[..span.len];
            match verbatim(bytes, text.encoding) {
                Some(text) => noted(reader, text),
                None => Err(not_verbatim(bytes, text.encoding)),
            }
        }
    );
}

#[cfg(feature = "alloc")]
#[cfg_attr(not(debug_assertions), inline(always))]
fn decode(bytes: &[u8], text: Text, endian: Endian) -> Result<Cow<'_, str>> {
    match verbatim(bytes, text.encoding) {
        Some(text) => Ok(Cow::Borrowed(text)),
        None => super::decode::decode(bytes, text, endian).map(Cow::Owned),
    }
}

#[cfg(feature = "alloc")]
impl<'de> ReadSequence<'de> for String {
    // This only picks a function. The two usual forms have their own, which all fields share.
    read_sequence!(
        #[cfg_attr(not(debug_assertions), inline(always))]
        |reader, endian, end, text| {
            let is_plain = matches!(text, Text { encoding: Encoding::Utf8, lossy: false });
            match end {
                End::Count(len) if is_plain => counted_string(reader, len),
                End::Unit { value: 0, optional: false } if is_plain => c_string(reader),
                _ => any_string(reader, endian, end, text),
            }
        }
    );
}

#[cfg(feature = "alloc")]
#[inline]
fn counted_string<S: Source>(reader: &mut Reader<'_, S>, len: u64) -> Result<String> {
    read_string(reader, Endian::Little, End::Count(len), Text::strict(Encoding::Utf8))
}

#[cfg(feature = "alloc")]
#[inline]
fn c_string<S: Source>(reader: &mut Reader<'_, S>) -> Result<String> {
    let end = End::Unit { value: 0, optional: false };
    read_string(reader, Endian::Little, end, Text::strict(Encoding::Utf8))
}

#[cfg(feature = "alloc")]
#[inline]
fn any_string<S: Source>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
    end: End,
    text: Text,
) -> Result<String> {
    read_string(reader, endian, end, text)
}

#[cfg(feature = "alloc")]
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_string<S: Source>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
    end: End,
    text: Text,
) -> Result<String> {
    let span = locate(reader, endian, end, text.encoding)?;
    // Decoding makes up to three bytes of one, in a string that doubles as it grows.
    let is_verbatim = || verbatim(&reader.available()[..span.len], text.encoding).is_some();
    let most = span.len.saturating_mul(if S::DECODED && !is_verbatim() { 4 } else { 1 });
    if S::DECODED {
        reader.build(most)?;
    }
    let bytes = &reader.consume(span.len + span.trailer)[..span.len];
    let text = decode(bytes, text, endian)?.into_owned();
    if S::DECODED {
        reader.release(most);
        reader.build(text.capacity())?;
    }
    noted(reader, text)
}

#[cfg(feature = "alloc")]
impl<'de: 'a, 'a> ReadSequence<'de> for Cow<'a, str> {
    read_sequence!(|reader, endian, end, text| {
        if !S::LENDS {
            return String::__read_seq(reader, endian, end, text).map(Cow::Owned);
        }
        let span = locate(reader, endian, end, text.encoding)?;
        let text = decode(&reader.lend(span.len + span.trailer)?[..span.len], text, endian)?;
        noted(reader, text)
    });
}

/// Reads a `collection::Text`.
pub fn read_pushed_text<S: Source, T: collection::Text>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
    end: End,
    text: Text,
) -> Result<T> {
    let span = locate(reader, endian, end, text.encoding)?;
    #[cfg(feature = "alloc")]
    if S::DECODED {
        let is_verbatim = verbatim(&reader.available()[..span.len], text.encoding).is_some();
        reader.build(span.len.saturating_mul(if is_verbatim { 1 } else { 4 }))?;
    }
    let (bytes, mut decoded) = (&reader.consume(span.len + span.trailer)[..span.len], T::default());
    let mut push = |piece: &str| decoded.try_push_str(piece).map_err(Refusal::into_error);
    match verbatim(bytes, text.encoding) {
        Some(whole) => push(whole)?,
        None => characters(bytes, text, endian, |one| push(one.encode_utf8(&mut [0; 4])))?,
    }
    noted(reader, decoded)
}

impl Sealed for str {}

impl WriteSequence for str {
    #[inline]
    fn __count(&self, encoding: Encoding) -> Result<u64> {
        encode::count(self, encoding)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn __write_seq(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        end: End,
        encoding: Encoding,
    ) -> Result<()> {
        encode::write(self, writer, endian, end, encoding)
    }

    #[inline]
    fn __as_bytes(&self) -> Option<&[u8]> {
        Some(self.as_bytes())
    }

    #[inline]
    fn __seq_hint(&self, _: u8) -> usize {
        self.len()
    }
}

crate::__fills_window!(['a] &'a str);

#[cfg(feature = "alloc")]
macro_rules! owned_strings {
    ($([$($generics:tt)*] $ty:ty $(=> $via:ty)? $(, $offer:ident)?;)*) => {$(
        impl<$($generics)*> Sealed for $ty {}

        $(crate::traits::sequence::read_as!([] $ty => $via;);)?
        crate::__write_as!([$($generics)*] $ty => |self| &**self $(, $offer)?;);
        crate::__fills_window!([$($generics)*] $ty);
    )*};
}

#[cfg(feature = "alloc")]
owned_strings! {
    [] String, itself;
    ['a] Cow<'a, str>;
    [] Box<str> => String, itself;
    [] alloc::rc::Rc<str> => String, itself;
}

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
owned_strings!([] alloc::sync::Arc<str> => String, itself;);

#[cfg(feature = "alloc")]
crate::__fills_window!(['a] &'a String);
