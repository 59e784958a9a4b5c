//! The events of a track.

use binform::{BinRead, BinWrite};

use super::{MetaData, Quantity, meta};

/// A message and its time. How it is stored depends on the events before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Event<'a> {
    /// Ticks since the previous event.
    pub delta: Quantity,
    /// The status byte is left out if it repeats that of the last channel message.
    pub running_status: bool,
    pub message: Message<'a>,
}

/// A status byte and its data.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Message<'a> {
    Channel(Channel),
    System(System<'a>),
}

/// A message for the channel in the low four bits of `status`.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[tag_type(u8)]
pub enum Channel {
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
}

/// A system-exclusive or meta event.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[tag_type(u8)]
pub enum System<'a> {
    #[tag(0xF0)]
    SysEx {
        #[auto]
        length: Quantity,
        #[size(length)]
        data: &'a [u8],
    },
    /// The next packet of a system-exclusive message, or any other bytes to be sent as they are.
    #[tag(0xF7)]
    Escape {
        #[auto]
        length: Quantity,
        #[size(length)]
        data: &'a [u8],
    },
    #[tag(0xFF)]
    Meta {
        kind: u8,
        #[auto]
        length: Quantity,
        #[size(length)]
        #[args(kind)]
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
    Other { status: u8 },
}

impl Message<'_> {
    #[inline]
    pub fn is_end_of_track(&self) -> bool {
        matches!(self, Self::System(System::Meta { kind: meta::END_OF_TRACK, .. }))
    }

    pub fn channel(&self) -> Option<&Channel> {
        if let Self::Channel(message) = self { Some(message) } else { None }
    }

    /// The key of a message that is about one note.
    pub fn key_mut(&mut self) -> Option<&mut u8> {
        match self {
            Self::Channel(
                Channel::NoteOff { key, .. }
                | Channel::NoteOn { key, .. }
                | Channel::KeyPressure { key, .. },
            ) => Some(key),
            _ => None,
        }
    }
}

impl Channel {
    /// Whether a data byte is above 127, as only a status byte may be.
    pub fn has_status_as_data(&self) -> bool {
        let data = match *self {
            Self::NoteOff { key, velocity, .. } | Self::NoteOn { key, velocity, .. } => {
                key | velocity
            }
            Self::KeyPressure { key, pressure, .. } => key | pressure,
            Self::ControlChange { controller, value, .. } => controller | value,
            Self::ProgramChange { program, .. } => program,
            Self::ChannelPressure { pressure, .. } => pressure,
            Self::PitchBend { low, high, .. } => low | high,
        };
        data >= 0x80
    }
}
