//! Just enough of MPEG audio and ADTS to tell where their frames are.

use binform::{Ahead, BinRead};

use super::recovery::leading_zeros;
use crate::common::search::find;

/// No frame is longer.
pub(super) const MAX_FRAME_LEN: u64 = 8191;

const LAYER_1: u8 = 3;
const LAYER_2: u8 = 2;
const ADTS: u8 = 0;
const MPEG_1: u8 = 3;

#[derive(BinRead)]
struct Header {
    #[bits(11)]
    #[check(_sync == 0x7FF)]
    _sync: u16,
    /// 3 for MPEG-1, 2 for MPEG-2 and 0 for MPEG-2.5.
    #[bits(2)]
    #[check(version != 1)]
    version: u8,
    #[bits(2)]
    layer: u8,
    #[bits(1)]
    _lacks_crc: bool,
    #[bits(4)]
    #[check(layer == ADTS || bitrate < 15)]
    bitrate: u8,
    #[bits(2)]
    #[check(layer == ADTS || sample_rate < 3)]
    sample_rate: u8,
    #[bits(1)]
    padding: u8,
    #[bits(7)]
    _mode: u8,
    #[bits(13)]
    adts_frame_len: u16,
    #[bits(5)]
    _more: u8,
}

impl Header {
    fn at(ahead: Ahead<'_>) -> Option<Self> {
        Self::from_bytes(&ahead.first::<6>().filter(|bytes| bytes[0] == 0xFF)?).ok()
    }

    /// `None` for a free bitrate.
    fn frame_len(&self) -> Option<u64> {
        let (samples, kilobits): (u64, [u16; 14]) = match (self.version, self.layer) {
            (_, ADTS) => return Some(self.adts_frame_len.into()).filter(|&len| len >= 7),
            (MPEG_1, LAYER_1) => (384, std::array::from_fn(|index| 32 * (index as u16 + 1))),
            (_, LAYER_1) => (384, [32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256]),
            (MPEG_1, LAYER_2) => {
                (1152, [32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384])
            }
            (MPEG_1, _) => (1152, [32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320]),
            (_, layer) => (
                if layer == LAYER_2 { 1152 } else { 576 },
                [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
            ),
        };
        let bits = 1000 * u64::from(kilobits[usize::from(self.bitrate.checked_sub(1)?)]);
        let halvings = (MPEG_1 - self.version).min(2);
        let rate = [44100, 48000, 32000][usize::from(self.sample_rate)] >> halvings;
        let slot = if self.layer == LAYER_1 { 4 } else { 1 };
        Some((samples / 8 / slot * bits / rate + u64::from(self.padding)) * slot)
    }
}

/// The length of the frame ahead, if another like it follows.
pub(super) fn confirmed_frame_len(ahead: Ahead<'_>) -> Option<u64> {
    let kind = |header: &Header| (header.version, header.layer, header.sample_rate);
    let first = Header::at(ahead)?;
    let len = first.frame_len()?;
    (kind(&Header::at(ahead.skip(len)?)?) == kind(&first)).then_some(len)
}

pub(super) fn is_frame(ahead: Ahead<'_>) -> bool {
    // Layer I begins as UTF-16 text does, so one header of it proves little.
    Header::at(ahead)
        .is_some_and(|header| header.layer != LAYER_1 || confirmed_frame_len(ahead).is_some())
}

/// Whether a frame lies ahead, or zeros and then two frames.
pub(super) fn is_audio(ahead: Ahead<'_>) -> bool {
    is_frame(ahead) || ahead.skip(leading_zeros(ahead)).and_then(confirmed_frame_len).is_some()
}

/// Whether two frames follow each other anywhere in `bytes`.
pub(super) fn holds_audio(bytes: &[u8]) -> bool {
    find(bytes.into(), |ahead| confirmed_frame_len(ahead).is_some()).is_some()
}
