//! tar archives: ustar, GNU and the older V7. Long names and pax records are entries of their own.

use std::borrow::Cow;

use binform::{
    BinRead, BinWrite, Kept,
    checksum::Sum32,
    digits::{self, Octal, TarChecksum},
};

const BLOCK: usize = 512;

type Number<const N: usize> = Octal<N, digits::Tar>;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Tar<'a> {
    #[until(|entry| matches!(entry, Entry::End))]
    pub entries: Vec<Entry<'a>>,
    /// Fills the last record of a tape.
    #[rest]
    pub trailing: &'a [u8],
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[untagged]
pub enum Entry<'a> {
    #[magic(&[0; 2 * BLOCK])]
    End,
    /// Kept, for what may lie behind the end of a name and in padding.
    Member(Box<Kept<Member<'a>, Cow<'a, [u8]>>>),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Member<'a> {
    #[auto(header.size)]
    pub header: Header<'a>,
    #[size(header.size)]
    #[align_after(BLOCK)]
    pub content: Cow<'a, [u8]>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Header<'a> {
    #[size(100)]
    #[nul_terminated]
    pub name: Cow<'a, [u8]>,
    pub mode: Number<8>,
    pub user: Number<8>,
    pub group: Number<8>,
    pub size: Number<12>,
    pub modified: Number<12>,
    #[checksum(Sum32, name..=dialect, blank = b' ')]
    pub checksum: Octal<8, TarChecksum>,
    /// `0` or NUL for a file, `5` for a folder, `L` for the next entry's long name, and so on.
    pub kind: u8,
    #[size(100)]
    #[nul_terminated]
    pub link: Cow<'a, [u8]>,
    pub dialect: Dialect<'a>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[tag_type([u8; 8])]
pub enum Dialect<'a> {
    #[tag(b"ustar\x0000")]
    Ustar {
        owner: Owner<'a>,
        device: [Number<8>; 2],
        /// The folders in front of the name.
        #[size(155)]
        #[nul_terminated]
        prefix: Cow<'a, [u8]>,
        unused: [u8; 12],
    },
    #[tag(b"ustar  \0")]
    Gnu {
        owner: Owner<'a>,
        device: [Number<8>; 2],
        accessed: Number<12>,
        changed: Number<12>,
        /// For sparse files and archives of several volumes.
        extensions: &'a [u8; 143],
    },
    #[other]
    V7([u8; 8], &'a [u8; 247]),
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Owner<'a> {
    #[size(32)]
    #[nul_terminated]
    pub user: Cow<'a, [u8]>,
    #[size(32)]
    #[nul_terminated]
    pub group: Cow<'a, [u8]>,
}

/// Appends `text` to the first file.
pub fn edit(tar: &mut Tar<'_>, text: &str) -> Result<(), &'static str> {
    for entry in &mut tar.entries {
        if let Entry::Member(member) = entry
            && matches!(member.header.kind, b'0' | b'7' | 0)
            && !member.header.name.ends_with(b"/")
        {
            member.content.to_mut().extend(text.bytes());
            return Ok(());
        }
    }
    Err("the archive holds no file")
}
