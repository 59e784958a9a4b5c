//! Looking at bytes without reading them.

use core::{cell::RefCell, fmt};

use super::{Reader, Source};
use crate::{Error, Result};

/// A stream that can seek loads this much to look ahead, and jumps to what lies further.
const NEAR: u64 = 64 << 10;

/// The unread bytes of the window or input, as an `ahead = f` option or [`Reader::ahead`] sees them.
///
/// It is like a slice, but over any source. A file loads only what is looked at, and a stream that
/// cannot seek waits for, and keeps, all up to the furthest byte that is asked about.
///
/// ```
/// use binform::Reader;
///
/// let mut reader = Reader::new(b"audioTAG1");
/// let before_tag = reader.ahead(|ahead| {
///     let len = ahead.len().checked_sub(4)?;
///     ahead.skip(len)?.starts_with(b"TAG").then_some(len)
/// })?;
/// assert_eq!((before_tag, reader.position()), (Some(5), 0));
/// # Ok::<(), binform::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Ahead<'a>(View<'a>);

#[derive(Clone, Copy)]
enum View<'a> {
    Memory(&'a [u8]),
    /// From so many bytes past the cursor on.
    Stream(&'a dyn Probe, u64),
}

impl Ahead<'_> {
    /// How many bytes there are. A stream that cannot seek loads all of them.
    #[inline]
    pub fn len(self) -> u64 {
        match self.0 {
            View::Memory(bytes) => bytes.len() as u64,
            View::Stream(probe, start) => probe.reach(u64::MAX).saturating_sub(start),
        }
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.skip(1).is_none()
    }

    /// What follows the first `len` bytes, or `None` if there are fewer.
    #[inline]
    pub fn skip(self, len: u64) -> Option<Self> {
        match self.0 {
            View::Memory(bytes) => bytes.get(len.try_into().ok()?..).map(Self::from),
            View::Stream(probe, start) => {
                let end = start.checked_add(len)?;
                (probe.reach(end) == end).then_some(Self(View::Stream(probe, end)))
            }
        }
    }

    /// The first `N` bytes, or `None` if there are fewer.
    #[inline]
    pub fn first<const N: usize>(self) -> Option<[u8; N]> {
        match self.0 {
            View::Memory(bytes) => bytes.first_chunk().copied(),
            View::Stream(probe, start) => {
                let mut bytes = [0; N];
                probe.copy(start, &mut bytes).then_some(bytes)
            }
        }
    }

    /// Whether the bytes begin with `prefix`. None is asked for after the first that differs.
    #[inline]
    pub fn starts_with(self, prefix: &[u8]) -> bool {
        match self.0 {
            View::Memory(bytes) => bytes.starts_with(prefix),
            View::Stream(probe, start) => prefix.iter().zip(start..).all(|(&wanted, offset)| {
                let mut found = [0];
                probe.copy(offset, &mut found) && found == [wanted]
            }),
        }
    }
}

impl<'a> From<&'a [u8]> for Ahead<'a> {
    #[inline]
    fn from(bytes: &'a [u8]) -> Self {
        Self(View::Memory(bytes))
    }
}

impl fmt::Debug for Ahead<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ahead").finish_non_exhaustive()
    }
}

impl<S: Source> Reader<'_, S> {
    /// Shows `look` what is left of the window or the input, and leaves the cursor where it is.
    ///
    /// If the stream fails, `look` sees no more bytes, and the error takes the place of its result.
    /// No limit counts what `look` does.
    #[inline]
    pub fn ahead<T>(&mut self, look: impl FnOnce(Ahead<'_>) -> T) -> Result<T> {
        if !S::STREAMS {
            return Ok(look(self.available().into()));
        }
        let position = self.position();
        let probe = RefCell::new(Ok(self));
        let found = look(Ahead(View::Stream(&probe, 0)));
        probe.into_inner().map(|_| found).map_err(|error: Error| error.at(position))
    }

    fn reach(&mut self, limit: u64) -> Result<u64> {
        if let Some(left) = self.remaining().filter(|_| self.input_len().is_some() && !S::ARRIVES) {
            return Ok(left.min(limit));
        }
        self.fill(usize::try_from(limit).unwrap_or(usize::MAX))?;
        Ok(limit.min(self.available().len() as u64))
    }

    fn copy_ahead(&mut self, start: u64, mut room: &mut [u8]) -> Result<bool> {
        let end = start.saturating_add(room.len() as u64);
        if self.reach(end)? < end || end <= NEAR && !self.fill(end as usize)? {
            return Ok(false);
        }
        let position = self.position();
        self.reread(position + start..position + end, &mut |bytes| {
            if let Some(part) = room.split_off_mut(..bytes.len()) {
                part.copy_from_slice(bytes);
            }
        })?;
        Ok(true)
    }
}

/// A stream, with offsets that count from its cursor.
trait Probe {
    /// How many bytes are left, up to `limit`.
    fn reach(&self, limit: u64) -> u64;

    /// Fills `room` with the bytes at `start`, and says whether there were enough.
    fn copy(&self, start: u64, room: &mut [u8]) -> bool;
}

/// A reader, until it fails.
type Shared<'r, 'de, S> = RefCell<Result<&'r mut Reader<'de, S>>>;

impl<S: Source> Probe for Shared<'_, '_, S> {
    fn reach(&self, limit: u64) -> u64 {
        ask(self, |reader| reader.reach(limit))
    }

    fn copy(&self, start: u64, room: &mut [u8]) -> bool {
        ask(self, |reader| reader.copy_ahead(start, room))
    }
}

fn ask<'de, S, T: Default>(
    shared: &Shared<'_, 'de, S>,
    question: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> T {
    let mut state = shared.borrow_mut();
    let Ok(reader) = &mut *state else { return T::default() };
    question(reader).unwrap_or_else(|error| {
        *state = Err(error);
        T::default()
    })
}
