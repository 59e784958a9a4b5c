//! A table of entries, each with the offset of a string.

use super::list::{self, field, narrow, take};
use crate::Invalid;
use crate::model::Name;

/// The id and the offset.
const ENTRY_SIZE: usize = 8;

pub fn read(bytes: &[u8]) -> Result<Vec<Name>, Invalid> {
    let mut input = bytes;
    let count = u32::from_be_bytes(take(&mut input)?) as usize;
    let table = input.as_chunks::<ENTRY_SIZE>().0.get(..count).ok_or(Invalid)?;
    let mut end = 4 + size_of_val(table);
    let mut names = Vec::with_capacity(count);
    for entry in table {
        let text_at = u32::from_be_bytes(field(entry, 4));
        let mut target = bytes.get(text_at as usize..).ok_or(Invalid)?;
        let [len] = take(&mut target)?;
        let text = target.get(..len.into()).ok_or(Invalid)?;
        end = end.max(text_at as usize + 1 + text.len());
        let text = str::from_utf8(text).map_err(|_| Invalid)?.to_owned();
        names.push(Name { id: u32::from_be_bytes(field(entry, 0)), text_at, text });
    }
    (end == bytes.len()).then_some(names).ok_or(Invalid)
}

pub fn write(names: &[Name]) -> Result<Vec<u8>, Invalid> {
    let texts: usize = names.iter().map(|name| 1 + name.text.len()).sum();
    let table = names.len() * ENTRY_SIZE;
    let mut text_at = 4 + table;
    let mut out = list::write(names, table + texts, |name, out| {
        out.extend_from_slice(&name.id.to_be_bytes());
        out.extend_from_slice(&narrow::<u32>(text_at)?.to_be_bytes());
        text_at += 1 + name.text.len();
        Ok(())
    })?;
    for name in names {
        out.push(narrow(name.text.len())?);
        out.extend_from_slice(name.text.as_bytes());
    }
    Ok(out)
}
