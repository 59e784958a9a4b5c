//! Headers with bit fields.

use super::list::{self, field};
use crate::Invalid;
use crate::model::Header;

const SIZE: usize = 20;

pub fn read(bytes: &[u8]) -> Result<Vec<Header>, Invalid> {
    let items = list::fixed_items(bytes, u32::from_be_bytes)?;
    Ok(items.iter().map(decode).collect())
}

pub fn write(headers: &[Header]) -> Result<Vec<u8>, Invalid> {
    list::write_fixed(headers, encode)
}

#[inline]
fn decode(bytes: &[u8; SIZE]) -> Header {
    Header {
        version: bytes[0] >> 4,
        ihl: bytes[0] & 0xF,
        dscp: bytes[1] >> 2,
        ecn: bytes[1] & 3,
        length: u16::from_be_bytes(field(bytes, 2)),
        id: u16::from_be_bytes(field(bytes, 4)),
        flags: bytes[6] >> 5,
        fragment: u16::from_be_bytes(field(bytes, 6)) & 0x1FFF,
        ttl: bytes[8],
        protocol: bytes[9],
        checksum: u16::from_be_bytes(field(bytes, 10)),
        source: u32::from_be_bytes(field(bytes, 12)),
        destination: u32::from_be_bytes(field(bytes, 16)),
    }
}

#[inline]
fn encode(header: &Header, bytes: &mut [u8; SIZE]) -> Result<(), Invalid> {
    let fits = (header.version | header.ihl) < 1 << 4
        && header.dscp < 1 << 6
        && header.ecn < 1 << 2
        && header.flags < 1 << 3
        && header.fragment < 1 << 13;
    if !fits {
        return Err(Invalid);
    }
    let fragment = u16::from(header.flags) << 13 | header.fragment;
    bytes[0] = header.version << 4 | header.ihl;
    bytes[1] = header.dscp << 2 | header.ecn;
    bytes[2..4].copy_from_slice(&header.length.to_be_bytes());
    bytes[4..6].copy_from_slice(&header.id.to_be_bytes());
    bytes[6..8].copy_from_slice(&fragment.to_be_bytes());
    bytes[8] = header.ttl;
    bytes[9] = header.protocol;
    bytes[10..12].copy_from_slice(&header.checksum.to_be_bytes());
    bytes[12..16].copy_from_slice(&header.source.to_be_bytes());
    bytes[16..20].copy_from_slice(&header.destination.to_be_bytes());
    Ok(())
}
