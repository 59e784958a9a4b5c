//! Compression and a cipher, under sizes, checksums and offsets.

use binform::{
    Result,
    transform::{Decoded, Transform},
};

use super::{
    offsets::{Named, Reference},
    plain::Line,
    *,
};

specimens! {
    Packed<'_, Line>: Loose,
    Secret,
    Onion,
    Bundle: Seeks Loose,
    Inside: Loose,
}

/// Adds a key to each byte.
struct Shift(u8);

impl Transform for Shift {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        content.push(&Self(self.0.wrapping_neg()).encode(stored)?)
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        Ok(content.iter().map(|byte| byte.wrapping_add(self.0)).collect())
    }
}

zoo! {
    struct Packed<'a, T> {
        #[auto] size: Leb128,
        #[size(size)] #[transform(Zlib)] items: Vec<T>,
        #[size_prefix(u32)] #[transform(Shift(1))] note: Cow<'a, str> = prose().into(),
        #[checksum(Crc32, size..=note)] crc: u32,
    }

    #[endian(big)]
    struct Secret {
        key: u8,
        #[auto] count: u32,
        #[size_prefix(u32)] #[transform(Shift(key))] #[count(count)] words: Vec<u16> = bulk(),
        #[size_prefix(u8)] #[transform(Shift(key))] #[transform(Shift(3))] line: Line,
    }

    struct Onion {
        key: u8,
        #[size_prefix(u16)] #[transform(Shift(key))] layers: Vec<Onion>,
    }

    struct Asset {
        compressed: bool,
        #[auto] at: u32,
        #[auto] size: u32,
        #[checksum(Xor8, data)] sum: u8,
        #[at(at)] #[size(size)] #[transform(compressed.then_some(Zlib))] data: Vec<u8> = bulk(),
    }

    struct Bundle { #[len_prefix(u8)] assets: Vec<Asset> }

    struct Inside {
        lead: u8,
        #[size_prefix(Vlq)] #[transform(Shift(lead))] content: (Named<u8>, Reference),
    }
}
