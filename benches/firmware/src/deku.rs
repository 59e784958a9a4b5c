//! The packet for deku, without its `bits` feature.

pub use deku::DekuError as Error;
use deku::ctx::Endian;
use deku::prelude::*;

#[derive(DekuRead, DekuWrite)]
#[deku(endian = "big", magic = b"PK")]
struct Packet {
    id: u16,
    hops: u8,
    time: u32,
    command: Command,
}

#[derive(DekuRead, DekuWrite)]
#[deku(id_type = "u8", ctx = "endian: Endian", endian = "endian")]
enum Command {
    #[deku(id = 0)]
    Ping,
    #[deku(id = 1)]
    Set { channel: u8, level: u16 },
    #[deku(id = 2)]
    Move { x: i32, y: i32 },
}

pub fn relay(input: &[u8], output: &mut [u8]) -> Result<usize, Error> {
    let (([], _), mut packet) = Packet::from_bytes((input, 0))? else {
        return Err(Error::Parse("bytes left over"));
    };
    packet.hops = packet.hops.wrapping_add(1);
    packet.to_slice(output)
}
