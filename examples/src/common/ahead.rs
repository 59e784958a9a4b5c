//! Fields that take no bytes, and look at what lies ahead.

use binform::{BinRead, BinWrite, Error, ReadCodec, Reader, Result, Source, WriteCodec, Writer};

/// A codec that works a field out from the unread bytes of the window, and writes nothing.
///
/// A declaration uses it to note a quirk, such as a wrong size, where the attributes of later
/// fields can allow for it. They do so in both directions, so the quirk is written back.
pub(crate) struct Ahead<F>(pub F);

impl<'de, T, F: FnMut(&[u8]) -> Result<T>> ReadCodec<'de, T> for Ahead<F> {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<T> {
        self.0(reader.peek_rest()?)
    }
}

impl<T, F: FnMut(&[u8]) -> Result<T>> WriteCodec<T> for Ahead<F> {
    #[inline]
    fn write(&mut self, _: &T, _: &mut Writer<'_>) -> Result<()> {
        Ok(())
    }
}

const END_OF_LIST: &str = "what follows is not an item of the list";

/// Ends a list that has `#[while_valid(is_end_of_list)]`. Any other error is a real one there.
pub(crate) fn end_of_list() -> Error {
    Error::custom(END_OF_LIST)
}

pub(crate) fn is_end_of_list(error: &Error) -> bool {
    error.message() == END_OF_LIST
}

/// The end of the window. A variant of an `#[untagged]` enum that ends with it must use every byte.
#[derive(BinWrite, Clone, Copy, Debug, PartialEq)]
pub struct End;

impl<'de> BinRead<'de> for End {
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        reader.expect_end().map(|()| Self)
    }
}
