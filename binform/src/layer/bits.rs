//! `#[bits]`. Offsets and widths are constants, so all of this folds to shifts and masks.

use crate::{
    BitOrder, Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    base::{
        show::Plural,
        trace::{Event, Label, Site, split_site},
    },
    traits::offer::{Offered, way},
};

/// A type that can be read from a bit field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a bit field",
    note = "`#[bits]` takes integers and `bool`, and field-less enums and bit streams that \
        derive `BinRead`; add `#[bit_stream]` to a type of your own, or convert with `#[wire(u8)]`"
)]
pub trait FromBits: Sized {
    fn from_bits(bits: u128, place: BitPlace) -> Result<Self>;

    /// The same for at most 64 bits, which is quicker where the width is no constant.
    #[inline]
    fn from_word(bits: u64, place: BitPlace) -> Result<Self> {
        Self::from_bits(bits.into(), place)
    }
}

/// A type that can be written to a bit field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a bit field",
    note = "`#[bits]` takes integers and `bool`, and field-less enums and bit streams that \
        derive `BinWrite`; add `#[bit_stream]` to a type of your own, or convert with `#[wire(u8)]`"
)]
pub trait ToBits {
    fn to_bits(&self, place: BitPlace) -> Result<u128>;

    /// The same for at most 64 bits, which is quicker where the width is no constant.
    #[inline]
    fn to_word(&self, place: BitPlace) -> Option<u64> {
        self.to_bits(place).ok().map(|bits| bits as u64)
    }

    /// As `BinWrite::__offer_value`.
    #[inline]
    fn __offer_bits(_: impl TakesBits<Self>) -> Offered {
        None
    }
}

way!(TakesBits, BitsLink, bits: FromBits);

macro_rules! integers {
    ($word:ty, $wide:ty: $($ty:ty)*) => {$(
        impl FromBits for $ty {
            #[inline]
            fn from_bits(bits: u128, BitPlace { width, .. }: BitPlace) -> Result<Self> {
                // The shift back extends the sign of a signed type.
                let value = ((bits << (128 - width)) as $wide) >> (128 - width);
                match Self::try_from(value) {
                    Ok(value) => Ok(value),
                    Err(_) => Err(invalid(bits, stringify!($ty))),
                }
            }

            #[inline]
            fn from_word(bits: u64, BitPlace { width, .. }: BitPlace) -> Result<Self> {
                let spare = if <$word>::MIN == 0 { 0 } else { 64 - width };
                match Self::try_from(((bits << spare) as $word) >> spare) {
                    Ok(value) => Ok(value),
                    Err(_) => Err(invalid(bits.into(), stringify!($ty))),
                }
            }
        }

        impl ToBits for $ty {
            #[inline]
            fn __offer_bits(taker: impl TakesBits<Self>) -> Offered {
                taker.run()
            }

            #[inline]
            fn to_bits(&self, BitPlace { width, .. }: BitPlace) -> Result<u128> {
                let value = *self as $wide;
                if (value << (128 - width)) >> (128 - width) == value {
                    Ok(value as u128 & mask(width))
                } else {
                    Err(too_wide(value, width))
                }
            }

            #[inline]
            fn to_word(&self, BitPlace { width, .. }: BitPlace) -> Option<u64> {
                let (value, spare) = (<$word>::try_from(*self).ok()?, 64 - width);
                ((value << spare) >> spare == value).then_some(value as u64 & u64::MAX >> spare)
            }
        }
    )*};
}

integers!(u64, u128: u8 u16 u32 u64 u128);
integers!(i64, i128: i8 i16 i32 i64 i128);

impl FromBits for bool {
    #[inline]
    fn from_bits(bits: u128, _: BitPlace) -> Result<Self> {
        if bits <= 1 { Ok(bits == 1) } else { Err(invalid(bits, "bool")) }
    }
}

impl ToBits for bool {
    #[inline]
    fn __offer_bits(taker: impl TakesBits<Self>) -> Offered {
        taker.run()
    }

    #[inline]
    fn to_bits(&self, _: BitPlace) -> Result<u128> {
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
    /// For the whole-byte fields of a bit stream that stands here.
    pub endian: Endian,
}

impl BitPlace {
    #[inline]
    pub(crate) fn order(self) -> BitOrder {
        if self.msb { BitOrder::Msb } else { BitOrder::Lsb }
    }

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
    is_draft: bool,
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
            Ok(true) => Ok(Self { bytes: *reader.take_array()?, start, is_draft: false }),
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
        convert: impl FnOnce(u128, BitPlace) -> Result<T>,
    ) -> Result<T> {
        let bits = place.extract(&self.bytes);
        let result = convert(bits, place);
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
    pub fn new(writer: &Writer<'_>, is_draft: bool) -> Self {
        Self { bytes: [0; N], start: writer.position(), is_draft }
    }

    #[inline]
    pub fn set(&mut self, site: Site, place: BitPlace, bits: Result<u128>) -> Result<()> {
        match bits {
            Ok(bits) => place.insert(&mut self.bytes, bits),
            Err(_) if self.is_draft => {}
            Err(error) => return Err(error.in_field(site, self.start + place.bytes().start as u64)),
        }
        Ok(())
    }

    #[inline]
    pub fn write(self, writer: &mut Writer<'_>, first: Site) -> Result<()> {
        super::field::in_field(first, writer.position(), writer.put_array(self.bytes))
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
    reader.source.record(Event::Order(place.msb));
    reader.source.record(Event::Enter(Label::Field(site), run_start + bytes.start as u64));
    reader.source.record(Event::Bits(first..first + place.width));
    match (split_site(site).1, i128::from_bits(bits, place)) {
        ("bool", _) if valid => reader.note(&(bits == 1)),
        ("i8" | "i16" | "i32" | "i64" | "i128", Ok(signed)) => reader.note(&signed),
        _ => reader.note(&bits),
    }
    reader.source.record(Event::Leave(run_start + bytes.end as u64, valid));
}

/// The bytes of a run of so many bits.
pub const fn run_len(width: u32) -> usize {
    width.div_ceil(8) as usize
}
