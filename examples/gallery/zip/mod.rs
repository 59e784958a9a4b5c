//! ZIP (PKWARE's APPNOTE), on one disk.
//!
//! `Zip::from_path` reads the directory alone. An entry's header and content stay in the file until
//! they are loaded, and are copied from there if they are not changed.

mod entry;
mod local;

use binform::{BinRead, BinWrite, Error, Layout, Result};
pub use entry::{Entry, Extra, Extras, Summary, Wide, Widths};
pub use local::{Coding, Content, Descriptor, Local, Sums};

/// In place of a number, these say that a ZIP64 record has it.
const WIDE_16: u16 = u16::MAX;
const WIDE_32: u32 = u32::MAX;

/// The flag of a name in UTF-8.
const UTF8: u16 = 1 << 11;

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[endian(little)]
pub struct Zip {
    /// Keeps what lies between the entries, such as a program that unpacks them.
    #[layout]
    pub layout: Layout,
    #[auto(trailer.count = narrow(trailer.count, count, is_zip64))]
    #[auto(trailer.disk_count = narrow(trailer.disk_count, count, is_zip64))]
    #[auto(trailer.size = narrow(trailer.size, size, is_zip64))]
    #[auto(trailer.offset = narrow(trailer.offset, offset, is_zip64))]
    #[at(22..=65_557, from = end)]
    #[check(trailer.disks == [0, 0] || trailer.disks == [WIDE_16; 2], "it spans several disks")]
    pub trailer: Trailer,
    /// Whether the bytes before the trailer start as a locator does. Set it for more than 65,535
    /// entries, or for a directory beyond 4 GiB.
    #[when(stored_offset(trailer) >= 20, default = false)]
    #[at(stored_offset(trailer) - 20, view)]
    #[wire([u8; 4], read = |bytes| bytes == *b"PK\x06\x07", write = |_| [0; 4])]
    pub is_zip64: bool,
    #[auto(locator.offset)]
    #[when(is_zip64, default = Locator::default())]
    #[at(stored_offset(trailer) - 20, last)]
    pub locator: Locator,
    #[auto(wide.count = count, wide.disk_count = count, wide.size = size, wide.offset = offset)]
    #[when(is_zip64, default = Trailer64::default())]
    #[at(locator.offset, last)]
    #[magic(b"PK\x06\x06")]
    #[size_prefix(u64)]
    pub wide: Trailer64,
    #[auto]
    #[skip(if is_zip64 { wide.count } else { trailer.count.into() })]
    pub count: u64,
    #[auto]
    #[skip(if is_zip64 { wide.size } else { trailer.size.into() })]
    pub size: u64,
    #[auto]
    #[skip(if is_zip64 { wide.offset } else { trailer.offset.into() })]
    pub offset: u64,
    #[at(offset, last)]
    #[size(size)]
    #[count(count)]
    pub entries: Vec<Entry>,
}

/// What a narrow field that `held` something stores for `value`. A wide one may have taken over.
fn narrow<T: Copy + Into<u64>>(held: T, value: u64, has_wide: bool) -> u64 {
    let most = u64::MAX >> (64 - 8 * size_of::<T>());
    if has_wide && (held.into() == most || value > most) { most } else { value }
}

/// The end of the central directory.
#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
#[magic(b"PK\x05\x06")]
pub struct Trailer {
    pub disks: [u16; 2],
    pub disk_count: u16,
    pub count: u16,
    pub size: u32,
    pub offset: u32,
    #[len_prefix(u16)]
    pub comment: Vec<u8>,
}

#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
#[magic(b"PK\x06\x07")]
pub struct Locator {
    pub disk: u32,
    pub offset: u64,
    pub disk_total: u32,
}

impl Default for Locator {
    fn default() -> Self {
        Self { disk: 0, offset: 0, disk_total: 1 }
    }
}

#[derive(BinRead, BinWrite, Clone, Debug, Default, PartialEq)]
pub struct Trailer64 {
    pub made_by: u16,
    pub needs: u16,
    pub disks: [u32; 2],
    pub disk_count: u64,
    pub count: u64,
    pub size: u64,
    pub offset: u64,
    #[rest]
    pub extension: Vec<u8>,
}

/// An archive whose every entry has been unpacked once, as by `unzip -t`.
#[derive(BinRead, BinWrite, Clone, Debug, PartialEq)]
pub struct Tested {
    pub zip: Zip,
    #[skip(test(&zip)?)]
    pub entries: (),
}

fn test(zip: &Zip) -> Result<()> {
    let mut entries: Vec<&Entry> = zip.entries.iter().collect();
    entries.sort_by_key(|entry| entry.offset);
    let mut free = 0;
    for entry in entries {
        // A small file could otherwise have us unpack the same bytes many times.
        if entry.offset < free {
            return Err(Error::custom(format_args!("two overlap at {:#x}", entry.offset)));
        }
        entry.local.load()?.content.clone().into_inner()?;
        free = entry.offset + entry.local.stored_len().unwrap_or(0);
    }
    if free > zip.offset {
        Err(Error::custom("the last reaches into the directory"))
    } else {
        Ok(())
    }
}

/// Appends `text` to the first entry's name and content.
pub fn edit(Tested { zip, .. }: &mut Tested, text: &str) -> Result<()> {
    let entry = zip.entries.first_mut().ok_or_else(|| Error::custom("there is no entry"))?;
    if Coding::of(entry.method, entry.flags) == Coding::Opaque {
        return Err(Error::custom("the first entry is encrypted, or neither stored nor deflated"));
    }
    entry.name.extend(text.bytes());
    if !text.is_ascii() && str::from_utf8(&entry.name).is_ok() {
        entry.flags |= UTF8;
    }
    entry.local.load_mut()?.content.load_mut()?.0.extend(text.bytes());
    Ok(())
}
