//! What the entry points of [`BinRead`] run.

use core::any::type_name;

use crate::{BinRead, Endian, Reader, Result, Source};
#[cfg(feature = "std")]
use crate::{Error, ErrorKind, Stream, base::show::Plural};

impl<'de, S: Source> Reader<'de, S> {
    #[inline]
    pub(crate) fn read_value<T: BinRead<'de>>(&mut self, endian: Endian) -> Result<T> {
        self.value(
            #[inline]
            |reader| T::__read(reader, endian),
        )
    }

    /// Reads a value that must end where the window or the input does, as
    /// [`from_bytes`](BinRead::from_bytes) does.
    #[inline]
    pub fn read_whole<T: BinRead<'de>>(&mut self) -> Result<T> {
        match self.open_value(type_name::<T>(), true) {
            Ok(mut opened) => {
                opened.points = const { !T::__READ_SHAPE.is_simple() };
                if T::__KEEPS_REST {
                    self.origin.is_whole = true;
                }
                let result = T::__read(self, self.endian);
                self.close_value(opened, result)
            }
            Err(error) => Err(error),
        }
    }
}

#[cfg(feature = "std")]
impl<'de> Reader<'de, Stream<&mut dyn std::io::Read>> {
    pub(crate) fn read_exactly<T: BinRead<'de>>(&mut self) -> Result<T> {
        let value = self.read_value(Endian::Little)?;
        match self.available().len() {
            0 => Ok(value),
            extra => Err(looked_ahead(extra).in_value(type_name::<T>(), self.position())),
        }
    }
}

#[cfg(feature = "std")]
#[cold]
fn looked_ahead(extra: usize) -> Error {
    Error::new(
        ErrorKind::Unsupported,
        format_args!(
            "the format looked {} past the value, which `from_reader` cannot give back; \
             use a `Reader` (`Reader::from_stream`)",
            Plural(extra as u64, "byte")
        ),
    )
}
