//! What the hand-written formats share: a count and its items.

use crate::Invalid;

/// Splits `N` bytes off the front of `input`.
#[inline]
pub fn take<const N: usize>(input: &mut &[u8]) -> Result<[u8; N], Invalid> {
    let (head, rest) = input.split_first_chunk().ok_or(Invalid)?;
    *input = rest;
    Ok(*head)
}

/// The `N` bytes at `offset` in a fixed-size item; the bounds check folds away.
#[inline]
pub fn field<const N: usize>(item: &[u8], offset: usize) -> [u8; N] {
    std::array::from_fn(|index| item[offset + index])
}

/// A length as the integer type that stores it.
#[inline]
pub fn narrow<T: TryFrom<usize>>(len: usize) -> Result<T, Invalid> {
    T::try_from(len).map_err(|_| Invalid)
}

/// The items of a list of `N`-byte items, checked against its count.
#[inline]
pub fn fixed_items<const N: usize>(
    mut bytes: &[u8],
    decode_count: impl Fn([u8; 4]) -> u32,
) -> Result<&[[u8; N]], Invalid> {
    let count = decode_count(take(&mut bytes)?);
    match bytes.as_chunks() {
        (items, []) if items.len() == count as usize => Ok(items),
        _ => Err(Invalid),
    }
}

/// Reads a list whose items differ in length.
#[inline]
pub fn read<'a, T>(
    mut bytes: &'a [u8],
    read_item: impl Fn(&mut &'a [u8]) -> Result<T, Invalid>,
) -> Result<Vec<T>, Invalid> {
    let count = u32::from_be_bytes(take(&mut bytes)?) as usize;
    let mut items = Vec::with_capacity(count.min(bytes.len()));
    for _ in 0..count {
        items.push(read_item(&mut bytes)?);
    }
    bytes.is_empty().then_some(items).ok_or(Invalid)
}

/// Writes a list whose items take at most `capacity` bytes in all.
#[inline]
pub fn write<T>(
    items: &[T],
    capacity: usize,
    mut write_item: impl FnMut(&T, &mut Vec<u8>) -> Result<(), Invalid>,
) -> Result<Vec<u8>, Invalid> {
    let mut out = Vec::with_capacity(4 + capacity);
    out.extend_from_slice(&narrow::<u32>(items.len())?.to_be_bytes());
    for item in items {
        write_item(item, &mut out)?;
    }
    Ok(out)
}

/// Writes a list of `N`-byte items, each encoded in place.
#[inline]
pub fn write_fixed<T, const N: usize>(
    items: &[T],
    encode: impl Fn(&T, &mut [u8; N]) -> Result<(), Invalid>,
) -> Result<Vec<u8>, Invalid> {
    let mut out = vec![0; 4 + items.len() * N];
    out[..4].copy_from_slice(&narrow::<u32>(items.len())?.to_be_bytes());
    for (item, bytes) in items.iter().zip(out[4..].as_chunks_mut().0) {
        encode(item, bytes)?;
    }
    Ok(out)
}
