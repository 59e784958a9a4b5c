//! FLAC, as in RFC 9639, down to the residuals.

use binform::{
    BinRead, BinWrite, U24, Unary,
    crc::{CRC_8_SMBUS, CRC_16_UMTS, Crc},
};

static FRAME_CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_UMTS);

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[magic(b"fLaC")]
#[endian(big)]
pub struct Flac {
    #[auto(blocks[..].is_last)]
    #[until(|block| block.is_last)]
    #[check(depth(&blocks).is_some(), "the first block is not the stream's information")]
    pub blocks: Vec<Block>,
    #[rest]
    #[args(stream_depth = depth(&blocks).unwrap_or(0))]
    pub frames: Vec<Frame>,
}

/// The bits in a sample of the whole stream.
fn depth(blocks: &[Block]) -> Option<u8> {
    match &blocks.first()?.content {
        Metadata::StreamInfo(info) => Some(info.depth_less_one.saturating_add(1)),
        _ => None,
    }
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Block {
    #[bits(1)]
    pub is_last: bool,
    #[auto]
    #[bits(7)]
    pub kind: u8,
    #[size_prefix(U24)]
    #[tag_from(kind)]
    pub content: Metadata,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u8)]
pub enum Metadata {
    #[tag(0)]
    StreamInfo(StreamInfo),
    #[tag(1)]
    Padding(#[rest] Vec<u8>),
    #[tag(2)]
    Application {
        id: [u8; 4],
        #[rest]
        data: Vec<u8>,
    },
    #[tag(3)]
    SeekTable(#[rest] Vec<SeekPoint>),
    #[tag(4)]
    #[endian(little)]
    Comments {
        #[len_prefix(u32)]
        vendor: String,
        #[len_prefix(u32)]
        #[each(len_prefix(u32))]
        comments: Vec<String>,
    },
    #[tag(6)]
    Picture(Picture),
    /// A cue sheet, or a kind that is reserved.
    #[tag(5 | 7..=126)]
    Other(u8, #[rest] Vec<u8>),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct StreamInfo {
    pub min_block_size: u16,
    pub max_block_size: u16,
    pub min_frame_size: U24,
    pub max_frame_size: U24,
    #[bits(20)]
    pub sample_rate: u32,
    #[bits(3)]
    pub channels_less_one: u8,
    #[bits(5)]
    pub depth_less_one: u8,
    #[bits(36)]
    pub samples: u64,
    pub md5: [u8; 16],
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct SeekPoint {
    pub sample: u64,
    /// From the first frame.
    pub offset: u64,
    pub samples: u16,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Picture {
    pub kind: u32,
    #[len_prefix(u32)]
    pub media_type: String,
    #[len_prefix(u32)]
    pub description: String,
    pub width: u32,
    pub height: u32,
    pub depth: u32,
    pub colours: u32,
    #[len_prefix(u32)]
    pub data: Vec<u8>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[params(stream_depth: u8)]
pub struct Frame {
    pub header: Header,
    #[count(header.channels())]
    #[each(index = i, args(size = header.block_size(), depth = header.depth(i, stream_depth)))]
    pub subframes: Vec<Subframe>,
    #[bits(align = 8)]
    #[check(padding == 0)]
    pub padding: u8,
    #[checksum(FRAME_CRC, header..=padding)]
    pub crc: u16,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Header {
    #[auto(sync = 0x7FFC)]
    #[bits(15)]
    pub sync: u16,
    #[bits(1)]
    pub has_variable_size: bool,
    #[bits(4)]
    #[check(size_code != 0)]
    pub size_code: u8,
    #[bits(4)]
    #[check(rate_code != 15)]
    pub rate_code: u8,
    #[bits(4)]
    #[check(channel_code <= 10)]
    pub channel_code: u8,
    #[bits(3)]
    #[check(depth_code != 3)]
    pub depth_code: u8,
    #[bits(1)]
    #[check(!reserved)]
    pub reserved: bool,
    /// With `number_rest`, the number of the frame or of its first sample, coded as UTF-8 is.
    #[check(!matches!(number.leading_ones(), 1 | 8))]
    pub number: u8,
    #[count(number.leading_ones().saturating_sub(1))]
    #[each(check(number_rest >> 6 == 0b10))]
    pub number_rest: Vec<u8>,
    #[when(size_code == 6)]
    pub short_size_less_one: Option<u8>,
    #[when(size_code == 7)]
    pub size_less_one: Option<u16>,
    #[when(rate_code == 12)]
    pub kilohertz: Option<u8>,
    /// In hertz, or with the code 14 in tens of them.
    #[when(rate_code >= 13)]
    pub rate: Option<u16>,
    #[checksum(CRC_8_SMBUS, sync..=rate)]
    pub crc: u8,
}

impl Header {
    /// The samples in each channel.
    pub fn block_size(&self) -> u32 {
        let stated = self.size_less_one.or(self.short_size_less_one.map(u16::from));
        match self.size_code {
            1 => 192,
            code @ 2..=5 => 144 << code,
            code @ 8..=15 => 1 << code,
            _ => u32::from(stated.unwrap_or(0)) + 1,
        }
    }

    pub fn channels(&self) -> u8 {
        if self.channel_code < 8 { self.channel_code + 1 } else { 2 }
    }

    /// The bits in a channel's samples. The difference of two channels needs one more.
    pub fn depth(&self, channel: usize, stream_depth: u8) -> u8 {
        let depths = [stream_depth, 8, 12, 0, 16, 20, 24, 32];
        let is_side = matches!((self.channel_code, channel), (8 | 10, 1) | (9, 0));
        depths[usize::from(self.depth_code % 8)].saturating_add(is_side.into())
    }
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[params(size: u32, depth: u8)]
pub struct Subframe {
    #[auto]
    #[bits(7)]
    pub kind: u8,
    /// How many low bits are zero in every sample, less one.
    #[presence_prefix(bool, bits = 1)]
    #[wire(Unary)]
    pub wasted: Option<u8>,
    #[tag_from(kind)]
    #[args(size, depth = depth - wasted.map_or(0, |wasted| wasted.saturating_add(1)))]
    pub samples: Samples,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[params(size: u32, depth: u8)]
#[tag_type(u8, bits = 7)]
pub enum Samples {
    #[tag(0)]
    Constant(#[bits(depth)] i64),
    #[tag(1)]
    Verbatim(
        #[count(size)]
        #[each(bits(depth))]
        Vec<i64>,
    ),
    #[tag(8..=12)]
    Fixed {
        #[auto]
        kind: u8,
        #[count(kind - 8)]
        #[each(bits(depth))]
        warm_up: Vec<i64>,
        #[args(size, warm_up = kind - 8)]
        residual: Residual,
    },
    #[tag(32..=63)]
    Linear {
        #[auto]
        kind: u8,
        #[count(kind - 31)]
        #[each(bits(depth))]
        warm_up: Vec<i64>,
        #[bits(4)]
        #[check(precision_less_one != 15)]
        precision_less_one: u8,
        #[bits(5)]
        shift: i8,
        #[count(kind - 31)]
        #[each(bits(precision_less_one + 1))]
        coefficients: Vec<i16>,
        #[args(size, warm_up = kind - 31)]
        residual: Residual,
    },
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[params(size: u32, warm_up: u8)]
pub struct Residual {
    #[bits(2)]
    #[check(method < 2)]
    pub method: u8,
    #[bits(4)]
    #[check(size % (1 << order) == 0, "the partitions do not divide the block")]
    pub order: u8,
    #[count(1 << order)]
    #[each(index = i, args(
        parameter_width = method + 4,
        len = (size >> order) - if i == 0 { u32::from(warm_up) } else { 0 },
    ))]
    pub partitions: Vec<Partition>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[params(parameter_width: u8, len: u32)]
pub struct Partition {
    #[bits(parameter_width)]
    pub parameter: u8,
    /// All ones in the parameter say that the residuals have no code.
    #[tag_from(parameter == (1 << parameter_width) - 1)]
    #[args(parameter, len)]
    pub residuals: Residuals,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[bit_stream]
#[params(parameter: u8, len: u32)]
#[tag_type(bool)]
pub enum Residuals {
    #[tag(false)]
    Rice(
        #[count(len)]
        #[each(bits(rice = parameter))]
        Vec<i32>,
    ),
    #[tag(true)]
    Plain {
        #[bits(5)]
        width: u8,
        #[count(len)]
        #[each(bits(width))]
        values: Vec<i32>,
    },
}

/// Adds the comment `NOTE=text`, in a new block if there is none for comments.
pub fn edit(flac: &mut Flac, text: &str) -> Result<(), &'static str> {
    let comment = format!("NOTE={text}");
    for block in &mut flac.blocks {
        if let Metadata::Comments { comments, .. } = &mut block.content {
            comments.push(comment);
            return Ok(());
        }
    }
    let content = Metadata::Comments { vendor: String::new(), comments: vec![comment] };
    flac.blocks.push(Block { is_last: false, kind: 0, content });
    Ok(())
}
