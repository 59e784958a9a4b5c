//! Arrays of `u32`; the caller's conversion sets the byte order.

use std::iter;

use super::list::{self, narrow};
use crate::Invalid;

pub fn read(bytes: &[u8], decode: impl Fn([u8; 4]) -> u32) -> Result<Vec<u32>, Invalid> {
    let items = list::fixed_items(bytes, &decode)?;
    Ok(items.iter().map(|&item| decode(item)).collect())
}

pub fn write(numbers: &[u32], encode: impl Fn(u32) -> [u8; 4]) -> Result<Vec<u8>, Invalid> {
    let words = iter::once(narrow(numbers.len())?).chain(numbers.iter().copied());
    Ok(words.map(encode).collect::<Vec<_>>().into_flattened())
}
