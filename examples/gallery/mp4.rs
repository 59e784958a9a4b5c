//! MP4 and QuickTime files: nested boxes, of which some hold offsets into others.

use binform::{Anchor, BinRead, BinWrite, Follow};

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(big)]
pub struct Mp4<'a> {
    /// An offset that points into a box follows that box's anchor.
    #[rest]
    pub atoms: Vec<(Anchor, Atom<'a>)>,
}

/// A box, by its older name. Its first number is its size, or says where to find that.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[untagged]
pub enum Atom<'a> {
    #[magic(0_u32)]
    ToTheEnd { body: Body<'a> },
    #[magic(1_u32)]
    Large {
        #[auto]
        kind: [u8; 4],
        #[auto]
        size: u64,
        #[size(size - 16)]
        #[tag_from(kind)]
        body: Body<'a>,
    },
    Plain {
        #[auto]
        size: u32,
        #[size(size - 4)]
        body: Body<'a>,
    },
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type([u8; 4])]
pub enum Body<'a> {
    #[tag(b"ftyp")]
    FileType {
        brand: [u8; 4],
        version: u32,
        #[rest]
        compatible: Vec<[u8; 4]>,
    },
    #[tag(b"moov")]
    Movie(#[rest] Vec<Atom<'a>>),
    #[tag(b"trak" | b"edts" | b"mdia" | b"minf" | b"stbl" | b"mvex" | b"moof" | b"traf" | b"mfra")]
    Container([u8; 4], #[rest] Vec<Atom<'a>>),
    #[tag(b"stco")]
    ChunkOffsets(Full, #[len_prefix(u32)] Vec<Follow<u32>>),
    #[tag(b"co64")]
    LargeChunkOffsets(Full, #[len_prefix(u32)] Vec<Follow<u64>>),
    #[tag(b"tfhd")]
    FragmentHeader {
        full: Full,
        track: u32,
        #[when(full.flags & 1 != 0)]
        base_offset: Option<Follow<u64>>,
        #[rest]
        defaults: Vec<u32>,
    },
    #[tag(b"tfra")]
    FragmentIndex {
        full: Full,
        track: u32,
        /// The last six bits give the widths of an entry's three numbers.
        widths: u32,
        #[len_prefix(u32)]
        #[args(version = full.version, widths)]
        entries: Vec<IndexEntry<'a>>,
    },
    #[tag(b"mdat")]
    MediaData(#[rest] &'a [u8]),
    #[tag(b"free")]
    Free(#[rest] Vec<u8>),
    #[other]
    Other([u8; 4], #[rest] &'a [u8]),
}

/// What a "full box" starts with.
#[derive(BinRead, BinWrite, Clone, Copy, Debug, PartialEq)]
pub struct Full {
    pub version: u8,
    #[bits(24)]
    pub flags: u32,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[params(version: u8, widths: u32)]
pub struct IndexEntry<'a> {
    #[tag_from(version)]
    pub fragment: Fragment,
    /// Which track fragment, run and sample.
    #[size((widths >> 4 & 3) + (widths >> 2 & 3) + (widths & 3) + 3)]
    pub numbers: &'a [u8],
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type(u8)]
pub enum Fragment {
    #[tag(0)]
    Short { time: u32, offset: Follow<u32> },
    #[tag(1)]
    Long { time: u64, offset: Follow<u64> },
}

/// Adds a `free` box that holds `text` at the end of `moov`.
pub fn edit(mp4: &mut Mp4<'_>, text: &str) -> Result<(), &'static str> {
    for (_, atom) in &mut mp4.atoms {
        let (Atom::ToTheEnd { body } | Atom::Large { body, .. } | Atom::Plain { body, .. }) = atom;
        if let Body::Movie(atoms) = body {
            atoms.push(Atom::Plain { size: 0, body: Body::Free(text.into()) });
            return Ok(());
        }
    }
    Err("the file has no moov box")
}
