//! Arrays, whose length is in their type.

use super::list::read_item;
use crate::{Reader, Result, Source, Writer};

#[inline]
pub fn read_array<'de, S: Source, T, const N: usize>(
    reader: &mut Reader<'de, S>,
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<[T; N]> {
    let mut items = [const { None }; N];
    for (index, slot) in items.iter_mut().enumerate() {
        *slot = Some(read_item(reader, index, &mut item)?);
    }
    Ok(items.map(|item| item.unwrap_or_else(|| unreachable!("the loop fills every slot"))))
}

#[inline]
pub fn write_array<'a, T, const N: usize>(
    items: &[T; N],
    writer: &mut Writer<'a>,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    for (index, value) in items.iter().enumerate() {
        let start = writer.position();
        item(value, writer).map_err(|error| error.in_item(index, start))?;
    }
    Ok(())
}
