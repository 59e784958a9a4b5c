//! Reading from `std::io::Read`, with or without `Seek`.

use std::{
    fmt,
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    mem::{swap, take},
    path::{Path, PathBuf},
    sync::Arc,
    vec::Vec,
};

use super::{
    pages::{Pages, Seeker},
    source::{Supply, plain_inner},
};
use crate::{
    Reader, Result,
    base::span::{Backing, Stamp},
};

/// Reads start small, after a seek too, and double while the input keeps up.
const FIRST_BLOCK: usize = 4 << 10;
const LARGEST_BLOCK: usize = 64 << 10;
/// A read from the pages costs no call to the stream, so it starts smaller still.
const CACHED_BLOCK: usize = 256;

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
    sharing: Sharing<R>,
}

/// Whether values can keep hold of the stream's bytes.
enum Sharing<R> {
    Never,
    /// It is a file, which none has asked for yet.
    Ready(fn(&R) -> &File, Stamp, PathBuf),
    Shared(Arc<Backing>),
}

struct Seeking<R> {
    file: Seeker<R>,
    /// The position of the buffer's first byte.
    base: u64,
    /// Kept from the first seek backwards on.
    pages: Option<Pages>,
    /// The buffer is the page in this slot, and `spare` is the stream's own.
    borrowed: Option<usize>,
    spare: Vec<u8>,
    /// The page that was the buffer before that one. A table and its targets take turns.
    left: Option<Left>,
}

struct Left {
    slot: usize,
    base: u64,
    bytes: Vec<u8>,
}

impl<R> Seeking<R> {
    /// Gives back the pages that are out, and shows the one that `buffer` was.
    #[inline]
    fn give_back(&mut self, buffer: &mut Vec<u8>) -> Option<&[u8]> {
        let pages = self.pages.as_mut()?;
        if let Some(left) = self.left.take() {
            *pages.bytes(left.slot) = left.bytes;
        }
        let page = pages.bytes(self.borrowed.take()?);
        swap(buffer, page);
        swap(buffer, &mut self.spare);
        Some(page)
    }
}

impl<R> Stream<R> {
    fn new(inner: R, exact: bool, seeking: Option<Seeking<R>>) -> Self {
        let (buffer, sharing) = (Vec::new(), Sharing::Never);
        Self { inner, buffer, filled: 0, block: FIRST_BLOCK, exact, seeking, sharing }
    }

    #[inline(never)]
    fn jump_far(&mut self, position: u64) -> usize {
        let Some(seeking) = &mut self.seeking else { return 0 };
        if let Some(pages) = &mut seeking.pages
            && let Some((slot, index)) = pages.find(position)
        {
            match seeking.borrowed.replace(slot) {
                Some(old) if old == slot => return index,
                Some(old) => {
                    let left =
                        Left { slot: old, base: seeking.base, bytes: take(&mut self.buffer) };
                    if let Some(earlier) = seeking.left.replace(left) {
                        *pages.bytes(earlier.slot) = earlier.bytes;
                    }
                }
                None => swap(&mut self.buffer, &mut seeking.spare),
            }
            swap(&mut self.buffer, pages.bytes(slot));
            (self.filled, self.block) = (self.buffer.len(), CACHED_BLOCK);
            seeking.base = position - index as u64;
            return index;
        }
        seeking.give_back(&mut self.buffer);
        if position < seeking.base && seeking.pages.is_none() {
            seeking.pages = Some(Pages::new());
        }
        seeking.base = position;
        self.filled = 0;
        self.block = if seeking.pages.is_some() { CACHED_BLOCK } else { FIRST_BLOCK };
        0
    }

    /// Says that `backing` has the stream's bytes, at the same positions.
    pub(super) fn share(&mut self, backing: Arc<Backing>) {
        self.sharing = Sharing::Shared(backing);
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
        let kept = discard..self.filled;
        self.filled = kept.len();
        match self.seeking.as_mut().and_then(|seeking| seeking.give_back(&mut self.buffer)) {
            Some(page) => {
                self.buffer.clear();
                self.buffer.extend_from_slice(&page[kept]);
            }
            None if discard > 0 => self.buffer.copy_within(kept, 0),
            None => {}
        }
        if let Some(seeking) = &mut self.seeking {
            seeking.base += discard as u64;
        }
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
            let read = match &mut self.seeking {
                Some(Seeking { file, base, pages, .. }) => {
                    let position = *base + self.filled as u64;
                    match pages {
                        Some(pages) if position < file.len => {
                            pages.read(file, &mut self.inner, position, room)
                        }
                        _ => file.read(&mut self.inner, position, room),
                    }
                }
                None => self.inner.read(room),
            };
            match read {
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

    #[inline]
    fn seekable_len(&self) -> Option<u64> {
        self.seeking.as_ref().map(|seeking| seeking.file.len)
    }

    fn backing(&mut self) -> Result<Option<Arc<Backing>>> {
        if let Sharing::Ready(file, stamp, path) = &self.sharing {
            self.share(Backing::file(file(&self.inner).try_clone()?, *stamp, path.clone()));
        }
        Ok(match &self.sharing {
            Sharing::Shared(backing) => Some(backing.clone()),
            _ => None,
        })
    }

    #[inline]
    fn jump(&mut self, position: u64) -> Result<usize> {
        if let Some(Seeking { base, borrowed: Some(slot), left: Some(left), .. }) =
            &mut self.seeking
            && position.wrapping_sub(left.base) < left.bytes.len() as u64
        {
            swap(&mut self.buffer, &mut left.bytes);
            swap(slot, &mut left.slot);
            swap(base, &mut left.base);
            self.filled = self.buffer.len();
            return Ok((position - *base) as usize);
        }
        Ok(self.jump_far(position))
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
    ///
    /// Once it has moved backwards, it keeps up to 8 MiB of what it reads.
    pub fn from_seekable(mut stream: R) -> Result<Self>
    where
        R: Seek,
    {
        let start = stream.stream_position()?;
        let len = stream.seek(SeekFrom::End(0))?.saturating_sub(start);
        stream.seek(SeekFrom::Start(start))?;
        let seeking = Seeking {
            file: Seeker::new(R::seek, start, len),
            base: 0,
            pages: None,
            borrowed: None,
            spare: Vec::new(),
            left: None,
        };
        Ok(Self::over(Stream::new(stream, false, Some(seeking)), &[]))
    }

    /// Gives back the stream, and the bytes that were taken from it but not yet read.
    pub fn into_inner(self) -> (R, Vec<u8>) {
        let Stream { mut inner, mut buffer, filled, seeking, .. } = self.source;
        if let Some(Seeking { mut file, base, .. }) = seeking {
            // A stream that fails here will tell its owner so at its next use.
            let _ = file.go_to(&mut inner, base + filled as u64);
        }
        buffer.truncate(filled);
        buffer.drain(..self.index);
        (inner, buffer)
    }
}

impl Reader<'_, Stream<File>> {
    /// A reader over a file, which it can seek in unless that is a pipe or a device.
    ///
    /// Unlike with [`from_seekable`](Self::from_seekable), a [`Lazy`](crate::Lazy) that it reads
    /// leaves its bytes in the file.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        Self::open(path.as_ref()).map_err(|error| error.in_file(path.as_ref()))
    }

    pub(crate) fn open(path: &Path) -> Result<Self> {
        let file = File::open(path)?;
        // Pipes and devices cannot seek, and files that the kernel makes up claim to be empty.
        let Some(about) = file.metadata().ok().filter(|about| about.is_file() && about.len() > 0)
        else {
            return Ok(Self::from_stream(file));
        };
        let mut reader = Self::from_seekable(file)?;
        reader.source.sharing = Sharing::Ready(|file| file, Stamp::of(&about), path.into());
        Ok(reader)
    }
}

impl<'a> Reader<'_, Stream<&'a mut dyn Read>> {
    pub(crate) fn exact(stream: &'a mut dyn Read) -> Self {
        Self::over(Stream::new(stream, true, None), &[])
    }
}
