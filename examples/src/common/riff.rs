//! The Resource Interchange File Format, which holds WAV audio and may wrap a MIDI file.

use binform::{BinRead, BinWrite, Endian, Reader, Result};

use super::{
    Ahead, Plural,
    chunk::{Candidate, wrong_size},
    end_of_list, is_end_of_list,
};

/// The size that RF64 gives where the true one is in the `ds64` chunk.
const SEE_DS64: u32 = u32::MAX;

/// A RIFF file whose chunks hold a `B`, which is an enum tagged by the chunk's id.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(kind)]
pub struct Riff<'a, B> {
    pub kind: Kind,
    /// By how much `size` overstates the rest of the file. Zero writes a true size.
    #[with(Ahead(|ahead: &[u8]| file_excess(ahead, kind.into())))]
    pub excess: i64,
    #[auto]
    pub size: u32,
    #[size(size - excess)]
    #[args(order = kind.into())]
    pub form: Form<'a, B>,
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

impl From<Kind> for Endian {
    fn from(kind: Kind) -> Self {
        if kind == Kind::Rifx { Self::Big } else { Self::Little }
    }
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(order: Endian)]
pub struct Form<'a, B> {
    pub form_type: [u8; 4],
    /// What the `ds64` chunk says, if the first chunk is one.
    #[with(Ahead(find_ds64))]
    pub large_sizes: Option<LargeSizes>,
    #[while_valid(is_end_of_list)]
    #[args(order = order, large_sizes = large_sizes)]
    pub chunks: Vec<Chunk<B>>,
    /// Bytes after the last chunk.
    #[rest]
    pub trailing: &'a [u8],
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(order: Endian, large_sizes: Option<LargeSizes>)]
pub struct Chunk<B> {
    /// By how much `size` overstates the body. Zero writes a true size.
    #[with(Ahead(|ahead: &[u8]| chunk_excess(ahead, order, large_sizes)))]
    pub excess: i64,
    #[auto]
    pub id: [u8; 4],
    #[auto]
    pub size: u32,
    #[size(size - excess)]
    #[tag_from(id)]
    pub body: B,
    #[with(Ahead(|ahead: &[u8]| Ok(is_odd(size, excess) && ends_chunk(ahead, order))))]
    pub lacks_pad: bool,
    /// Brings the next chunk to an even offset.
    #[when(is_odd(size, excess) && !lacks_pad, default = 0)]
    pub pad: u8,
}

/// The start of a `ds64` chunk.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
pub struct LargeSizes {
    pub riff_size: u64,
    pub data_size: u64,
    pub sample_count: u64,
}

impl<B> Chunk<B> {
    /// The length of the body, as it was read.
    pub fn body_len(&self) -> u64 {
        u64::from(self.size).saturating_add_signed(-self.excess)
    }
}

impl<B> Riff<'_, B> {
    pub fn bodies(&self) -> impl Iterator<Item = &B> {
        self.form.chunks.iter().map(|chunk| &chunk.body)
    }

    /// What is sloppy about the sizes and padding.
    pub fn layout_warnings(&self) -> Vec<String> {
        let Form { large_sizes, chunks, trailing, .. } = &self.form;
        let mut warnings = Vec::new();
        let len = u64::from(self.size).saturating_add_signed(-self.excess);
        let size = true_size(self.size, large_sizes.map(|sizes| sizes.riff_size));
        if size != len && size != len.saturating_sub(trailing.len() as u64) {
            warnings
                .push(format!("the RIFF header gives a size of {size}, but {len} bytes follow"));
        }
        for (index, chunk) in chunks.iter().enumerate() {
            let name = format!("chunks[{index}] ({})", chunk.id.escape_ascii());
            let large_size = large_sizes.map(|sizes| sizes.data_size);
            if true_size(chunk.size, large_size) != chunk.body_len() {
                warnings.extend(wrong_size(&name, chunk.size, chunk.excess));
            } else if chunk.lacks_pad {
                warnings.push(format!("{name} has an odd size and no pad byte"));
            }
        }
        if !trailing.is_empty() {
            warnings.push(format!("{} after the last chunk", Plural(trailing.len(), "stray byte")));
        }
        warnings
    }
}

fn true_size(size: u32, large_size: Option<u64>) -> u64 {
    large_size.filter(|_| size == SEE_DS64).unwrap_or(size.into())
}

fn is_odd(size: u32, excess: i64) -> bool {
    (i64::from(size) ^ excess) & 1 == 1
}

/// The file's size is wrong too often to go by, so the form is taken to fill the file.
fn file_excess(ahead: &[u8], order: Endian) -> Result<i64> {
    let Some((size, rest)) = ahead.split_at_checked(4) else { return Ok(0) };
    Ok(i64::from(Reader::new(size).read_endian::<u32>(order)?) - rest.len() as i64)
}

fn find_ds64(ahead: &[u8]) -> Result<Option<LargeSizes>> {
    let ds64 = Candidate::at(ahead, Endian::Little).filter(|chunk| &chunk.id == b"ds64");
    Ok(ds64.and_then(|chunk| Some(LargeSizes::from_prefix(chunk.split()?.0).ok()?.0)))
}

/// Only `data` may have a wrong size. A writer that cannot seek leaves zero or a huge number there,
/// and the data then runs to the end of the file.
fn chunk_excess(ahead: &[u8], order: Endian, large_sizes: Option<LargeSizes>) -> Result<i64> {
    let chunk = chunk_at(ahead, order).ok_or_else(end_of_list)?;
    if &chunk.id != b"data" {
        return Ok(0);
    }
    let len = match true_size(chunk.size, large_sizes.map(|sizes| sizes.data_size)) {
        0 if !ends_chunk(chunk.rest, order) => chunk.rest.len(),
        size => size.min(chunk.rest.len() as u64) as usize,
    };
    Ok(chunk.excess_over(len))
}

fn chunk_at(bytes: &[u8], order: Endian) -> Option<Candidate<'_>> {
    Candidate::at(bytes, order).filter(|chunk| &chunk.id == b"data" || chunk.split().is_some())
}

/// Whether the file ends here or another chunk begins.
fn ends_chunk(ahead: &[u8], order: Endian) -> bool {
    ahead.is_empty() || chunk_at(ahead, order).is_some()
}
