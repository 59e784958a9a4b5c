//! Reading UTF-16 that lacks its byte-order mark or half a code unit.

use std::borrow::Cow;

use binform::{Encoding, Extent, Reader, Result, Source};

use crate::id3::{Flaw, TextEncoding};

/// Reads successive strings, and notes their flaws.
pub(in super::super) struct Decoder {
    expects_mark: bool,
    encoding: Encoding,
    pub flaw: Option<Flaw>,
}

impl Decoder {
    #[inline]
    pub fn new(encoding: TextEncoding) -> Self {
        Self {
            expects_mark: encoding == TextEncoding::Utf16,
            encoding: encoding.into(),
            flaw: None,
        }
    }

    #[inline]
    pub fn next<'de>(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Cow<'de, str>> {
        if self.expects_mark {
            self.read_mark(reader)?;
        }
        let is_wide = matches!(self.encoding, Encoding::Utf16Le | Encoding::Utf16Be);
        if is_wide && ends_in_half_a_unit(reader.peek_rest()?) {
            return self.read_odd(reader).map(Cow::Owned);
        }
        reader.read_text(Extent::NulOrEnd, self.encoding)
    }

    #[inline]
    fn read_mark(&mut self, reader: &mut Reader<'_, impl Source>) -> Result<()> {
        self.encoding = match reader.peek_rest()? {
            [0xFF, 0xFE, ..] => Encoding::Utf16Le,
            [0xFE, 0xFF, ..] => Encoding::Utf16Be,
            [] | [0] | [0, 0, ..] => return Ok(()),
            _ => {
                self.flaw = Some(Flaw::NoByteOrderMark);
                return Ok(());
            }
        };
        reader.read::<[u8; 2]>().map(drop)
    }

    /// The byte that is missing is taken to be zero.
    #[cold]
    fn read_odd(&mut self, reader: &mut Reader<'_, impl Source>) -> Result<String> {
        self.flaw = Some(Flaw::OddLength);
        let mut bytes: Vec<u8> = reader.read_seq(Extent::Rest)?;
        bytes.push(0);
        Reader::new(&bytes).read_text(Extent::NulOrEnd, self.encoding)
    }
}

#[inline]
fn ends_in_half_a_unit(utf16: &[u8]) -> bool {
    let (units, half) = utf16.as_chunks::<2>();
    !half.is_empty() && !units.contains(&[0, 0])
}
