//! The IHDR chunk.

use binform::{BinRead, BinWrite};

const MAX_SIDE: u32 = (1 << 31) - 1;

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[endian(big)]
pub struct Header {
    #[check(matches!(width, 1..=MAX_SIDE), "the width is 0, or above 2^31 - 1")]
    pub width: u32,
    #[check(matches!(height, 1..=MAX_SIDE), "the height is 0, or above 2^31 - 1")]
    pub height: u32,
    #[check(matches!(bit_depth, 1 | 2 | 4 | 8 | 16), "the bit depth is not 1, 2, 4, 8 or 16")]
    pub bit_depth: u8,
    #[check(colour_type.allows(bit_depth), "this colour type does not allow the bit depth")]
    pub colour_type: ColourType,
    #[check(compression_method == 0, "only compression method 0 is defined")]
    pub compression_method: u8,
    #[check(filter_method == 0, "only filter method 0 is defined")]
    pub filter_method: u8,
    pub interlaced: bool,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[repr(u8)]
pub enum ColourType {
    Greyscale = 0,
    Truecolour = 2,
    Indexed = 3,
    GreyscaleWithAlpha = 4,
    TruecolourWithAlpha = 6,
}

impl ColourType {
    fn allows(self, bit_depth: u8) -> bool {
        match self {
            Self::Greyscale => true,
            Self::Indexed => bit_depth <= 8,
            _ => bit_depth >= 8,
        }
    }
}
