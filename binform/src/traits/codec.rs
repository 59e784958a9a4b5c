//! The traits behind `#[with]`.

use crate::{Reader, Result, Source, Writer};

/// A value that reads a `T` for `#[with(codec)]`.
///
/// The attribute's expression is evaluated once for the field, also under `#[each]`, so a codec can
/// carry state from one item to the next.
///
/// ```
/// use binform::{BinRead, BinWrite, ReadCodec, Reader, Result, Source, WriteCodec, Writer};
///
/// /// Stores each number as its difference from the one before.
/// struct Delta(u8);
///
/// impl<'de> ReadCodec<'de, u8> for Delta {
///     fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<u8> {
///         self.0 = self.0.wrapping_add(reader.read()?);
///         Ok(self.0)
///     }
/// }
///
/// impl WriteCodec<u8> for Delta {
///     fn write(&mut self, value: &u8, writer: &mut Writer<'_>) -> Result<()> {
///         writer.write(&value.wrapping_sub(std::mem::replace(&mut self.0, *value)))
///     }
/// }
///
/// #[derive(BinRead, BinWrite)]
/// struct Samples(#[rest] #[each(with(Delta(0)))] Vec<u8>);
///
/// assert_eq!(Samples(vec![10, 12, 15]).to_bytes()?, [10, 2, 3]);
/// assert_eq!(Samples::from_bytes(&[10, 2, 3])?.0, [10, 12, 15]);
/// # Ok::<(), binform::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a codec that reads `{T}`",
    note = "implement `binform::ReadCodec<'de, {T}>` for it; for the items of a list, write \
        `#[each(with(...))]`"
)]
pub trait ReadCodec<'de, T> {
    /// Reads one value. The reader has the field's byte order.
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<T>;
}

/// A value that writes a `T` for `#[with(codec)]`. See [`ReadCodec`] for an example.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a codec that writes `{T}`",
    note = "implement `binform::WriteCodec<{T}>` for it; for the items of a list, write \
        `#[each(with(...))]`"
)]
pub trait WriteCodec<T: ?Sized> {
    /// Writes one value. The writer has the field's byte order.
    fn write(&mut self, value: &T, writer: &mut Writer<'_>) -> Result<()>;
}
