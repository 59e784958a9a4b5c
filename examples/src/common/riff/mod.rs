//! The Resource Interchange File Format, which holds WAV audio and may wrap a MIDI file.

mod recovery;
mod warnings;

use binform::{BinRead, BinWrite, Endian, Lazy};
pub use recovery::{Pad, WholeFile};

use super::Size;

/// A RIFF file whose chunks hold a `B`, which is an enum tagged by the chunk's id.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(kind)]
pub struct Riff<B> {
    pub kind: Kind,
    #[auto]
    pub size: Size<WholeFile>,
    #[size(size)]
    #[args(order = kind.into())]
    pub form: Form<B>,
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
#[tag_type([u8; 4])]
pub enum Kind {
    #[tag(b"RIFF")]
    Riff,
    /// RIFF in big-endian order.
    #[tag(b"RIFX")]
    Rifx,
    /// RIFF with 64-bit sizes in a `ds64` chunk (EBU Tech 3306).
    #[tag(b"RF64")]
    Rf64,
    /// RF64 under the name that ITU-R BS.2088 gives it.
    #[tag(b"BW64")]
    Bw64,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(order: Endian)]
pub struct Form<B> {
    pub form_type: [u8; 4],
    #[when(ahead = |ahead| recovery::is_ds64(ahead, order))]
    #[magic(b"ds64")]
    #[size_prefix(u32)]
    pub ds64: Option<LargeSizes>,
    #[while_valid(ahead = |ahead| recovery::is_chunk(ahead, order))]
    #[args(order, large_data_size = ds64.as_ref().map(|sizes| sizes.data_size))]
    pub chunks: Vec<Chunk<B>>,
    /// Bytes after the last chunk.
    #[rest]
    pub trailing: Lazy<Vec<u8>>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(order: Endian, large_data_size: Option<u64>)]
pub struct Chunk<B> {
    #[auto]
    pub id: [u8; 4],
    #[auto]
    #[with(recovery::chunk_size(id, order, large_data_size))]
    pub size: Size,
    #[size(size)]
    #[tag_from(id)]
    pub body: B,
    /// Brings the next chunk to an even offset.
    #[when(size.get() % 2 == 1, default = Pad::ZERO)]
    #[args(order)]
    pub pad: Pad,
}

/// The `ds64` chunk, whose sizes are kept as they were read.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct LargeSizes {
    pub riff_size: u64,
    pub data_size: u64,
    pub sample_count: u64,
    /// The sizes of any other chunks above 4 GiB.
    #[rest]
    pub table: Vec<u8>,
}

impl From<Kind> for Endian {
    fn from(kind: Kind) -> Self {
        if kind == Kind::Rifx { Self::Big } else { Self::Little }
    }
}

impl<B> Riff<B> {
    pub fn bodies(&self) -> impl Iterator<Item = &B> {
        self.form.chunks.iter().map(|chunk| &chunk.body)
    }
}

impl LargeSizes {
    const FIXED_LEN: u64 = 24;

    /// The size of the chunk's body.
    pub fn size(&self) -> u64 {
        Self::FIXED_LEN + self.table.len() as u64
    }
}
