//! The encodings of text.

use crate::Endian;

/// How text is stored.
///
/// `#[encoding(...)]` has a keyword for each of the fixed ones, and takes an expression of this
/// type for one that the data chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// `utf8`.
    #[default]
    Utf8,
    /// `ascii`: bytes below 128.
    Ascii,
    /// `latin1`: ISO 8859-1, each byte the code point of the same number.
    Latin1,
    /// `utf16`, in the byte order in force.
    Utf16,
    /// `utf16le`.
    Utf16Le,
    /// `utf16be`.
    Utf16Be,
    /// `utf16_bom`: UTF-16 after a byte-order mark, which counts as a code unit. The mark is
    /// written in the byte order in force. Empty text may lack it, and lossy text then takes the
    /// order in force.
    Utf16Bom,
    /// An encoding of `encoding_rs`, such as Shift-JIS. Its code unit is the byte. Make it with
    /// `From`, or name the static in the attribute: `#[encoding(encoding_rs::SHIFT_JIS)]`.
    #[cfg(feature = "encoding_rs")]
    #[non_exhaustive]
    Legacy(&'static encoding_rs::Encoding),
}

#[cfg(feature = "encoding_rs")]
impl From<&'static encoding_rs::Encoding> for Encoding {
    fn from(encoding: &'static encoding_rs::Encoding) -> Self {
        match encoding.name() {
            "UTF-8" => Self::Utf8,
            "UTF-16LE" => Self::Utf16Le,
            "UTF-16BE" => Self::Utf16Be,
            _ => Self::Legacy(encoding),
        }
    }
}

impl Encoding {
    /// The bytes in a code unit.
    #[inline]
    pub(crate) fn width(self) -> usize {
        match self {
            Self::Utf16 | Self::Utf16Le | Self::Utf16Be | Self::Utf16Bom => 2,
            _ => 1,
        }
    }

    /// The order of a code unit's bytes, where `endian` is in force.
    #[inline]
    pub(crate) fn order(self, endian: Endian) -> Endian {
        match self {
            Self::Utf16Le => Endian::Little,
            Self::Utf16Be => Endian::Big,
            _ => endian,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Ascii => "ASCII",
            Self::Latin1 => "Latin-1",
            Self::Utf16 | Self::Utf16Le | Self::Utf16Be | Self::Utf16Bom => "UTF-16",
            #[cfg(feature = "encoding_rs")]
            Self::Legacy(encoding) => encoding.name(),
        }
    }
}

/// An encoding, and whether invalid input is replaced instead of refused.
#[derive(Clone, Copy)]
pub struct Text {
    pub(crate) encoding: Encoding,
    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    pub(crate) lossy: bool,
}

impl Text {
    /// Refuses invalid input.
    #[inline]
    pub fn strict(encoding: Encoding) -> Self {
        Self { encoding, lossy: false }
    }

    /// Replaces invalid input.
    #[inline]
    pub fn lossy(encoding: Encoding) -> Self {
        Self { encoding, lossy: true }
    }
}
