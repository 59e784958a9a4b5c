//! `CString`, which ends at a NUL unless an attribute says otherwise.

use alloc::{ffi::CString, vec::Vec};

use super::{offers::offers, read_with_order, write_with_order};
use crate::{
    BinRead, BinWrite, Encoding, Endian, Error, ErrorKind, ReadSequence, Reader, Result, Source,
    WriteSequence, Writer,
    base::{encoding::Text, end::End, shape::Shape},
    layer::terminator::write_bytes,
    traits::sequence::Sealed,
};

const NUL: End = End::Unit { value: 0, optional: false };

impl<'de> BinRead<'de> for CString {
    read_with_order!(Shape::VARIABLE, |reader, endian| {
        Self::__read_seq(reader, endian, NUL, Text::strict(Encoding::Utf8))
    });
}

impl BinWrite for CString {
    offers!();

    write_with_order!(Shape::VARIABLE, |self, writer, _| writer.put(self.as_bytes_with_nul()));

    #[inline]
    fn __size_hint(&self, _: u8) -> usize {
        self.as_bytes_with_nul().len()
    }
}

impl Sealed for CString {}

impl<'de> ReadSequence<'de> for CString {
    fn __read_seq<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        text: Text,
    ) -> Result<Self> {
        let mut bytes = Vec::<u8>::__read_seq(reader, endian, end, text)?;
        if let End::Padded(pad) = end {
            while bytes.pop_if(|byte| *byte == pad).is_some() {}
        }
        Self::new(bytes)
            .map_err(|_| Error::of(ErrorKind::InvalidText, "a CString cannot hold a NUL"))
    }
}

impl WriteSequence for CString {
    crate::__offers_list!(itself);

    #[inline]
    fn __count(&self, _: Encoding) -> Result<u64> {
        Ok(self.as_bytes().len() as u64)
    }

    #[inline]
    fn __write_seq(&self, writer: &mut Writer<'_>, _: Endian, end: End, _: Encoding) -> Result<()> {
        match end {
            End::Padded(pad) if self.as_bytes().last() == Some(&pad) => {
                Err(crate::types::text::ends_in_pad())
            }
            End::Padded(_) => writer.put(self.as_bytes()),
            _ => write_bytes(self.as_bytes(), writer, end),
        }
    }

    #[inline]
    fn __seq_hint(&self, _: u8) -> usize {
        self.as_bytes().len()
    }
}
