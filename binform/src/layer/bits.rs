//! `#[bits]`. Offsets and widths are constants, so all of this folds to shifts and masks.

use crate::{
    Error, ErrorKind, Reader, Result, Source, Writer,
    base::{
        show::Plural,
        trace::{Event, Label, Site, split_site},
    },
};

/// A type that can be read from a bit field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a bit field",
    note = "`#[bits]` takes integers, `bool` and field-less enums that derive `BinRead`; for \
        another type, add `#[wire(u8)]`"
)]
pub trait FromBits: Sized {
    fn from_bits(bits: u128, width: u32) -> Result<Self>;
}

/// A type that can be written to a bit field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a bit field",
    note = "`#[bits]` takes integers, `bool` and field-less enums that derive `BinWrite`; for \
        another type, add `#[wire(u8)]`"
)]
pub trait ToBits {
    fn to_bits(&self, width: u32) -> Result<u128>;
}

macro_rules! integers {
    ($($ty:ty as $wide:ty),*) => {$(
        impl FromBits for $ty {
            #[inline]
            fn from_bits(bits: u128, width: u32) -> Result<Self> {
                // The shift back extends the sign of a signed type.
                let value = ((bits << (128 - width)) as $wide) >> (128 - width);
                match Self::try_from(value) {
                    Ok(value) => Ok(value),
                    Err(_) => Err(invalid(bits, stringify!($ty))),
                }
            }
        }

        impl ToBits for $ty {
            #[inline]
            fn to_bits(&self, width: u32) -> Result<u128> {
                let value = *self as $wide;
                if (value << (128 - width)) >> (128 - width) == value {
                    Ok(value as u128 & mask(width))
                } else {
                    Err(too_wide(value, width))
                }
            }
        }
    )*};
}

integers!(u8 as u128, u16 as u128, u32 as u128, u64 as u128, u128 as u128);
integers!(i8 as i128, i16 as i128, i32 as i128, i64 as i128, i128 as i128);

impl FromBits for bool {
    #[inline]
    fn from_bits(bits: u128, _: u32) -> Result<Self> {
        if bits <= 1 { Ok(bits == 1) } else { Err(invalid(bits, "bool")) }
    }
}

impl ToBits for bool {
    #[inline]
    fn to_bits(&self, _: u32) -> Result<u128> {
        Ok(u128::from(*self))
    }
}

#[cold]
pub(crate) fn invalid(bits: u128, ty: &str) -> Error {
    Error::new(ErrorKind::InvalidValue, format_args!("{bits} is not a valid {ty}"))
}

#[cold]
fn too_wide(value: impl core::fmt::Display, width: u32) -> Error {
    let width = Plural(width.into(), "bit");
    Error::new(ErrorKind::DoesNotFit, format_args!("{value} does not fit in {width}"))
}

#[inline]
const fn mask(width: u32) -> u128 {
    u128::MAX >> (128 - width)
}

/// Where a field lies in its run. `width` is 1 to 128.
#[derive(Clone, Copy)]
pub struct BitPlace {
    pub offset: u32,
    pub width: u32,
    /// Offsets count from the top bit of the first byte, instead of its bottom bit.
    pub msb: bool,
}

impl BitPlace {
    #[inline]
    fn bytes(self) -> core::ops::Range<usize> {
        self.offset as usize / 8..(self.offset + self.width).div_ceil(8) as usize
    }

    /// How many bits of the field's least significant byte lie below the field.
    #[inline]
    fn shift(self) -> u32 {
        if self.msb { (self.offset + self.width).wrapping_neg() % 8 } else { self.offset % 8 }
    }

    #[inline]
    fn extract(self, run: &[u8]) -> u128 {
        let bytes = run.get(self.bytes()).unwrap_or_default();
        let len = bytes.len();
        if len <= 8 {
            let mut word = [0; 8];
            let word = if self.msb {
                word[8 - len..].copy_from_slice(bytes);
                u64::from_be_bytes(word)
            } else {
                word[..len].copy_from_slice(bytes);
                u64::from_le_bytes(word)
            };
            return u128::from(word >> self.shift()) & mask(self.width);
        }
        let byte = |rank: usize| u128::from(bytes[if self.msb { len - 1 - rank } else { rank }]);
        let upper =
            (1..len).fold(0, |sum, rank| sum | byte(rank) << (rank as u32 * 8 - self.shift()));
        (upper | byte(0) >> self.shift()) & mask(self.width)
    }

    #[inline]
    fn insert(self, run: &mut [u8], bits: u128) {
        // A short run is one word, which stays in a register.
        let len = run.len();
        if len <= 8 {
            let mut word = [0; 8];
            word[..len].copy_from_slice(run);
            let word = if self.msb {
                (u64::from_be_bytes(word) | (bits as u64) << (64 - self.offset - self.width))
                    .to_be_bytes()
            } else {
                (u64::from_le_bytes(word) | (bits as u64) << self.offset).to_le_bytes()
            };
            return run.copy_from_slice(&word[..len]);
        }
        let bytes = run.get_mut(self.bytes()).unwrap_or_default();
        let len = bytes.len();
        for rank in 0..len {
            let part = match rank {
                0 => bits << self.shift(),
                _ => bits >> (rank as u32 * 8 - self.shift()),
            };
            bytes[if self.msb { len - 1 - rank } else { rank }] |= part as u8;
        }
    }
}

/// The `N` bytes of a run of bit fields, and where they lie.
pub struct BitRun<const N: usize> {
    bytes: [u8; N],
    start: u64,
}

impl<const N: usize> BitRun<N> {
    /// `fields` has each field's width.
    #[inline]
    pub fn read<S: Source>(
        reader: &mut Reader<'_, S>,
        fields: &'static [(Site, u32)],
    ) -> Result<Self> {
        let start = reader.position();
        match reader.fill(N) {
            Ok(true) => Ok(Self { bytes: *reader.take_array()?, start }),
            outcome => {
                let found = reader.available().len();
                let (site, offset) = first_beyond(fields, found);
                let (start, wanted) = (start + offset as u64, (N - offset) as u64);
                let (found, end) = (found.saturating_sub(offset) as u64, reader.window.end);
                reader.enter(Label::Field(site));
                reader.leave(false);
                let error =
                    outcome.err().unwrap_or_else(|| Error::shortage(start, wanted, found, end));
                Err(error.in_field(site, start))
            }
        }
    }

    #[inline]
    pub fn get<S: Source, T>(
        &self,
        reader: &mut Reader<'_, S>,
        site: Site,
        place: BitPlace,
        convert: impl FnOnce(u128, u32) -> Result<T>,
    ) -> Result<T> {
        let bits = place.extract(&self.bytes);
        let result = convert(bits, place.width);
        if S::TRACES {
            trace(reader, self.start, site, place, bits, result.is_ok());
        }
        match result {
            Ok(value) => Ok(value),
            Err(error) => Err(error.in_field(site, self.start + place.bytes().start as u64)),
        }
    }

    /// An empty run at the writer's cursor.
    #[inline]
    pub fn new(writer: &Writer<'_>) -> Self {
        Self { bytes: [0; N], start: writer.position() }
    }

    #[inline]
    pub fn set(
        &mut self,
        writer: &Writer<'_>,
        site: Site,
        place: BitPlace,
        bits: Result<u128>,
    ) -> Result<()> {
        match bits {
            Ok(bits) => place.insert(&mut self.bytes, bits),
            Err(_) if writer.draft => {}
            Err(error) => return Err(error.in_field(site, self.start + place.bytes().start as u64)),
        }
        Ok(())
    }

    #[inline]
    pub fn write(self, writer: &mut Writer<'_>, first: Site) -> Result<()> {
        super::field::write_field(writer, first, |writer| writer.put_array(self.bytes))
    }
}

/// The first field that `limit` bytes do not hold, and the byte that it begins in.
#[cold]
fn first_beyond(fields: &[(Site, u32)], limit: usize) -> (Site, usize) {
    let (mut last, mut offset) = (("", 0), 0);
    for &(site, width) in fields {
        last = (site, offset / 8);
        offset += width as usize;
        if offset.div_ceil(8) > limit {
            break;
        }
    }
    last
}

fn trace<S: Source>(
    reader: &mut Reader<'_, S>,
    run_start: u64,
    site: Site,
    place: BitPlace,
    bits: u128,
    valid: bool,
) {
    let (bytes, first) = (place.bytes(), place.offset % 8);
    reader.source.record(Event::Enter(Label::Field(site), run_start + bytes.start as u64));
    reader.source.record(Event::Bits(first..first + place.width));
    match (split_site(site).1, i128::from_bits(bits, place.width)) {
        ("bool", _) if valid => reader.note(&(bits == 1)),
        ("i8" | "i16" | "i32" | "i64" | "i128", Ok(signed)) => reader.note(&signed),
        _ => reader.note(&bits),
    }
    reader.source.record(Event::Leave(run_start + bytes.end as u64, valid));
}
