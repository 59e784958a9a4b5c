//! Text in frames, as the specification has it and as taggers write it.

use std::borrow::Cow;

use binform::{
    BinRead, BinWrite, Encoding, Error, Extent, ReadCodec, Reader, Result, Source, WriteCodec,
    Writer,
};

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

/// Reads successive strings, and notes their flaws.
struct Decoder {
    expects_mark: bool,
    encoding: Encoding,
    flaw: Option<Flaw>,
}

impl Decoder {
    #[inline]
    fn new(encoding: TextEncoding) -> Self {
        Self {
            expects_mark: encoding == TextEncoding::Utf16,
            encoding: encoding.into(),
            flaw: None,
        }
    }

    #[inline]
    fn next<'de>(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Cow<'de, str>> {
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
