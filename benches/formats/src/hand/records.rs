//! Fixed records.

use super::list::{self, field};
use crate::Invalid;
use crate::model::Record;

pub fn read(bytes: &[u8]) -> Result<Vec<Record>, Invalid> {
    let items = list::fixed_items(bytes, u32::from_be_bytes)?;
    Ok(items.iter().map(decode).collect())
}

pub fn write(records: &[Record]) -> Result<Vec<u8>, Invalid> {
    list::write_fixed(records, |record, bytes| {
        encode(record, bytes);
        Ok(())
    })
}

#[inline]
pub fn decode(bytes: &[u8; Record::SIZE]) -> Record {
    Record {
        id: u32::from_be_bytes(field(bytes, 0)),
        timestamp: u64::from_be_bytes(field(bytes, 4)),
        x: f32::from_be_bytes(field(bytes, 12)),
        y: f32::from_be_bytes(field(bytes, 16)),
        z: f32::from_be_bytes(field(bytes, 20)),
        kind: u16::from_be_bytes(field(bytes, 24)),
        flags: bytes[26],
        level: bytes[27].cast_signed(),
    }
}

#[inline]
pub fn encode(record: &Record, bytes: &mut [u8; Record::SIZE]) {
    bytes[0..4].copy_from_slice(&record.id.to_be_bytes());
    bytes[4..12].copy_from_slice(&record.timestamp.to_be_bytes());
    bytes[12..16].copy_from_slice(&record.x.to_be_bytes());
    bytes[16..20].copy_from_slice(&record.y.to_be_bytes());
    bytes[20..24].copy_from_slice(&record.z.to_be_bytes());
    bytes[24..26].copy_from_slice(&record.kind.to_be_bytes());
    bytes[26..28].copy_from_slice(&[record.flags, record.level.cast_unsigned()]);
}
