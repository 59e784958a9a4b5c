//! Reading values one at a time.

use core::{iter::FusedIterator, marker::PhantomData};

use crate::{BinRead, Reader, Result, Source, cursor::reader::items, traits::bulk};

impl<'de, S: Source> Reader<'de, S> {
    /// Reads values lazily until the window or the input ends, in constant memory.
    ///
    /// A half-read last value is an error, and the iterator stops after any error.
    ///
    /// ```
    /// let mut reader = binform::Reader::from_stream(&[1, 0, 2, 0, 3][..]);
    /// let mut numbers = reader.iter::<u16>();
    /// assert_eq!(numbers.next().transpose()?, Some(1));
    /// assert_eq!(numbers.next().transpose()?, Some(2));
    /// assert!(numbers.next().unwrap().unwrap_err().is_incomplete());
    /// # Ok::<(), binform::Error>(())
    /// ```
    pub fn iter<T: BinRead<'de>>(&mut self) -> impl FusedIterator<Item = Result<T>> {
        Iter { reader: self, index: 0, done: false, item: PhantomData }
    }

    /// The next value, unless the window or the input has ended.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn next_value<T: BinRead<'de>>(&mut self) -> Result<Option<T>> {
        match bulk::try_one(self, self.endian()) {
            Some(item) => Ok(Some(item)),
            None => self.step(self.position()),
        }
    }

    #[inline]
    fn step<T: BinRead<'de>>(&mut self, start: u64) -> Result<Option<T>> {
        if self.is_at_end()? {
            return Ok(None);
        }
        let item = self.read_value(self.endian())?;
        if self.position() == start {
            return Err(items::endless());
        }
        Ok(Some(item))
    }
}

struct Iter<'r, 'de, S, T> {
    reader: &'r mut Reader<'de, S>,
    index: usize,
    done: bool,
    item: PhantomData<fn() -> T>,
}

impl<'de, S: Source, T: BinRead<'de>> Iterator for Iter<'_, 'de, S, T> {
    type Item = Result<T>;

    #[inline]
    fn next(&mut self) -> Option<Result<T>> {
        if self.done {
            return None;
        }
        if let Some(item) = bulk::try_one(self.reader, self.reader.endian()) {
            self.index = self.index.wrapping_add(1);
            return Some(Ok(item));
        }
        let start = self.reader.position();
        let item =
            self.reader.step(start).map_err(|error| error.in_item(self.index, start)).transpose();
        self.index = self.index.wrapping_add(1);
        self.done = !matches!(item, Some(Ok(_)));
        item
    }
}

impl<'de, S: Source, T: BinRead<'de>> FusedIterator for Iter<'_, 'de, S, T> {}
