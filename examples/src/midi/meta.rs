//! What meta events hold.

use binform::{BinRead, BinWrite, U24};

use super::{Message, System, Track};

const TRACK_NAME: u8 = 0x03;
pub(super) const END_OF_TRACK: u8 = 0x2F;

/// The data of a meta event of some `kind`.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[params(kind: u8)]
#[untagged]
pub enum MetaData<'a> {
    Setting(
        #[rest(leave = 0)]
        #[tag_from(kind)]
        Setting,
    ),
    /// Text in no fixed encoding (kinds 0x01 to 0x0F), a sequencer's own data (0x7F), an unknown
    /// kind, or a setting of the wrong length.
    Bytes(#[rest] &'a [u8]),
}

/// The meta events of a fixed length.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[tag_type(u8)]
#[endian(big)]
pub enum Setting {
    #[tag(0x00)]
    SequenceNumber(#[rest] Option<u16>),
    #[tag(0x20)]
    ChannelPrefix(u8),
    #[tag(0x21)]
    Port(u8),
    #[tag(0x2F)]
    EndOfTrack,
    #[tag(0x51)]
    Tempo { microseconds_per_quarter_note: U24 },
    #[tag(0x54)]
    SmpteOffset { hours: u8, minutes: u8, seconds: u8, frames: u8, hundredths: u8 },
    #[tag(0x58)]
    TimeSignature {
        numerator: u8,
        log2_denominator: u8,
        clocks_per_click: u8,
        thirty_seconds_per_quarter_note: u8,
    },
    #[tag(0x59)]
    KeySignature { sharps: i8, minor: u8 },
}

impl Setting {
    pub(super) fn has_kind(kind: u8) -> bool {
        matches!(kind, 0x00 | 0x20 | 0x21 | 0x2F | 0x51 | 0x54 | 0x58 | 0x59)
    }
}

impl<'a> Track<'a> {
    /// The text of the first Track Name event.
    pub fn name(&self) -> Option<&'a [u8]> {
        self.events.iter().find_map(|event| match event.message {
            Message::System(System::Meta {
                kind: TRACK_NAME, data: MetaData::Bytes(name), ..
            }) => Some(name),
            _ => None,
        })
    }
}
