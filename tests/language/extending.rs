//! `#[wire]`, `#[with]`, `#[skip]`, and traits implemented by hand.

use std::time::Duration;

use binform::{
    BinRead, BinWrite, Error, ErrorKind::*, Integer, ReadCodec, Reader, Result, Source, WriteCodec,
    Writer,
};
use binform_tests::{both, fills, formats, unreadable, unwritable};

#[test]
fn wire_converts_types_of_the_user_and_reports_their_reason() {
    #[derive(Clone, Debug, PartialEq)]
    struct Even(u16);
    impl TryFrom<u16> for Even {
        type Error = &'static str;

        fn try_from(value: u16) -> Result<Self, &'static str> {
            if value & 1 == 0 { Ok(Self(value)) } else { Err("it is odd") }
        }
    }
    impl From<Even> for u16 {
        fn from(even: Even) -> Self {
            even.0
        }
    }
    formats! { struct Stored(#[endian(big)] #[wire(u16)] Even); }
    both(&Stored(Even(2)), &[0, 2]);
    let line = "Stored.0 at byte 0x0: cannot convert u16 to Even: it is odd";
    unreadable::<Stored>(&[0, 3], InvalidValue, line);
}

#[test]
fn a_wire_type_may_be_text_or_a_list() {
    use std::collections::VecDeque;
    formats! { struct Queue(#[wire(Vec<u16>)] #[len_prefix(u8)] VecDeque<u16>, #[wire(String)] #[nul_terminated] Box<str>); }
    both(&Queue([1, 2].into(), "a".into()), b"\x02\x01\0\x02\0a\0");
}

/// Stores a duration as a `u16` that counts ticks of so many milliseconds.
struct Ticks(u8);

impl<'de> ReadCodec<'de, Duration> for Ticks {
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Duration> {
        Ok(Duration::from_millis(self.0.into()) * reader.read::<u16>()?.into())
    }
}

impl WriteCodec<Duration> for Ticks {
    fn write(&mut self, value: &Duration, writer: &mut Writer<'_>) -> Result<()> {
        let ticks = u16::try_from(value.as_millis() / u128::from(self.0));
        writer.write(&ticks.map_err(|_| Error::custom("too long"))?)
    }
}

#[test]
fn a_codec_takes_fields_the_byte_order_and_outer_attributes() {
    formats! {
        #[endian(big)]
        struct Timer { unit: u8, #[presence_prefix(bool)] #[size_prefix(u8)] #[with(Ticks(unit))] delay: Option<Duration> }
    }
    let timer = |millis| Timer { unit: 10, delay: Some(Duration::from_millis(millis)) };
    both(&timer(50), &[10, 1, 2, 0, 5]);
    unwritable(&timer(1 << 30), Custom, "Timer.delay at byte 0x1: too long");
    let line = "Timer.delay at byte 0x3: needs 2 bytes, but the window has 1 left";
    unreadable::<Timer>(&[10, 1, 1, 0, 5], WindowEnd, line);
}

/// Stores each byte as its exclusive or with the one before.
struct Chain(u8);

impl<'de> ReadCodec<'de, u8> for Chain {
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<u8> {
        self.0 ^= reader.read::<u8>()?;
        Ok(self.0)
    }
}

impl WriteCodec<u8> for Chain {
    fn write(&mut self, value: &u8, writer: &mut Writer<'_>) -> Result<()> {
        writer.write(&(value ^ std::mem::replace(&mut self.0, *value)))
    }
}

#[test]
fn a_codec_keeps_its_state_across_items_and_starts_afresh_in_each_pass() {
    formats! {
        struct Rows {
            #[auto] size: binform::Vlq,
            #[each(with(Chain(0)))] head: [u8; 2],
            #[size(size)] #[each(count(1), each(with(Chain(0))))] rows: Vec<Vec<u8>>,
        }
    }
    let rows = |size: u8| Rows { size: size.into(), head: [1, 1], rows: vec![vec![1], vec![3]] };
    fills(&rows(0), &[2, 1, 0, 1, 2], &rows(2));
}

#[test]
fn an_auto_field_may_have_a_codec() {
    formats! { struct Masked(#[auto] #[with(Chain(0xF0))] u8, #[size(_0)] String); }
    fills(&Masked(0, "ab".into()), b"\xF2ab", &Masked(2, "ab".into()));
}

#[test]
fn skipped_fields_are_not_stored() {
    formats! { struct Cached { id: u8, #[skip] hits: usize, #[skip(u32::from(id) * 2)] twice: u32, #[skip] name: String } }
    let stale = Cached { id: 4, hits: 1, twice: 1, name: "a".into() };
    fills(&stale, &[4], &Cached { id: 4, hits: 0, twice: 8, name: String::new() });
}

/// A number below 100, stored as two decimal digits.
#[derive(Clone, Debug, PartialEq)]
struct Decimal(u8);

impl<'de> BinRead<'de> for Decimal {
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        match reader.read::<[u8; 2]>()? {
            [tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => {
                Ok(Self((tens - b'0') * 10 + (ones - b'0')))
            }
            _ => Err(Error::custom("not a number")),
        }
    }
}

impl BinWrite for Decimal {
    const BYTE_LEN: Option<usize> = Some(2);

    fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
        writer.write(&[b'0' + self.0 / 10, b'0' + self.0 % 10])
    }
}

impl Integer for Decimal {
    fn to_i128(&self) -> Option<i128> {
        Some(self.0.into())
    }

    fn from_i128(value: i128) -> Option<Self> {
        u8::try_from(value).ok().filter(|value| *value < 100).map(Self)
    }
}

#[test]
fn a_hand_written_integer_serves_as_field_prefix_offset_and_tag() {
    formats! {
        #[tag_type(Decimal)] enum Kind { #[tag(42)] Answer }
        struct Card {
            #[auto] offset: Decimal,
            #[auto] size: Decimal,
            kind: Kind,
            #[size_prefix(Decimal)] items: Vec<Decimal>,
            #[at(offset)] #[size(size)] note: String,
        }
    }
    let card = |offset, size| Card {
        offset: Decimal(offset),
        size: Decimal(size),
        kind: Kind::Answer,
        items: vec![Decimal(7)],
        note: "a".into(),
    };
    fills(&card(0, 0), b"1001420207a", &card(10, 1));
    unreadable::<Card>(b"100142020?a", Custom, "Card.items[0] at byte 0x8: not a number");
}

#[test]
fn hand_written_code_passes_order_and_path_to_derived_types() {
    formats! {
        struct Inner { id: u16, on: bool }
        #[endian(big)] struct Outer { first: Twice, last: u16 }
    }
    /// Holds one value in the order in force, and one in little-endian order.
    #[derive(Clone, Debug, PartialEq)]
    struct Twice(Inner, Inner);
    impl<'de> BinRead<'de> for Twice {
        fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
            let first = reader.read()?;
            reader.set_endian(binform::Endian::Little);
            Ok(Self(first, reader.read()?))
        }
    }
    impl BinWrite for Twice {
        fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
            writer.write(&self.0)?;
            writer.set_endian(binform::Endian::Little);
            writer.write(&self.1)
        }
    }
    let inner = |id| Inner { id, on: true };
    both(&Outer { first: Twice(inner(1), inner(2)), last: 3 }, &[0, 1, 1, 2, 0, 1, 0, 3]);
    let line = "Outer.first.on at byte 0x5: 9 is not a valid bool";
    unreadable::<Outer>(&[0, 1, 1, 2, 0, 9, 0, 3], InvalidValue, line);
}

#[test]
fn hand_written_code_names_its_fields_and_kinds() {
    #[derive(Debug)]
    struct Manual;
    impl<'de> BinRead<'de> for Manual {
        fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
            reader.skip(1)?;
            reader.field("name", |_| Err(Error::custom("no").with_kind(InvalidText)))
        }
    }
    impl BinWrite for Manual {
        fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
            writer.write(&0u16)?;
            writer.field("name", |_| Err(Error::custom("no")))
        }
    }
    binform_tests::fails(Manual::from_bytes(&[0]), InvalidText, "Manual.name at byte 0x1: no");
    binform_tests::fails(Manual.to_bytes(), Custom, "Manual.name at byte 0x2: no");
}
