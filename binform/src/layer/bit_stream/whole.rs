//! What works on whole bytes, at whatever bit they start.

use core::mem::replace;

use super::outer::require_boundary;
use crate::{
    BinWrite, Endian, ReadCodec, Reader, Result, Source, WriteCodec, Writer,
    base::trace::Site,
    cursor::{
        reader::{
            Window,
            bits::BitCursor,
            shifted::{Shifted, any_bit},
        },
        writer::{Hole, bits::Pending},
    },
    layer::{
        auto, convert,
        magic::{self, Magic},
        reread::{self, Look, Room, View},
    },
};

#[inline]
pub fn is_aligned<S: Source>(reader: &Reader<'_, S>) -> bool {
    reader.bits.offset == 0
}

#[inline]
pub fn read_shifted<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, Shifted<'_, S::Audience>>) -> Result<T>,
) -> Result<T> {
    reader.shifted(body)
}

#[inline]
pub fn write_whole<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    writer.whole_bytes(body)
}

/// A size prefix is padded to a byte, whatever its type.
#[inline]
pub fn read_window<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    size: u64,
    padded: bool,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    reader.finish_byte();
    crate::layer::window::read_window(reader, size, padded, body)
}

#[inline]
pub fn read_magic<S: Source, M: Magic>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
    magic: &M,
) -> Result<()> {
    any_bit!(reader, magic::read_magic(reader, endian, magic))
}

#[inline]
pub fn write_magic(writer: &mut Writer<'_>, endian: Endian, magic: &impl Magic) -> Result<()> {
    let bytes = magic.bytes(endian);
    bytes.as_ref().iter().try_for_each(|&byte| writer.put_bits(byte.into(), 8))
}

#[inline]
pub fn read_codec<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    codec: &mut impl ReadCodec<'de, T>,
) -> Result<T> {
    any_bit!(reader, convert::read_codec(reader, endian, codec))
}

#[inline]
pub fn write_codec<T>(
    value: &T,
    writer: &mut Writer<'_>,
    endian: Endian,
    codec: &mut impl WriteCodec<T>,
) -> Result<()> {
    writer.whole_bytes(|writer| convert::write_codec(value, writer, endian, codec))
}

const EDGE: &str = "checksums and stored sizes count whole bytes, so this cannot start or end";

/// Comes where the bytes of a checksum, or those that it covers, start or end.
#[inline]
pub fn read_edge<S: Source>(reader: &Reader<'_, S>) -> Result<()> {
    require_boundary(reader.bits.offset, EDGE)
}

#[inline]
pub fn write_edge(writer: &mut Writer<'_>) -> Result<()> {
    writer.settle()?;
    if writer.draft { Ok(()) } else { require_boundary(writer.bits.len as u8, EDGE) }
}

/// Brings the writer's position up to the byte that the next bit goes in.
#[inline]
pub fn settle(writer: &mut Writer<'_>) -> Result<()> {
    writer.settle()
}

#[inline]
pub fn open_hole<T: BinWrite>(writer: &mut Writer<'_>, endian: Endian) -> Result<Option<Hole>> {
    write_edge(writer)?;
    auto::open_hole::<T>(writer, endian)
}

/// The bits that are pending belong to another place.
#[inline]
pub fn fill_hole(
    writer: &mut Writer<'_>,
    hole: Option<Hole>,
    site: Option<Site>,
    write: impl FnOnce(&mut Writer<'_>, Endian) -> Result<()>,
) -> Result<()> {
    let none = Pending::none(writer.bits.order);
    let pending = replace(&mut writer.bits, none);
    let write = |writer: &mut Writer<'_>, endian| write(writer, endian).and(writer.finish_byte());
    let result = auto::fill_hole(writer, hole, site, write);
    writer.bits = pending;
    result
}

/// A value that may have to be read back from the middle of a byte.
pub struct Watch {
    bytes: reread::Watch,
    start: BitCursor,
}

impl Watch {
    #[inline]
    pub fn begin(writer: &mut Writer<'_>, look: Look) -> Self {
        Self::new(reread::Watch::begin(writer, look), writer)
    }

    #[inline]
    pub fn begin_padded(writer: &mut Writer<'_>) -> Self {
        Self::new(reread::Watch::begin_padded(writer), writer)
    }

    #[inline]
    fn new(mut bytes: reread::Watch, writer: &Writer<'_>) -> Self {
        let (byte, offset) = writer.bit_position();
        bytes.start = byte;
        Self { bytes, start: BitCursor { offset, order: writer.bits.order } }
    }

    /// If there is no room for the last bits, writing them will say so.
    #[inline]
    pub fn end(&self, writer: &mut Writer<'_>) -> bool {
        writer.hold();
        let is_needed = self.bytes.end(writer) && writer.show_pending().is_ok();
        writer.release();
        is_needed
    }

    #[inline]
    pub fn end_blind(
        &self,
        writer: &mut Writer<'_>,
        doubt: impl FnOnce() -> reread::Doubt,
    ) -> Result<()> {
        self.bytes.end_blind(writer, doubt)
    }

    #[inline]
    pub fn end_padded(&self, writer: &mut Writer<'_>, len: u64) -> bool {
        self.bytes.end_padded(writer, len)
    }

    pub fn start(&self) -> u64 {
        self.bytes.start
    }

    pub fn view<'de>(
        &self,
        writer: &'de Writer<'_>,
        room: &'de mut Room,
        content: Option<u64>,
    ) -> View<'de> {
        self.widen(self.bytes.view(writer, room, content), writer)
    }

    pub fn copy<'de>(&self, writer: &Writer<'_>, room: &'de mut Room) -> View<'de> {
        self.widen(self.bytes.copy(writer, room), writer)
    }

    /// Lets a view start at the value's bit, and reach into its last byte.
    fn widen<'de>(&self, mut view: View<'de>, writer: &Writer<'_>) -> View<'de> {
        let Window { start, end } = view.reader.window;
        let end = end.saturating_add(u64::from(writer.bits.len > 0));
        view.reader.swap_window(Window { start, end });
        view.reader.bits = self.start;
        view.is_whole &= view.reader.input_len().is_some_and(|len| end <= len);
        view
    }
}
