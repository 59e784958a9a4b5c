//! One Modbus RTU frame. This needs neither the standard library nor an allocator.

use binform::{BinRead, BinWrite, crc::CRC_16_MODBUS};
use heapless::Vec;

/// A frame does not say which way it goes. A device knows, and reads a [`Frame`] of that kind.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[untagged]
#[expect(clippy::large_enum_variant, reason = "there is no allocator")]
pub enum Heard {
    Request(Frame<Request>),
    Response(Frame<Response>),
}

/// The bytes between two silences on the line.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(big)]
pub struct Frame<T> {
    #[check(device <= 247, "this address is reserved")]
    pub device: u8,
    #[rest(leave = 2)]
    pub message: T,
    #[checksum(CRC_16_MODBUS, device..=message)]
    #[endian(little)]
    pub crc: u16,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u8)]
#[expect(clippy::large_enum_variant, reason = "there is no allocator")]
pub enum Request {
    #[tag(1)]
    ReadCoils(Span),
    #[tag(2)]
    ReadDiscreteInputs(Span),
    #[tag(3)]
    ReadHoldingRegisters(Span),
    #[tag(4)]
    ReadInputRegisters(Span),
    #[tag(5)]
    WriteCoil(Coil),
    #[tag(6)]
    WriteRegister(Register),
    #[tag(15)]
    WriteCoils { start: u16, coils: CountedBits },
    #[tag(16)]
    WriteRegisters {
        start: u16,
        #[auto]
        count: u16,
        #[size_prefix(u8)]
        #[count(count)]
        values: Vec<u16, 123>,
    },
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u8)]
pub enum Response {
    /// Eight to a byte, the first in the lowest bit. Only the request tells how many count.
    #[tag(1)]
    ReadCoils(#[size_prefix(u8)] Vec<u8, 250>),
    #[tag(2)]
    ReadDiscreteInputs(#[size_prefix(u8)] Vec<u8, 250>),
    #[tag(3)]
    ReadHoldingRegisters(#[size_prefix(u8)] Vec<u16, 125>),
    #[tag(4)]
    ReadInputRegisters(#[size_prefix(u8)] Vec<u16, 125>),
    #[tag(5)]
    WriteCoil(Coil),
    #[tag(6)]
    WriteRegister(Register),
    #[tag(15)]
    WriteCoils(Span),
    #[tag(16)]
    WriteRegisters(Span),
    /// The function is that of the request, with its top bit set.
    #[tag(0x81..=0xFF)]
    Exception { function: u8, code: u8 },
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Span {
    pub start: u16,
    pub count: u16,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Coil {
    pub address: u16,
    pub state: State,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[repr(u16)]
pub enum State {
    Off = 0,
    On = 0xFF00,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Register {
    pub address: u16,
    pub value: u16,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[bit_order(lsb)]
pub struct CountedBits {
    #[auto]
    pub count: u16,
    #[auto(size = count.div_ceil(8))]
    pub size: u8,
    #[count(count)]
    #[each(bits(1))]
    pub values: Vec<bool, 1968>,
    #[bits(align = 8)]
    #[check(padding == 0)]
    pub padding: u8,
}

pub fn edit(_: &mut Heard, _: &str) -> Result<(), &'static str> {
    Err("a Modbus frame has no place for a text")
}
