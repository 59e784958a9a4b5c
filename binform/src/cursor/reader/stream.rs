//! Reading from `std::io::Read`, with or without `Seek`.

use std::{
    fmt,
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    path::Path,
    vec::Vec,
};

use super::source::{Supply, plain_inner};
use crate::{Reader, Result};

/// Reads start small, after a seek too, and double while the input keeps up.
const FIRST_BLOCK: usize = 4 << 10;
const LARGEST_BLOCK: usize = 64 << 10;

/// The source of [`Reader::from_stream`] and [`Reader::from_seekable`].
pub struct Stream<R> {
    inner: R,
    /// Initialised throughout; the first `filled` bytes are input.
    buffer: Vec<u8>,
    filled: usize,
    block: usize,
    /// Take no byte that the value being read might not own.
    exact: bool,
    seeking: Option<Seeking<R>>,
}

struct Seeking<R> {
    seek: fn(&mut R, SeekFrom) -> io::Result<u64>,
    /// Where the stream stood when the reader was made.
    start: u64,
    len: u64,
    /// A seek that has yet to succeed.
    pending: Option<u64>,
}

impl<R> Stream<R> {
    fn new(inner: R, exact: bool, seeking: Option<Seeking<R>>) -> Self {
        Self { inner, buffer: Vec::new(), filled: 0, block: FIRST_BLOCK, exact, seeking }
    }

    fn finish_seek(&mut self) -> Result<()> {
        if let Some(seeking @ &mut Seeking { seek, pending: Some(position), .. }) =
            self.seeking.as_mut()
        {
            seek(&mut self.inner, SeekFrom::Start(position))?;
            seeking.pending = None;
        }
        Ok(())
    }
}

impl<R> fmt::Debug for Stream<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").finish_non_exhaustive()
    }
}

impl<R: Read> Supply for Stream<R> {
    const STREAMS: bool = true;
    plain_inner!();

    #[inline]
    fn buffered(&self) -> &[u8] {
        self.buffer.get(..self.filled).unwrap_or_default()
    }

    fn refill(&mut self, discard: usize, need: usize, owed: u64) -> Result<()> {
        if discard > 0 {
            self.buffer.copy_within(discard..self.filled, 0);
            self.filled -= discard;
        }
        self.finish_seek()?;
        let allowed = match usize::try_from(owed) {
            Ok(owed) if self.exact => owed.max(need),
            _ => usize::MAX,
        };
        while self.filled < need {
            // `need` may be a lie, so the buffer grows a block beyond what has really arrived.
            let end = allowed.min(self.filled + self.block);
            if self.buffer.len() < end {
                self.buffer.resize(end, 0);
            }
            let room = &mut self.buffer[self.filled..end];
            match self.inner.read(room) {
                Ok(0) => break,
                Ok(count) => {
                    self.filled += count.min(room.len());
                    if count == self.block {
                        self.block = LARGEST_BLOCK.min(count * 4);
                    }
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }

    fn seekable_len(&self) -> Option<u64> {
        self.seeking.as_ref().map(|seeking| seeking.len)
    }

    fn jump(&mut self, position: u64) -> Result<()> {
        if let Some(seeking) = &mut self.seeking {
            seeking.pending = Some(seeking.start.saturating_add(position));
            (self.filled, self.block) = (0, FIRST_BLOCK);
        }
        self.finish_seek()
    }
}

impl<R: Read> Reader<'_, Stream<R>> {
    /// A reader over a pipe, a socket or any other stream.
    ///
    /// It buffers, so it may take bytes beyond the last value read, but it never waits for them.
    pub fn from_stream(stream: R) -> Self {
        Self::over(Stream::new(stream, false, None), &[])
    }

    /// A reader that can also [`seek`](Self::seek) back and follow `#[at]`, without loading the
    /// input. Positions count from where `stream` stands now.
    pub fn from_seekable(mut stream: R) -> Result<Self>
    where
        R: Seek,
    {
        let start = stream.stream_position()?;
        let len = stream.seek(SeekFrom::End(0))?.saturating_sub(start);
        stream.seek(SeekFrom::Start(start))?;
        let seeking = Seeking { seek: R::seek, start, len, pending: None };
        Ok(Self::over(Stream::new(stream, false, Some(seeking)), &[]))
    }

    /// Gives back the stream, and the bytes that were taken from it but not yet read.
    pub fn into_inner(self) -> (R, Vec<u8>) {
        let Stream { inner, mut buffer, filled, .. } = self.source;
        buffer.truncate(filled);
        buffer.drain(..self.index);
        (inner, buffer)
    }
}

impl Reader<'_, Stream<File>> {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        // Pipes and devices cannot seek, and files that the kernel makes up claim to be empty.
        if file.metadata().is_ok_and(|about| about.is_file() && about.len() > 0) {
            Self::from_seekable(file)
        } else {
            Ok(Self::from_stream(file))
        }
    }
}

impl<'a> Reader<'_, Stream<&'a mut dyn Read>> {
    pub(crate) fn exact(stream: &'a mut dyn Read) -> Self {
        Self::over(Stream::new(stream, true, None), &[])
    }
}
