//! What hand-written code can ask of a reader.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::{
    BinRead, BinReadWith, Encoding, Endian, Error, ErrorKind, Extent, Integer, ReadSequence,
    ReadVariant, Reader, Result, Source,
    base::{encoding::Text, end::End, trace::Label},
    layer,
};

impl<'de, S: Source> Reader<'de, S> {
    /// Reads a value in the reader's byte order.
    #[inline]
    pub fn read<T: BinRead<'de>>(&mut self) -> Result<T> {
        self.read_endian(self.endian)
    }

    /// Reads a value in big-endian order.
    #[inline]
    pub fn read_be<T: BinRead<'de>>(&mut self) -> Result<T> {
        self.read_endian(Endian::Big)
    }

    /// Reads a value in little-endian order.
    #[inline]
    pub fn read_le<T: BinRead<'de>>(&mut self) -> Result<T> {
        self.read_endian(Endian::Little)
    }

    /// Reads a value in the given byte order.
    #[inline]
    pub fn read_endian<T: BinRead<'de>>(&mut self, endian: Endian) -> Result<T> {
        match crate::traits::bulk::try_one(self, endian) {
            Some(value) => Ok(value),
            None if const { T::__READ_SHAPE.stride() > 0 } => self.read_rarely(endian),
            None => self.read_value(endian),
        }
    }

    /// A fixed-size value that is invalid, or not all in memory.
    #[cold]
    #[inline(never)]
    fn read_rarely<T: BinRead<'de>>(&mut self, endian: Endian) -> Result<T> {
        self.read_value(endian)
    }

    /// Reads a type that has `#[params]`: give one parameter as it is, and several as a tuple.
    #[inline]
    pub fn read_with<T: BinReadWith<'de>>(&mut self, args: T::Args<'_>) -> Result<T> {
        self.value(
            #[inline]
            |reader| T::__read_with(reader, reader.endian, args),
        )
    }

    /// Reads the fields of the variant that `tag` selects, as `#[tag_from]` does.
    #[inline]
    pub fn read_variant<T>(&mut self, tag: T::Tag) -> Result<T>
    where
        T: for<'a> ReadVariant<'de, Args<'a> = ()>,
    {
        self.value(
            #[inline]
            |reader| T::__read_variant(reader, reader.endian, Some(tag), ()),
        )
    }

    /// Reads a value and leaves the cursor where it was.
    #[inline]
    pub fn peek<T: BinRead<'de>>(&mut self) -> Result<T> {
        match crate::traits::bulk::peek_one(self, self.endian) {
            Some(value) => Ok(value),
            None => self.read_and_return(),
        }
    }

    #[inline(never)]
    fn read_and_return<T: BinRead<'de>>(&mut self) -> Result<T> {
        crate::cursor::reader::attempt::tentatively(self, false, Self::read)
    }

    /// What is left of the window or the input, without moving. A stream loads all of it.
    ///
    /// If the input stops short of the window's end, so does the slice. No limit counts what the
    /// caller does with it.
    #[inline]
    pub fn peek_rest(&mut self) -> Result<&[u8]> {
        self.fill(usize::MAX).map_err(|error| error.at(self.position()))?;
        Ok(self.available())
    }

    /// Runs `body`, and puts the cursor back if it fails.
    ///
    /// A stream that cannot seek keeps all that `body` reads until it returns.
    pub fn attempt<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        crate::cursor::reader::attempt::tentatively(self, true, body)
    }

    /// Runs `body` on a window of the next `size` bytes, then skips what it left unread.
    ///
    /// Positions still count from the start of the input. To refuse left-over bytes, end `body`
    /// with [`expect_end`](Self::expect_end).
    pub fn sub_reader<T>(
        &mut self,
        size: u64,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let start = self.position();
        self.resumable(|reader| layer::window::read_window(reader, size, true, body))
            .map_err(|error| error.at(start))
    }

    /// Runs `body` as a field of this name, which errors and inspections then show.
    pub fn field<T>(
        &mut self,
        name: &'static str,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.resumable(|reader| layer::field::read_field(reader, name, body))
    }

    /// Reads bytes that must equal `magic`.
    pub fn expect_magic(&mut self, magic: &[u8]) -> Result<()> {
        layer::magic::read_magic(self, self.endian, &magic)
    }

    /// Fills `buffer` with the next bytes.
    pub fn read_bytes_into(&mut self, buffer: &mut [u8]) -> Result<()> {
        self.part(
            Label::Value("[u8]"),
            #[inline]
            |reader| {
                reader.note_numbers("u8", buffer.len(), Endian::Little);
                let mut filled = 0;
                reader.resumable(
                    #[inline]
                    |reader| {
                        reader.drain(
                            buffer.len() as u64,
                            #[inline]
                            |bytes| {
                                buffer[filled..filled + bytes.len()].copy_from_slice(bytes);
                                filled += bytes.len();
                            },
                        )
                    },
                )
            },
        )
    }

    /// Fills `items` with the next values.
    pub fn read_into<T: BinRead<'de>>(&mut self, items: &mut [T]) -> Result<()> {
        self.resumable(|reader| {
            for (index, item) in items.iter_mut().enumerate() {
                *item = reader.read().map_err(|error| error.in_item(index, 0))?;
            }
            Ok(())
        })
    }

    /// Reads `limit` values, or fewer if the window or the input ends between two.
    #[cfg(feature = "alloc")]
    pub fn read_up_to<T: BinRead<'de>>(&mut self, limit: usize) -> Result<Vec<T>> {
        self.resumable(|reader| {
            let (mut items, start) = (Vec::new(), reader.position());
            while items.len() < limit {
                let (index, here) = (items.len(), reader.position());
                match reader.next_value().map_err(|error| error.in_item(index, here))? {
                    Some(item) => {
                        crate::cursor::reader::items::make_room(reader, start, &mut items)?;
                        items.push(item);
                    }
                    None => break,
                }
            }
            Ok(items)
        })
    }

    /// Reads a list or UTF-8 text, such as a `Vec<T>`, `&[u8]` or `&str`.
    ///
    /// ```
    /// use binform::{Extent, Reader};
    ///
    /// let mut reader = Reader::new(b"hi\0\x01\0\x02\0tail");
    /// assert_eq!(reader.read_seq::<&str>(Extent::NulTerminated)?, "hi");
    /// assert_eq!(reader.read_seq::<Vec<u16>>(Extent::Count(2))?, [1, 2]);
    /// assert_eq!(reader.read_seq::<&[u8]>(Extent::Rest)?, b"tail");
    /// # Ok::<(), binform::Error>(())
    /// ```
    #[inline]
    pub fn read_seq<T: ReadSequence<'de>>(&mut self, extent: Extent) -> Result<T> {
        self.read_text(extent, Encoding::Utf8)
    }

    /// Reads text in an encoding, as a `String`, `Cow<str>` or `&str`.
    #[inline]
    pub fn read_text<T: ReadSequence<'de>>(
        &mut self,
        extent: Extent,
        encoding: Encoding,
    ) -> Result<T> {
        self.value(
            #[inline]
            |reader| extent.read(reader, Text::strict(encoding)),
        )
    }

    /// As [`read_text`](Self::read_text), with U+FFFD in place of what is invalid.
    pub fn read_text_lossy<T: ReadSequence<'de>>(
        &mut self,
        extent: Extent,
        encoding: Encoding,
    ) -> Result<T> {
        self.value(
            #[inline]
            |reader| extent.read(reader, Text::lossy(encoding)),
        )
    }

    /// Reads a `P` that counts items or code units, and then a list or UTF-8 text of so many, as
    /// `#[len_prefix(P)]` does.
    pub fn read_prefixed<P: BinRead<'de> + Integer, T: ReadSequence<'de>>(&mut self) -> Result<T> {
        self.read_prefixed_text::<P, T>(Encoding::Utf8)
    }

    /// As [`read_prefixed`](Self::read_prefixed), for text in an encoding.
    pub fn read_prefixed_text<P: BinRead<'de> + Integer, T: ReadSequence<'de>>(
        &mut self,
        encoding: Encoding,
    ) -> Result<T> {
        self.value(
            #[inline]
            |reader| {
                let count = layer::prefix::read_prefix::<P, S>(reader, reader.endian, "length")?;
                T::__read_seq(reader, reader.endian, End::Count(count), Text::strict(encoding))
            },
        )
    }

    /// Moves `len` bytes forward.
    #[inline]
    pub fn skip(&mut self, len: u64) -> Result<()> {
        layer::field::read_here(
            self,
            #[inline]
            |reader| reader.resumable(|reader| layer::padding::skip(reader, len)),
        )
    }

    /// Skips to the next multiple of `boundary`, counted from the start of the innermost window,
    /// else of the top-level value or the input.
    pub fn align(&mut self, boundary: u64) -> Result<()> {
        layer::field::read_here(
            self,
            #[inline]
            |reader| reader.resumable(|reader| layer::padding::skip_to_boundary(reader, boundary)),
        )
    }

    /// Moves to `position`, counted from the start of the input, and inside the window if there is
    /// one. A stream that cannot seek moves forward only.
    ///
    /// A value read outside any other counts its `#[at]` offsets from where it starts. To count
    /// them from the start of the input, seek inside a hand-written [`BinRead`] impl, and end that
    /// with the cursor at the value's end.
    pub fn seek(&mut self, position: u64) -> Result<()> {
        let here = self.position();
        let moved = match position.checked_sub(here) {
            Some(distance) => self.resumable(|reader| reader.pass(distance)),
            None if self.input_len().is_none() => Err(layer::offset::cannot_seek()),
            None if !self.window.is_open() && position < self.window.start => {
                Err(Error::of(ErrorKind::WindowEnd, "cannot seek to before the window"))
            }
            None => self.resumable(|reader| reader.move_to(position)),
        };
        moved.map_err(|error| error.at(here))
    }
}
