//! The variable-length quantity, with any needless zeros that a file puts before it.

use std::fmt;

use binform::{BinRead, BinWrite, Error, Integer, Reader, Result, Source, Vlq, Writer};

const ZERO_GROUP: u8 = 0x80;

/// A [`Vlq`] of up to 32 bits that is written back as long as it was. It is packed, so that an
/// event takes 32 bytes.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(Rust, packed)]
pub struct Quantity {
    value: u32,
    zero_groups: u8,
}

impl Quantity {
    #[inline]
    pub fn get(self) -> u32 {
        self.value
    }
}

impl From<u32> for Quantity {
    fn from(value: u32) -> Self {
        Self { value, zero_groups: 0 }
    }
}

impl fmt::Debug for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

impl Integer for Quantity {
    const HOLDS_SPELLING: bool = true;

    fn to_i128(&self) -> Option<i128> {
        Some(self.get().into())
    }

    fn from_i128(value: i128) -> Option<Self> {
        u32::from_i128(value).map(Self::from)
    }
}

impl<'de> BinRead<'de> for Quantity {
    #[inline(always)]
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        let value = match reader.ahead(|ahead| ahead.first())? {
            Some([0x00..=0x7F, _]) => reader.read::<u8>()?.into(),
            Some([0x81..=0xFF, 0x00..=0x7F]) => reader.read::<Vlq>()?.get() as u32,
            _ => return read_long(reader),
        };
        Ok(Self { value, zero_groups: 0 })
    }
}

#[cold]
fn read_long(reader: &mut Reader<'_, impl Source>) -> Result<Quantity> {
    let mut zero_groups = 0_u8;
    while reader.peek::<u8>()? == ZERO_GROUP {
        reader.skip(1)?;
        zero_groups =
            zero_groups.checked_add(1).ok_or_else(|| Error::custom("the number has no end"))?;
    }
    let value = reader.read::<Vlq>()?.try_into();
    Ok(Quantity {
        value: value.map_err(|_| Error::custom("the number exceeds 32 bits"))?,
        zero_groups,
    })
}

impl BinWrite for Quantity {
    #[inline]
    fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
        match (self.zero_groups, self.get()) {
            (0, value @ ..0x80) => writer.write(&(value as u8)),
            (0, value @ ..0x4000) => {
                writer.write_be(&((0x8000 | value >> 7 << 8 | value & 0x7F) as u16))
            }
            _ => write_long(*self, writer),
        }
    }
}

#[cold]
fn write_long(quantity: Quantity, writer: &mut Writer<'_>) -> Result<()> {
    writer.write_bytes(&[ZERO_GROUP; 255][..quantity.zero_groups.into()])?;
    writer.write(&Vlq::from(quantity.get()))
}
