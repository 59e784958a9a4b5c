//! The file: a header chunk, then tracks and other chunks.

use binform::{BinRead, BinWrite};

use super::{Event, recovery, running_status::RunningStatus};
use crate::common::Size;

/// A Standard MIDI File.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(big)]
pub struct Smf<'a> {
    #[magic(b"MThd")]
    #[size_prefix(u32)]
    pub header: Header<'a>,
    #[while_valid(ahead = recovery::is_chunk)]
    pub chunks: Vec<Chunk<'a>>,
    /// Bytes after the last chunk.
    #[rest]
    pub trailing: &'a [u8],
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Header<'a> {
    /// 0 for one track, 1 for simultaneous tracks, 2 for independent ones.
    pub format: u16,
    /// What the file claims. The chunks decide how many tracks are read.
    pub track_count: u16,
    pub division: Division,
    /// Fields that a later version of the specification may add.
    #[rest]
    pub extension: &'a [u8],
}

/// The meaning of a tick.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[untagged]
pub enum Division {
    Metrical {
        #[check(ticks_per_quarter_note >= 0)]
        ticks_per_quarter_note: i16,
    },
    Smpte {
        /// Frames per second, negated: -24, -25, -30, or -29 for 29.97 with dropped frames.
        frame_rate: i8,
        ticks_per_frame: u8,
    },
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type([u8; 4])]
#[endian(big)]
pub enum Chunk<'a> {
    #[tag(b"MTrk")]
    Track {
        #[auto]
        length: Size<recovery::TrackLength>,
        #[size(length)]
        track: Track<'a>,
    },
    #[other]
    Unknown {
        kind: [u8; 4],
        #[size_prefix(u32)]
        data: &'a [u8],
    },
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Track<'a> {
    #[until(|event| event.message.is_end_of_track())]
    #[while_valid(recovery::is_cut_off)]
    #[each(with(RunningStatus::default()))]
    pub events: Vec<Event<'a>>,
    /// An event that is cut off, or whatever follows End of Track.
    #[rest]
    pub leftover: &'a [u8],
}

impl<'a> Smf<'a> {
    /// Every track, whatever the header claims.
    pub fn tracks(&self) -> impl Iterator<Item = &Track<'a>> {
        self.chunks.iter().filter_map(|chunk| match chunk {
            Chunk::Track { track, .. } => Some(track),
            Chunk::Unknown { .. } => None,
        })
    }
}

impl<'a> From<Track<'a>> for Chunk<'a> {
    fn from(track: Track<'a>) -> Self {
        Self::Track { length: Size::default(), track }
    }
}

impl From<Division> for i16 {
    fn from(division: Division) -> Self {
        match division {
            Division::Metrical { ticks_per_quarter_note } => ticks_per_quarter_note,
            Division::Smpte { frame_rate, ticks_per_frame } => {
                Self::from(frame_rate) << 8 | Self::from(ticks_per_frame)
            }
        }
    }
}
