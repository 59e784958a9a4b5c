//! TIFF 6.0: a chain of directories, whose entries point to their values and to strips of pixels.

use std::borrow::Cow;

use binform::{BinRead, BinWrite, Endian, Layout};

const IMAGE_DESCRIPTION: u16 = 270;
const STRIP_OFFSETS: u16 = 273;
const STRIP_BYTE_COUNTS: u16 = 279;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(if order == Order::Intel { Endian::Little } else { Endian::Big })]
pub struct Tiff<'a> {
    pub order: Order,
    #[auto(version = 42)]
    pub version: u16,
    #[at_prefix(u32, null = 0, chain = after, align = 2)]
    pub pages: Vec<Page<'a>>,
    /// Keeps in place all that only a tag's meaning points to: tiles, Exif, a maker's notes.
    #[layout]
    pub layout: Layout,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[tag_type([u8; 2])]
pub enum Order {
    #[tag(b"II")]
    Intel,
    #[tag(b"MM")]
    Motorola,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Page<'a> {
    /// In the order of their tags.
    #[len_prefix(u16)]
    pub entries: Vec<Entry>,
    #[skip(numbers(&entries, STRIP_OFFSETS))]
    pub strip_offsets: Vec<u32>,
    #[skip(numbers(&entries, STRIP_BYTE_COUNTS))]
    pub strip_sizes: Vec<u32>,
    #[count(strip_sizes.len())]
    #[each(index = i, at(strip_offsets[i]), size(strip_sizes[i]))]
    pub strips: Vec<Cow<'a, [u8]>>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Entry {
    pub tag: u16,
    pub value: Value,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[repr(u16)]
pub enum Value {
    Byte(Values<u8>) = 1,
    /// Each string ends with a NUL.
    Ascii(Values<u8>),
    Short(Values<u16>),
    Long(Values<u32>),
    Rational(Values<[u32; 2]>),
    SignedByte(Values<i8>),
    Undefined(Values<u8>),
    SignedShort(Values<i16>),
    SignedLong(Values<i32>),
    SignedRational(Values<[i32; 2]>),
    Float(Values<f32>),
    Double(Values<f64>),
    #[other]
    Unknown {
        kind: u16,
        count: u32,
        offset: u32,
    },
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Values<T> {
    #[auto]
    pub count: u32,
    #[auto]
    pub offset: u32,
    #[at(offset, inline = 4, align = 2)]
    #[count(count)]
    pub items: Vec<T>,
}

fn numbers(entries: &[Entry], tag: u16) -> Vec<u32> {
    match entries.iter().find(|entry| entry.tag == tag).map(|entry| &entry.value) {
        Some(Value::Short(values)) => values.items.iter().map(|&number| number.into()).collect(),
        Some(Value::Long(values)) => values.items.clone(),
        _ => Vec::new(),
    }
}

/// Sets the first page's ImageDescription.
pub fn edit(tiff: &mut Tiff<'_>, text: &str) -> Result<(), &'static str> {
    let entries = &mut tiff.pages.first_mut().ok_or("the file has no pages")?.entries;
    let items = [text.as_bytes(), b"\0"].concat();
    let value = Value::Ascii(Values { count: 0, offset: 0, items });
    if let Some(entry) = entries.iter_mut().find(|entry| entry.tag == IMAGE_DESCRIPTION) {
        entry.value = value;
    } else {
        let place = entries.partition_point(|entry| entry.tag < IMAGE_DESCRIPTION);
        entries.insert(place, Entry { tag: IMAGE_DESCRIPTION, value });
    }
    Ok(())
}
