//! An H.264 byte stream, as in Annex B of the standard. Sequence parameter sets are taken apart,
//! and the other units stay bytes.

use binform::{
    BinRead, BinWrite, Error, ExpGolomb, SignedExpGolomb, Unary,
    transform::{Decoded, SelfEnding, Stored, Transform},
};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(big)]
pub struct Stream {
    #[while_valid(|error| error.is_incomplete())]
    #[check(!units.is_empty(), "the input ends before its first unit")]
    pub units: Vec<Unit>,
    #[rest]
    #[each(check(trailing == 0, "the input ends before the unit's header"))]
    pub trailing: Vec<u8>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Unit {
    /// The zeros before the one that ends the start code.
    #[wire(Unary)]
    #[check(zeros >= 23 && zeros % 8 == 7, "this is no start code")]
    pub zeros: u32,
    #[bits(1)]
    #[check(!forbidden)]
    pub forbidden: bool,
    #[bits(2)]
    pub importance: u8,
    #[auto]
    #[bits(5)]
    pub kind: u8,
    #[transform(EmulationPrevention)]
    #[tag_from(kind)]
    pub payload: Payload,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u8)]
pub enum Payload {
    #[tag(7)]
    Sequence(Box<Sequence>),
    #[other]
    Other(u8, #[rest] Vec<u8>),
}

/// A sequence parameter set.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Sequence {
    pub profile: u8,
    pub constraints: u8,
    pub level: u8,
    #[wire(ExpGolomb)]
    pub id: u8,
    #[when(matches!(profile, 44 | 83 | 86 | 100 | 110 | 118 | 122 | 128 | 134 | 135 | 138 | 139 | 244))]
    pub fidelity: Option<Fidelity>,
    #[wire(ExpGolomb)]
    pub frame_number_bits_less_four: u8,
    pub order: PictureOrder,
    #[wire(ExpGolomb)]
    pub max_reference_frames: u8,
    #[bits(1)]
    pub allows_gaps: bool,
    #[wire(ExpGolomb)]
    pub width_in_macroblocks_less_one: u32,
    #[wire(ExpGolomb)]
    pub height_in_map_units_less_one: u32,
    #[auto]
    #[bits(1)]
    pub has_only_frames: bool,
    #[when(!has_only_frames)]
    #[bits(1)]
    pub adapts_to_fields: Option<bool>,
    #[bits(1)]
    pub direct_8x8_inference: bool,
    /// Left, right, top and bottom.
    #[presence_prefix(bool, bits = 1)]
    #[each(wire(ExpGolomb))]
    pub crop: Option<[u32; 4]>,
    #[presence_prefix(bool, bits = 1)]
    pub usability: Option<Usability>,
    #[auto(stop = true)]
    #[bits(1)]
    pub stop: bool,
    #[bits(align = 8)]
    #[check(padding == 0)]
    pub padding: u8,
}

/// What the high profiles add.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Fidelity {
    #[wire(ExpGolomb)]
    #[check(chroma_format <= 3)]
    pub chroma_format: u8,
    #[when(chroma_format == 3)]
    #[bits(1)]
    pub separate_planes: Option<bool>,
    #[wire(ExpGolomb)]
    pub luma_depth_less_eight: u8,
    #[wire(ExpGolomb)]
    pub chroma_depth_less_eight: u8,
    #[bits(1)]
    pub bypasses_transform: bool,
    #[presence_prefix(bool, bits = 1)]
    #[count(if chroma_format == 3 { 12 } else { 8 })]
    #[each(
        index = i,
        presence_prefix(bool, bits = 1),
        args(last = 8, left = if i < 6 { 16 } else { 64 }),
    )]
    pub scaling_lists: Option<Vec<Option<Scale>>>,
}

/// An entry of a scaling list, and those after it. One that comes to zero ends the list early.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[params(last: u8, left: u8)]
pub struct Scale {
    #[wire(SignedExpGolomb)]
    pub delta: i8,
    #[when(left > 1 && last.wrapping_add_signed(delta) != 0)]
    #[args(last = last.wrapping_add_signed(delta), left = left - 1)]
    pub next: Option<Box<Scale>>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[tag_type(ExpGolomb)]
pub enum PictureOrder {
    #[tag(0)]
    Counted {
        #[wire(ExpGolomb)]
        bits_less_four: u8,
    },
    #[tag(1)]
    Cyclic {
        #[bits(1)]
        deltas_are_zero: bool,
        #[wire(SignedExpGolomb)]
        offset_of_non_references: i32,
        #[wire(SignedExpGolomb)]
        offset_of_bottom_fields: i32,
        #[len_prefix(ExpGolomb)]
        #[each(wire(SignedExpGolomb))]
        offsets: Vec<i32>,
    },
    #[tag(2)]
    AsDecoded,
}

/// The video usability information of Annex E.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Usability {
    #[presence_prefix(bool, bits = 1)]
    pub aspect_ratio: Option<AspectRatio>,
    #[presence_prefix(bool, bits = 1)]
    #[bits(1)]
    pub suits_overscan: Option<bool>,
    #[presence_prefix(bool, bits = 1)]
    pub signal: Option<Signal>,
    /// In the top field and in the bottom one.
    #[presence_prefix(bool, bits = 1)]
    #[each(wire(ExpGolomb))]
    pub chroma_locations: Option<[u8; 2]>,
    #[presence_prefix(bool, bits = 1)]
    pub timing: Option<Timing>,
    #[presence_prefix(bool, bits = 1)]
    pub unit_decoder: Option<ReferenceDecoder>,
    #[presence_prefix(bool, bits = 1)]
    pub video_decoder: Option<ReferenceDecoder>,
    #[when(unit_decoder.is_some() || video_decoder.is_some())]
    #[bits(1)]
    pub has_low_delay: Option<bool>,
    #[bits(1)]
    pub has_picture_structure: bool,
    #[presence_prefix(bool, bits = 1)]
    pub restrictions: Option<Restrictions>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u8)]
pub enum AspectRatio {
    #[tag(255)]
    Stated { width: u16, height: u16 },
    #[other]
    Listed(u8),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Signal {
    #[bits(3)]
    pub format: u8,
    #[bits(1)]
    pub has_full_range: bool,
    /// The primaries, the transfer characteristics and the matrix.
    #[presence_prefix(bool, bits = 1)]
    pub colours: Option<[u8; 3]>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Timing {
    pub units_in_tick: u32,
    pub time_scale: u32,
    #[bits(1)]
    pub is_fixed: bool,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct ReferenceDecoder {
    #[auto]
    #[wire(ExpGolomb)]
    pub last_schedule: u8,
    #[bits(4)]
    pub rate_scale: u8,
    #[bits(4)]
    pub size_scale: u8,
    #[count(last_schedule + 1)]
    pub schedules: Vec<Schedule>,
    /// Of the initial removal delay, the removal delay and the output delay.
    #[each(bits(5))]
    pub delay_bits_less_one: [u8; 3],
    #[bits(5)]
    pub time_offset_bits: u8,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Schedule {
    #[wire(ExpGolomb)]
    pub rate_less_one: u32,
    #[wire(ExpGolomb)]
    pub size_less_one: u32,
    #[bits(1)]
    pub is_constant: bool,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
pub struct Restrictions {
    #[bits(1)]
    pub vectors_cross_edges: bool,
    pub max_picture_bytes_divisor: ExpGolomb,
    pub max_macroblock_bits_divisor: ExpGolomb,
    /// Across and down.
    pub max_vector_bits: [ExpGolomb; 2],
    pub max_reordered_frames: ExpGolomb,
    pub max_buffered_frames: ExpGolomb,
}

/// Keeps start codes out of a unit, with a 3 after two zeros where one might follow. The unit ends
/// at the zeros of the next start code, or with the input.
pub struct EmulationPrevention;

impl SelfEnding for EmulationPrevention {
    fn decode_from(&self, stored: &mut Stored<'_>, content: &mut Decoded) -> binform::Result<()> {
        loop {
            let (plain, escape) = match stored.peek_or_end(4)? {
                [] | [0] | [0, 0] | [0, 0, 0 | 1, ..] => return Ok(()),
                [0, 0, 3] | [0, 0, 3, 0..=3, ..] => (2, 1),
                [0, 0, 2 | 3, ..] => return Err(Error::custom("two zeros have no valid escape")),
                [_, more @ ..] => (1 + more.iter().take_while(|&&byte| byte != 0).count(), 0),
            };
            content.push(&stored.take(plain + escape)?[..plain])?;
        }
    }
}

impl Transform for EmulationPrevention {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> binform::Result<()> {
        self.decode_whole(stored, content)
    }

    fn encode(&self, content: &[u8]) -> binform::Result<Vec<u8>> {
        let mut stored = Vec::with_capacity(content.len());
        for &byte in content {
            if byte <= 3 && stored.ends_with(&[0, 0]) {
                stored.push(3);
            }
            stored.push(byte);
        }
        match stored[..] {
            [.., 0, 0] => stored.push(3),
            [.., 0] => return Err(Error::custom("a unit cannot end with a single zero")),
            _ => {}
        }
        Ok(stored)
    }
}

pub fn edit(_: &mut Stream, _: &str) -> Result<(), &'static str> {
    Err("an H.264 stream has no place for a text")
}
