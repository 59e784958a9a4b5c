//! The packet for binform.

pub use binform::Error;
use binform::{BinRead, BinWrite};

#[derive(BinRead, BinWrite)]
#[endian(big)]
#[magic(b"PK")]
struct Packet {
    id: u16,
    hops: u8,
    time: u32,
    command: Command,
}

#[derive(BinRead, BinWrite)]
#[endian(big)]
#[tag_type(u8)]
enum Command {
    #[tag(0)]
    Ping,
    #[tag(1)]
    Set { channel: u8, level: u16 },
    #[tag(2)]
    Move { x: i32, y: i32 },
}

#[allow(clippy::result_large_err, reason = "there is no allocator to box it with")]
pub fn relay(input: &[u8], output: &mut [u8]) -> Result<usize, Error> {
    let mut packet = Packet::from_bytes(input)?;
    packet.hops = packet.hops.wrapping_add(1);
    packet.to_slice(output)
}
