//! Uncompressed Windows bitmaps, with a header of 40 bytes or more.

use binform::{BinRead, BinWrite, Kept};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(little)]
pub struct Bmp {
    #[auto(file.pixels_at)]
    #[auto(file.size = stored_offset(trailing))]
    pub file: FileHeader,
    #[auto(info.height = rows.len() as i32 * if info.height < 0 { -1 } else { 1 })]
    #[auto(info.image_size)]
    #[auto(info.colours = match palette.len() == palette_len(info.colours, info.bits_per_pixel) {
        true => info.colours,
        false => palette.len() as u32,
    })]
    pub info: InfoHeader,
    /// Red, green and blue. A longer header has them in its extension.
    #[when(info.compression == Compression::BitFields && info.extension.is_empty())]
    pub masks: Option<[u32; 3]>,
    /// Blue, green, red and a spare byte.
    #[count(palette_len(info.colours, info.bits_per_pixel))]
    pub palette: Vec<[u8; 4]>,
    #[count(file.pixels_at - stored_offset(gap))]
    pub gap: Vec<u8>,
    /// From the bottom up, or from the top down if the height is negative.
    #[count(info.height.unsigned_abs())]
    #[args(len = (info.width as u64 * info.bits_per_pixel as u64).div_ceil(8))]
    pub rows: Vec<Kept<Row>>,
    /// What the image's size counts beyond the rows.
    #[when(info.image_size != 0)]
    #[count(info.image_size - stored_size(rows))]
    pub slack: Option<Vec<u8>>,
    #[rest]
    pub trailing: Vec<u8>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[magic(b"BM")]
pub struct FileHeader {
    pub size: u32,
    pub reserved: [u16; 2],
    pub pixels_at: u32,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct InfoHeader {
    #[auto]
    #[check(size >= 40, "headers of under 40 bytes are not supported")]
    pub size: u32,
    #[check(width > 0, "the width is not positive")]
    pub width: i32,
    pub height: i32,
    pub planes: u16,
    #[check(matches!(bits_per_pixel, 1 | 2 | 4 | 8 | 16 | 24 | 32), "there is no such depth")]
    pub bits_per_pixel: u16,
    pub compression: Compression,
    /// May be 0.
    pub image_size: u32,
    pub pixels_per_metre: [i32; 2],
    /// 0 stands for as many as a pixel can tell apart.
    pub colours: u32,
    pub important_colours: u32,
    /// The masks and colour space of versions 4 and 5.
    #[size(size - 40)]
    pub extension: Vec<u8>,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
pub enum Compression {
    None = 0,
    BitFields = 3,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(len: u64)]
pub struct Row {
    #[count(len)]
    #[pad_after(len.next_multiple_of(4) - len)]
    pub pixels: Vec<u8>,
}

fn palette_len(colours: u32, bits_per_pixel: u16) -> usize {
    if colours == 0 && bits_per_pixel <= 8 { 1 << bits_per_pixel } else { colours as usize }
}

/// Adds a row of zeros after the last in the file.
pub fn edit(bmp: &mut Bmp, _text: &str) -> Result<(), &'static str> {
    let last = bmp.rows.last().ok_or("the image has no rows")?;
    bmp.rows.push(Row { pixels: vec![0; last.pixels.len()] }.into());
    Ok(())
}
