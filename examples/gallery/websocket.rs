//! WebSocket frames (RFC 6455), one after another.

use binform::{BinRead, BinWrite, Kept, transform::Xor};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Frames {
    /// Kept, as some senders store a length in a wider form than it needs.
    #[rest]
    pub frames: Vec<Kept<Frame>>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(big)]
#[check(!opcode.is_control() || fin, "a control frame cannot be a fragment")]
#[check(!opcode.is_control() || len <= 125, "a control frame holds at most 125 bytes")]
pub struct Frame {
    #[bits(1)]
    pub fin: bool,
    /// For extensions.
    #[bits(3)]
    pub reserved: u8,
    #[bits(4)]
    pub opcode: Opcode,
    #[bits(1)]
    #[auto]
    pub masked: bool,
    #[bits(7)]
    #[escape(126 => u16, 127 => u64)]
    #[auto]
    pub len: u64,
    #[when(masked)]
    pub key: Option<[u8; 4]>,
    #[size(len)]
    #[transform(key.map(Xor))]
    pub payload: Vec<u8>,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum Opcode {
    Continuation = 0,
    Text = 1,
    Binary = 2,
    Close = 8,
    Ping = 9,
    Pong = 10,
}

impl Opcode {
    pub fn is_control(self) -> bool {
        matches!(self, Self::Close | Self::Ping | Self::Pong)
    }
}

/// Appends `text` to each payload.
pub fn edit(file: &mut Frames, text: &str) -> Result<(), &'static str> {
    for frame in &mut file.frames {
        frame.payload.extend(text.bytes());
    }
    Ok(())
}
