//! What the entry points of [`BinWrite`] run.

use core::any::type_name;

use crate::{BinWrite, Endian, Result, Writer, base::num::Num};

/// The one value of an entry point, behind a pointer so that the entry points are compiled once.
#[derive(Clone, Copy)]
pub(crate) struct Top<'v> {
    value: &'v dyn Erased,
    type_name: &'static str,
}

/// Being a type of this module, it has its code optimised beside the caller's, on another thread.
pub(crate) struct Held<'v, T: ?Sized>(pub(crate) &'v T);

trait Erased {
    fn write(&self, writer: &mut Writer<'_>, endian: Endian) -> Result<()>;

    #[cfg(feature = "alloc")]
    fn hint(&self) -> usize;
}

impl<T: BinWrite + ?Sized> Erased for Held<'_, T> {
    fn write(&self, writer: &mut Writer<'_>, endian: Endian) -> Result<()> {
        self.0.__write(writer, endian)
    }

    #[cfg(feature = "alloc")]
    fn hint(&self) -> usize {
        self.0.__size_hint(super::write::HINT_DEPTH)
    }
}

impl<'v> Top<'v> {
    #[inline]
    pub(crate) fn new<T: BinWrite + ?Sized>(value: &'v Held<'_, T>) -> Self {
        Self { value, type_name: type_name::<T>() }
    }

    /// Writes it in the writer's byte order, and completes an error.
    pub(crate) fn write(self, writer: &mut Writer<'_>) -> Result<()> {
        let endian = writer.endian;
        let written = writer.top_level(&mut |writer| self.value.write(writer, endian));
        written.map_err(|error| error.in_value(self.type_name, 0))
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn into_bytes(self) -> Result<alloc::vec::Vec<u8>> {
        let mut writer = Writer::with_capacity(self.value.hint());
        self.write(&mut writer)?;
        writer.into_bytes()
    }

    pub(crate) fn into_slice(self, buffer: &mut [u8]) -> Result<usize> {
        let mut writer = Writer::from_slice(buffer);
        self.write(&mut writer)?;
        writer.finish().map(|len| len as usize)
    }

    /// Counts it. If a check needs its bytes, it is written too, and they are dropped.
    pub(crate) fn byte_len(self) -> Result<usize> {
        let mut counter = Writer::counting(0);
        #[cfg_attr(not(feature = "alloc"), expect(unused_mut))]
        let mut len = self.write(&mut counter).map(|()| counter.position());
        if counter.seen.unchecked {
            match self.into_slice(&mut [0; 512]) {
                Err(error) if error.kind() == crate::ErrorKind::BufferTooSmall => {
                    #[cfg(feature = "std")]
                    let mut writer = Writer::from_stream(std::io::sink());
                    #[cfg(all(feature = "alloc", not(feature = "std")))]
                    let mut writer = Writer::new();
                    #[cfg(feature = "alloc")]
                    {
                        len = self.write(&mut writer).and_then(|()| writer.finish());
                    }
                }
                written => return written,
            }
        } else if len.is_ok() {
            counter.finish()?;
        }
        Num::of(&len?).to("byte_len()")
    }
}
