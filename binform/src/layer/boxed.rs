//! Reading into a `Box`.

use crate::{Reader, Result, Source};

/// Reads the inside of a `Box`, through which a type can contain itself.
#[inline]
pub fn read_nested<'de, S: Source, T, B: From<T>>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<B> {
    reader.nested(body).map(B::from)
}
