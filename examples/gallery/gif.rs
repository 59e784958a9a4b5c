//! GIF, versions 87a and 89a. The LZW data stays bytes.

use binform::{
    BinRead, BinWrite, Kept,
    transform::{Decoded, SelfEnding, Stored, Transform},
};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[magic(b"GIF")]
#[endian(little)]
pub struct Gif {
    #[check(matches!(&version, b"87a" | b"89a"), "the version is neither 87a nor 89a")]
    pub version: [u8; 3],
    pub screen: Screen,
    #[until(|block| matches!(block, Block::Trailer))]
    pub blocks: Vec<Block>,
    #[rest]
    pub trailing: Vec<u8>,
}

/// Red, green and blue.
pub type Colour = [u8; 3];

/// A palette has 2, 4, 8 and so on up to 256 colours, for which 0 to 7 stand.
fn size_code(palette: &[Colour]) -> u8 {
    (palette.len() / 2).checked_ilog2().unwrap_or(0) as u8
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Screen {
    pub width: u16,
    pub height: u16,
    #[bits(1)]
    #[auto]
    pub has_palette: bool,
    #[bits(3)]
    pub colour_resolution: u8,
    #[bits(1)]
    pub sorted: bool,
    #[bits(3)]
    #[auto(palette_size = palette.as_deref().map_or(palette_size, size_code))]
    pub palette_size: u8,
    pub background: u8,
    pub aspect_ratio: u8,
    #[when(has_palette)]
    #[count(2 << palette_size)]
    pub palette: Option<Vec<Colour>>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u8)]
pub enum Block {
    #[tag(0x21)]
    Extension(Extension),
    #[tag(0x2C)]
    Image(Image),
    #[tag(0x3B)]
    Trailer,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Image {
    pub left: u16,
    pub top: u16,
    pub width: u16,
    pub height: u16,
    #[bits(1)]
    #[auto]
    pub has_palette: bool,
    #[bits(1)]
    pub interlaced: bool,
    #[bits(1)]
    pub sorted: bool,
    #[bits(2)]
    pub reserved: u8,
    #[bits(3)]
    #[auto(palette_size = palette.as_deref().map_or(palette_size, size_code))]
    pub palette_size: u8,
    #[when(has_palette)]
    #[count(2 << palette_size)]
    pub palette: Option<Vec<Colour>>,
    pub minimum_code_size: u8,
    #[transform(SubBlocks)]
    pub data: Kept<Vec<u8>>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u8)]
pub enum Extension {
    #[tag(0xF9)]
    GraphicControl(#[transform(SubBlocks)] Kept<GraphicControl>),
    #[tag(0xFE)]
    Comment(#[transform(SubBlocks)] Kept<Vec<u8>>),
    #[tag(0xFF)]
    Application {
        /// Eight bytes of name and three of authentication code, such as `NETSCAPE2.0`.
        #[len_prefix(u8)]
        identifier: Vec<u8>,
        #[transform(SubBlocks)]
        data: Kept<Vec<u8>>,
    },
    #[other]
    Other(u8, #[transform(SubBlocks)] Kept<Vec<u8>>),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct GraphicControl {
    #[bits(3)]
    pub reserved: u8,
    #[bits(3)]
    pub disposal: u8,
    #[bits(1)]
    pub waits_for_input: bool,
    #[bits(1)]
    pub has_transparency: bool,
    /// In hundredths of a second.
    pub delay: u16,
    pub transparent_colour: u8,
}

/// Bytes in pieces of up to 255, each behind its length. An empty piece ends them.
pub struct SubBlocks;

impl SelfEnding for SubBlocks {
    fn decode_from(&self, stored: &mut Stored<'_>, content: &mut Decoded) -> binform::Result<()> {
        while let len @ 1.. = stored.byte()? {
            content.push(stored.take(len.into())?)?;
        }
        Ok(())
    }
}

impl Transform for SubBlocks {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> binform::Result<()> {
        self.decode_whole(stored, content)
    }

    fn encode(&self, content: &[u8]) -> binform::Result<Vec<u8>> {
        let mut stored = Vec::new();
        for piece in content.chunks(255).chain([&[][..]]) {
            stored.push(piece.len() as u8);
            stored.extend(piece);
        }
        Ok(stored)
    }
}

/// Inserts `text` as a comment before the first image, and before the control block that it has.
pub fn edit(gif: &mut Gif, text: &str) -> Result<(), &'static str> {
    let starts_image = |block: &Block| {
        matches!(block, Block::Image(_) | Block::Extension(Extension::GraphicControl(_)))
    };
    let first = gif.blocks.iter().position(starts_image).ok_or("there is no image")?;
    let comment = Extension::Comment(Vec::from(text).into());
    gif.blocks.insert(first, Block::Extension(comment));
    Ok(())
}
