//! Packs of strings, each with a table of their sizes in front.

use super::list::{self, narrow};
use crate::Invalid;

pub fn write(packs: &[Vec<String>]) -> Result<Vec<u8>, Invalid> {
    let capacity = packs.len() + packs.iter().flatten().map(|name| 2 + name.len()).sum::<usize>();
    list::write(packs, capacity, |names, out| {
        out.push(narrow(names.len())?);
        for name in names {
            out.extend_from_slice(&narrow::<u16>(name.len())?.to_be_bytes());
        }
        for name in names {
            out.extend_from_slice(name.as_bytes());
        }
        Ok(())
    })
}
