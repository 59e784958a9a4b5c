//! The events of a track.

use std::cell::Cell;

use binform::{BinRead, BinWrite, Error, Reader, Result, Source, Vlq, Writer};

use super::{MetaData, meta, running_status::Status};
use crate::common::Ahead;

/// A message and its time. `last_status` is that of the track's last channel message.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[params(last_status: &Cell<Option<u8>>)]
pub struct Event<'a> {
    pub overlong: Overlong,
    /// Ticks since the previous event.
    #[wire(Vlq)]
    pub delta: u32,
    /// The status byte is left out if it repeats `last_status`.
    #[with(Ahead(|ahead: &[u8]| Ok(matches!(ahead, [0x00..=0x7F, ..]))))]
    pub running_status: bool,
    #[with(Status { running: running_status, last: last_status })]
    pub message: Message<'a>,
}

/// A status byte and its data. In a channel message, the low four bits of `status` are the channel.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[tag_type(u8)]
pub enum Message<'a> {
    #[tag(0x80..=0x8F)]
    NoteOff { status: u8, key: u8, velocity: u8 },
    #[tag(0x90..=0x9F)]
    NoteOn { status: u8, key: u8, velocity: u8 },
    #[tag(0xA0..=0xAF)]
    KeyPressure { status: u8, key: u8, pressure: u8 },
    #[tag(0xB0..=0xBF)]
    ControlChange { status: u8, controller: u8, value: u8 },
    #[tag(0xC0..=0xCF)]
    ProgramChange { status: u8, program: u8 },
    #[tag(0xD0..=0xDF)]
    ChannelPressure { status: u8, pressure: u8 },
    #[tag(0xE0..=0xEF)]
    PitchBend { status: u8, low: u8, high: u8 },

    #[tag(0xF0)]
    SysEx(Overlong, #[size_prefix(Vlq)] &'a [u8]),
    /// The next packet of a system-exclusive message, or any other bytes to be sent as they are.
    #[tag(0xF7)]
    Escape(Overlong, #[size_prefix(Vlq)] &'a [u8]),
    #[tag(0xFF)]
    Meta {
        kind: u8,
        overlong: Overlong,
        #[size_prefix(Vlq)]
        #[args(kind = kind)]
        data: MetaData<'a>,
    },

    // These belong on a cable. A file should escape them, but some do not.
    #[tag(0xF1)]
    QuarterFrame(u8),
    #[tag(0xF2)]
    SongPosition { low: u8, high: u8 },
    #[tag(0xF3)]
    SongSelect(u8),
    #[tag(0xF4..=0xF6 | 0xF8..=0xFE)]
    System { status: u8 },
}

impl Message<'_> {
    #[inline]
    pub fn is_end_of_track(&self) -> bool {
        matches!(self, Self::Meta { kind: meta::END_OF_TRACK, .. })
    }

    /// The key of a message that is about one note.
    pub fn key_mut(&mut self) -> Option<&mut u8> {
        match self {
            Self::NoteOff { key, .. }
            | Self::NoteOn { key, .. }
            | Self::KeyPressure { key, .. } => Some(key),
            _ => None,
        }
    }
}

/// How many needless zero groups lead a variable-length quantity. [`Vlq`] alone would drop them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Overlong(pub u8);

const ZERO_GROUP: u8 = 0x80;

impl<'de> BinRead<'de> for Overlong {
    #[inline]
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        if reader.peek::<u8>()? == ZERO_GROUP { count_zero_groups(reader) } else { Ok(Self(0)) }
    }
}

#[cold]
fn count_zero_groups(reader: &mut Reader<'_, impl Source>) -> Result<Overlong> {
    let mut groups = 0_u8;
    while reader.peek::<u8>()? == ZERO_GROUP {
        reader.skip(1)?;
        groups = groups.checked_add(1).ok_or_else(|| Error::custom("the number has no end"))?;
    }
    Ok(Overlong(groups))
}

impl BinWrite for Overlong {
    #[inline]
    fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
        if self.0 == 0 { Ok(()) } else { writer.write_bytes(&[ZERO_GROUP; 255][..self.0.into()]) }
    }
}
