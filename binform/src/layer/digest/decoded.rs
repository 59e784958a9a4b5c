//! The content of a transform, for a checksum that is `decoded`.

use alloc::vec::Vec;
use core::cell::{Ref, RefCell};

use crate::{
    Error, Reader, Result, Source, Writer,
    transform::{Decoded, Transform},
};

/// Holds the content of one field until its checksum is computed.
#[derive(Default)]
pub struct Plaintext(RefCell<Option<Vec<u8>>>);

impl Plaintext {
    /// The innermost transform ends first, so the first offer stands.
    pub(crate) fn offer(&self, content: Vec<u8>) {
        self.0.borrow_mut().get_or_insert(content);
    }

    pub fn bytes(&self) -> Ref<'_, [u8]> {
        Ref::map(self.0.borrow(), |content| content.as_deref().unwrap_or_default())
    }
}

/// Reads a field's transforms. If none of them changes anything, the stored bytes are the content.
#[inline]
pub fn read_decoded<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    plaintext: &Plaintext,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    let value = body(reader)?;
    if plaintext.0.borrow().is_none() {
        plaintext.offer(reader.copy(start..reader.position())?);
    }
    Ok(value)
}

/// Writes a field's transforms, and decodes the result, which may be the bytes of a `Kept`.
pub fn write_decoded<'a>(
    writer: &mut Writer<'a>,
    plaintext: &Plaintext,
    transforms: &[&dyn Transform],
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let start = writer.position();
    body(writer)?;
    let end = writer.position();
    let Some(stored) = writer.output.written(start, end) else { return Ok(()) };
    let mut content: Option<Vec<u8>> = None;
    for transform in transforms.iter().filter(|transform| !transform.is_identity()) {
        let mut decoded = Decoded::with_limit(u64::MAX);
        let outcome = transform.decode(content.as_deref().unwrap_or(stored), &mut decoded);
        outcome.map_err(Error::blame_transform)?;
        content = Some(decoded.into_bytes());
    }
    plaintext.0.replace(Some(content.unwrap_or_else(|| stored.to_vec())));
    Ok(())
}

/// Lets transforms of different types stand in one list.
#[inline]
pub fn as_transform(transform: &impl Transform) -> &dyn Transform {
    transform
}
