//! The length attributes, as values for hand-written code.

use crate::{
    Encoding, ReadSequence, Reader, Result, Source, WriteSequence, Writer,
    base::{encoding::Text, end::End, num::Num},
    layer::{auto, window},
};

/// Where a string or list ends, for [`Reader::read_seq`] and [`Writer::write_seq`].
///
/// For a length that is stored in front, see [`Reader::read_prefixed`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    /// So many items or code units, as `#[count(n)]`.
    Count(u64),
    /// So many bytes, as `#[size(n)]`.
    Size(u64),
    /// So many bytes, padded with this one, as `#[size(n, pad = byte)]`.
    Padded(u64, u8),
    /// A C `char[n]`, as `#[size(n)]` with `#[nul_terminated]`.
    CharArray(u64),
    /// Up to a zero code unit, as `#[nul_terminated]`.
    NulTerminated,
    /// Up to a zero code unit or the end, as `#[nul_terminated(optional)]`.
    NulOrEnd,
    /// Up to a code unit of this value, as `#[terminator(byte)]` on text or bytes.
    Terminator(u8),
    /// To the end of the window or the input, as `#[rest]`.
    Rest,
}

impl Extent {
    /// The window's size and pad byte, if it has a window, and the end of the content.
    #[inline]
    fn parts(self) -> (Option<(u64, Option<u8>)>, End) {
        let unit = |value: u8, optional| End::Unit { value: value.into(), optional };
        match self {
            Self::Count(count) => (None, End::Count(count)),
            Self::Size(size) => (Some((size, None)), End::Rest),
            Self::Padded(size, pad) => (Some((size, Some(pad))), End::Padded(pad)),
            Self::CharArray(size) => (Some((size, Some(0))), unit(0, true)),
            Self::NulTerminated => (None, unit(0, false)),
            Self::NulOrEnd => (None, unit(0, true)),
            Self::Terminator(byte) => (None, unit(byte, false)),
            Self::Rest => (None, End::Rest),
        }
    }

    #[inline]
    pub(crate) fn read<'de, S: Source, T: ReadSequence<'de>>(
        self,
        reader: &mut Reader<'de, S>,
        text: Text,
    ) -> Result<T> {
        let (window, end) = self.parts();
        let content =
            |reader: &mut Reader<'de, S>| T::__read_seq(reader, reader.endian(), end, text);
        match window {
            Some((size, pad)) => window::read_window(reader, size, pad.is_some(), content),
            None => content(reader),
        }
    }

    #[inline]
    pub(crate) fn write<T: WriteSequence + ?Sized>(
        self,
        value: &T,
        writer: &mut Writer<'_>,
        encoding: Encoding,
    ) -> Result<()> {
        let (window, end) = self.parts();
        if let End::Count(count) = end {
            auto::agree(writer, Num::of(&count), value.__count(encoding)?, "item", "count", "")?;
        }
        let content =
            |writer: &mut Writer<'_>| value.__write_seq(writer, writer.endian(), end, encoding);
        let Some((size, pad)) = window else { return content(writer) };
        let content = writer.in_window(size, content)?;
        window::close_window(writer, content, Num::of(&size), pad, "size", "")
    }
}
