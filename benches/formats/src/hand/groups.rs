//! Nested windows, written once with their sizes patched in afterwards.

use super::list::{self, narrow};
use crate::Invalid;
use crate::model::{Chunk, Group};

pub fn write(groups: &[Group]) -> Result<Vec<u8>, Invalid> {
    list::write(groups, groups.iter().map(size).sum(), |group, out| {
        out.extend_from_slice(b"GRUP\0\0\0\0");
        let start = out.len();
        for chunk in &group.chunks {
            write_chunk(chunk, out)?;
        }
        patch_size(out, start - 4, start)
    })
}

fn size(group: &Group) -> usize {
    let chunk_size = |Chunk { body, .. }: &Chunk| 18 + body.name.len() + 2 * body.samples.len();
    8 + group.chunks.iter().map(chunk_size).sum::<usize>()
}

fn write_chunk(Chunk { kind, body }: &Chunk, out: &mut Vec<u8>) -> Result<(), Invalid> {
    let start = out.len();
    out.extend_from_slice(&[0; 4]);
    out.extend_from_slice(kind);
    out.extend_from_slice(&body.id.to_be_bytes());
    out.extend_from_slice(&narrow::<u16>(body.name.len())?.to_be_bytes());
    out.extend_from_slice(body.name.as_bytes());
    out.extend(body.samples.iter().flat_map(|sample| sample.to_be_bytes()));
    patch_size(out, start, start + 8)?;
    let crc = crc32fast::hash(&out[start + 4..]);
    out.extend_from_slice(&crc.to_be_bytes());
    Ok(())
}

/// Stores at `slot` the number of bytes written since `start`.
fn patch_size(out: &mut [u8], slot: usize, start: usize) -> Result<(), Invalid> {
    let size = narrow::<u32>(out.len() - start)?;
    out[slot..slot + 4].copy_from_slice(&size.to_be_bytes());
    Ok(())
}
