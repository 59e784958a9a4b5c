//! Text in frames.

use std::borrow::Cow;

use binform::{
    BinRead, BinWrite, Encoding, Error, Extent, ReadCodec, Reader, Result, Source, WriteCodec,
    Writer,
};

use super::recovery::Decoder;

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum TextEncoding {
    Latin1 = 0,
    /// With a byte-order mark.
    Utf16 = 1,
    /// Since version 2.4.
    Utf16Be = 2,
    /// Since version 2.4.
    Utf8 = 3,
}

/// One string, or several.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Text<'a> {
    /// The strings, with a NUL between each and the next.
    pub joined: Cow<'a, str>,
    /// What had to be mended to read it.
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    NoByteOrderMark,
    OddLength,
}

impl Text<'_> {
    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.joined.split('\0')
    }
}

impl From<&str> for Text<'_> {
    fn from(text: &str) -> Self {
        Self { joined: text.to_owned().into(), flaw: None }
    }
}

impl TextEncoding {
    /// The most widely read encoding that `version` allows and that can hold `text`.
    pub fn for_text(text: &str, version: u8) -> Self {
        match version {
            _ if text.chars().all(|character| character <= '\u{FF}') => Self::Latin1,
            4 => Self::Utf8,
            _ => Self::Utf16,
        }
    }

    fn write(self, text: &str, extent: Extent, writer: &mut Writer<'_>) -> Result<()> {
        if self == Self::Utf16 {
            writer.write_le(&0xFEFF_u16)?;
        }
        writer.write_text(text, extent, self.into())
    }
}

impl From<TextEncoding> for Encoding {
    /// UTF-16 is little-endian until a byte-order mark says otherwise.
    #[inline]
    fn from(encoding: TextEncoding) -> Self {
        match encoding {
            TextEncoding::Latin1 => Self::Latin1,
            TextEncoding::Utf16 => Self::Utf16Le,
            TextEncoding::Utf16Be => Self::Utf16Be,
            TextEncoding::Utf8 => Self::Utf8,
        }
    }
}

/// The codec of one string, which ends at a terminator or with the frame.
pub(super) struct Terminated(pub TextEncoding);

impl<'de: 'a, 'a> ReadCodec<'de, Text<'a>> for Terminated {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Text<'a>> {
        if reader.is_at_end()? {
            return Err(Error::custom("the frame ends before this text"));
        }
        let mut decoder = Decoder::new(self.0);
        Ok(Text { joined: decoder.next(reader)?, flaw: decoder.flaw })
    }
}

impl WriteCodec<Text<'_>> for Terminated {
    fn write(&mut self, text: &Text<'_>, writer: &mut Writer<'_>) -> Result<()> {
        self.0.write(&text.joined, Extent::NulTerminated, writer)
    }
}

/// The codec of the strings that fill the rest of a frame, in a tag of some version.
pub(super) struct Values(pub TextEncoding, pub u8);

impl<'de: 'a, 'a> ReadCodec<'de, Text<'a>> for Values {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Text<'a>> {
        let Self(encoding, version) = *self;
        let mut decoder = Decoder::new(encoding);
        let mut joined = decoder.next(reader)?;
        // Before version 2.4, zeros at the end are padding and not empty strings.
        let zeros = reader.peek_rest()?.iter().rev().take_while(|&&byte| byte == 0).count();
        let padding = if version < 4 { zeros } else { 0 };
        while reader.peek_rest()?.len() > padding {
            joined.to_mut().extend(["\0", &decoder.next(reader)?]);
        }
        if let left @ 1.. = reader.peek_rest()?.len() {
            reader.skip(left as u64)?;
        }
        Ok(Text { joined, flaw: decoder.flaw })
    }
}

impl WriteCodec<Text<'_>> for Values {
    fn write(&mut self, text: &Text<'_>, writer: &mut Writer<'_>) -> Result<()> {
        let mut values = text.values().peekable();
        while let Some(value) = values.next() {
            let is_bare = values.peek().is_none() && !value.is_empty();
            self.0.write(
                value,
                if is_bare { Extent::Rest } else { Extent::NulTerminated },
                writer,
            )?;
        }
        Ok(())
    }
}
