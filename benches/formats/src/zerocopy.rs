//! zerocopy's views of the bytes, converted to and from the native values that the other
//! contestants give and take.

pub use zerocopy::byteorder::{BE, LE};
use zerocopy::byteorder::{ByteOrder, F32, U16, U32, U64};
use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::Invalid;
use crate::model::Record;

/// A [`Record`] as it lies in the bytes.
#[derive(FromBytes, IntoBytes, Immutable, KnownLayout, Clone, Copy)]
#[repr(C)]
pub struct WireRecord {
    id: U32<BE>,
    timestamp: U64<BE>,
    x: F32<BE>,
    y: F32<BE>,
    z: F32<BE>,
    kind: U16<BE>,
    flags: u8,
    level: i8,
}

impl From<WireRecord> for Record {
    #[inline]
    fn from(wire: WireRecord) -> Self {
        Self {
            id: wire.id.get(),
            timestamp: wire.timestamp.get(),
            x: wire.x.get(),
            y: wire.y.get(),
            z: wire.z.get(),
            kind: wire.kind.get(),
            flags: wire.flags,
            level: wire.level,
        }
    }
}

impl From<&Record> for WireRecord {
    #[inline]
    fn from(record: &Record) -> Self {
        Self {
            id: record.id.into(),
            timestamp: record.timestamp.into(),
            x: record.x.into(),
            y: record.y.into(),
            z: record.z.into(),
            kind: record.kind.into(),
            flags: record.flags,
            level: record.level,
        }
    }
}

pub fn read_records(bytes: &[u8]) -> Result<Vec<Record>, Invalid> {
    read::<BE, WireRecord, _>(bytes)
}

pub fn write_records(records: &[Record]) -> Result<Vec<u8>, Invalid> {
    write::<BE, _>(records.iter().map(WireRecord::from))
}

pub fn read_array<O: ByteOrder>(bytes: &[u8]) -> Result<Vec<u32>, Invalid> {
    read::<O, U32<O>, _>(bytes)
}

pub fn write_array<O: ByteOrder>(numbers: &[u32]) -> Result<Vec<u8>, Invalid> {
    write::<O, _>(numbers.iter().copied().map(U32::<O>::new))
}

fn read<O: ByteOrder, W, T>(bytes: &[u8]) -> Result<Vec<T>, Invalid>
where
    W: FromBytes + Immutable + Copy + Into<T>,
{
    let (count, rest) = U32::<O>::read_from_prefix(bytes).map_err(|_| Invalid)?;
    let wire = <[W]>::ref_from_bytes_with_elems(rest, count.get() as usize).map_err(|_| Invalid)?;
    Ok(wire.iter().map(|&item| item.into()).collect())
}

fn write<O: ByteOrder, W: FromBytes + IntoBytes>(
    items: impl ExactSizeIterator<Item = W>,
) -> Result<Vec<u8>, Invalid> {
    let mut bytes = vec![0; 4 + items.len() * size_of::<W>()];
    let (count, rest) = U32::<O>::mut_from_prefix(&mut bytes).map_err(|_| Invalid)?;
    count.set(items.len().try_into().map_err(|_| Invalid)?);
    let slots = <[W]>::mut_from_bytes(rest).map_err(|_| Invalid)?;
    for (slot, item) in slots.iter_mut().zip(items) {
        *slot = item;
    }
    Ok(bytes)
}
