//! Writing to `std::io::Write`, with or without `Seek`.

use std::{
    boxed::Box,
    io::{self, Seek, SeekFrom, Write},
};

use super::Writer;
use crate::{Error, ErrorKind, Result};

/// How much is gathered before the stream gets it.
const BLOCK: usize = 64 << 10;

pub(super) struct Sink<'a> {
    inner: Inner<'a>,
    /// Bytes at the buffer's front that the stream already has, from a value's first pass.
    replayed: u64,
    /// The furthest position that the stream has been given.
    end: u64,
    /// After a failure the stream's content is unknown, so it gets nothing more.
    broken: bool,
}

enum Inner<'a> {
    Plain(Box<dyn Write + 'a>),
    /// With where it stood when the writer was made.
    Seekable(Box<dyn WriteSeek + 'a>, u64),
}

trait WriteSeek: Write + Seek {}

impl<W: Write + Seek> WriteSeek for W {}

impl Sink<'_> {
    fn guarded(&mut self, act: impl FnOnce(&mut Inner<'_>) -> io::Result<()>) -> Result<()> {
        if self.broken {
            return Err(Error::of(ErrorKind::Io, "an earlier write to the stream failed"));
        }
        self.broken = true;
        act(&mut self.inner)?;
        self.broken = false;
        Ok(())
    }

    /// Sends `bytes`, which lie at `position`.
    fn send(&mut self, bytes: &[u8], position: u64) -> Result<()> {
        let skip = self.replayed.min(bytes.len() as u64);
        self.replayed -= skip;
        let end = position + bytes.len() as u64;
        let overwrites = position + skip < self.end.min(end);
        self.guarded(|inner| {
            inner.as_write().write_all(&bytes[skip as usize..])?;
            if overwrites { inner.expect_position(end) } else { Ok(()) }
        })?;
        self.end = self.end.max(end);
        Ok(())
    }
}

impl Inner<'_> {
    /// A file in append mode lets itself be moved, and then writes at its end.
    fn expect_position(&mut self, position: u64) -> io::Result<()> {
        if let Self::Seekable(stream, start) = self
            && stream.stream_position()? != start.saturating_add(position)
        {
            let text = "the stream appended bytes that were to replace others; for a file in \
                        append mode, use `Writer::from_stream`";
            return Err(Error::of(ErrorKind::Unsupported, text).into());
        }
        Ok(())
    }

    fn as_write(&mut self) -> &mut dyn Write {
        match self {
            Self::Plain(stream) => stream,
            Self::Seekable(stream, _) => stream,
        }
    }
}

impl<'a> Writer<'a> {
    /// A writer to a pipe, a socket or any other stream. End with [`finish`](Self::finish).
    ///
    /// It buffers 64 KiB, and more only while a slot, size or checksum is still to be filled in.
    pub fn from_stream(stream: impl Write + 'a) -> Self {
        Self::to(Inner::Plain(Box::new(stream)))
    }

    /// A writer that can also [`seek`](Self::seek) back, and [`patch`](Self::patch) a slot without
    /// holding all that follows it in memory. Positions count from where `stream` stands now.
    ///
    /// A file in append mode cannot take back what it has. Going back further than the buffer is
    /// then an error, so give such a file to [`from_stream`](Self::from_stream).
    pub fn from_seekable(mut stream: impl Write + Seek + 'a) -> Result<Self> {
        let start = stream.stream_position()?;
        Ok(Self::to(Inner::Seekable(Box::new(stream), start)))
    }

    fn to(inner: Inner<'a>) -> Self {
        let mut writer = Self::new();
        writer.stream = Some(Box::new(Sink { inner, replayed: 0, end: 0, broken: false }));
        writer
    }

    /// Gives a stream all that has been written, and flushes it. While a slot awaits its patch, a
    /// stream that cannot seek gets nothing.
    pub fn flush(&mut self) -> Result<()> {
        if self.is_streaming() && self.nesting.is_top() {
            let position = self.position();
            if self.can_seek() {
                self.seek_stream(position)?;
            } else if position == self.output.end() {
                self.send_buffer()?;
            }
        }
        self.flush_stream()
    }

    fn flush_stream(&mut self) -> Result<()> {
        let position = self.position();
        let Some(sink) = &mut self.stream else { return Ok(()) };
        sink.guarded(|inner| inner.as_write().flush()).map_err(|error| error.at(position))
    }

    pub(super) fn close_stream(&mut self) -> Result<u64> {
        let result = self.send_buffer().and_then(|()| self.flush_stream());
        let sink = self.stream.take();
        result.map(|()| sink.map_or(0, |sink| sink.end))
    }

    /// Whether bytes may leave the buffer.
    #[inline]
    pub(super) fn is_streaming(&self) -> bool {
        self.stream.is_some() && self.holds == 0 && !self.output.counts()
    }

    pub(crate) fn can_seek(&self) -> bool {
        matches!(self.stream.as_deref(), Some(Sink { inner: Inner::Seekable(..), .. }))
            && self.is_streaming()
    }

    /// Passes on the buffer if it is full and nothing needs it.
    pub(super) fn spill(&mut self) -> Result<()> {
        if self.is_due() { self.send_buffer() } else { Ok(()) }
    }

    #[inline]
    pub(super) fn is_due(&self) -> bool {
        self.is_streaming()
            && (self.output.index >= BLOCK || self.output.scattered().is_some())
            && self.position() == self.output.end()
    }

    /// Sends a large blob without copying it, and says whether it did.
    pub(super) fn write_through(&mut self, bytes: &[u8]) -> Result<bool> {
        if bytes.len() < BLOCK || !self.is_streaming() || self.position() < self.output.end() {
            return Ok(false);
        }
        self.send_buffer()?;
        if let Some(sink) = &mut self.stream {
            sink.send(bytes, self.output.base)?;
        }
        self.output.base += bytes.len() as u64;
        Ok(true)
    }

    /// Empties the buffer, and leaves the cursor at the end of what it held.
    #[cold]
    pub(super) fn send_buffer(&mut self) -> Result<()> {
        let (len, all) = (self.output.len(), self.output.here());
        match &mut self.stream {
            Some(sink) if self.output.scattered().is_some() => {
                let sent = self.output.scan(all.clone(), &mut |block, at| sink.send(block, at));
                sink.broken |= sent.is_err();
                sent?;
            }
            Some(sink) => sink.send(&self.output.bytes()[..len], all.start)?,
            None => {}
        }
        self.output.start_at(all.end);
        Ok(())
    }

    /// Arranges to write again from `position` what the stream already has in part.
    ///
    /// Bytes leave the buffer only when they are final, so the second pass yields the same ones.
    pub(super) fn replay_from(&mut self, position: u64) {
        let first = self.output.here().start;
        if let Some(sink) = &mut self.stream
            && position < first
            && !self.output.counts()
        {
            sink.replayed += first - position;
            self.output.start_at(position);
        }
    }

    /// Ends a failed value. If the stream has part of it, nothing can follow.
    pub(super) fn abandon(&mut self, start: u64) {
        if let Some(sink) = &mut self.stream {
            sink.broken |= start < self.output.here().start || sink.replayed > 0;
        }
    }

    pub(crate) fn seek_stream(&mut self, position: u64) -> Result<()> {
        self.send_buffer()?;
        let Some(sink) = &mut self.stream else { return Ok(()) };
        let reachable = position.min(sink.end);
        sink.guarded(|inner| match inner {
            Inner::Seekable(stream, start) => {
                stream.seek(SeekFrom::Start(start.saturating_add(reachable))).map(drop)
            }
            Inner::Plain(_) => Ok(()),
        })?;
        self.output.base = reachable;
        self.pad(position - reachable, 0)
    }
}

impl Drop for Writer<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.is_streaming() && self.nesting.is_top() && !self.output.here().is_empty() {
            let _ = self.close_stream();
        }
    }
}
