//! Streams that behave as badly as `Read` and `Write` allow.

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};

/// Gives its bytes a few at a time, and is interrupted before every other read.
#[derive(Debug)]
pub struct Pipe<'a> {
    bytes: Cursor<&'a [u8]>,
    step: usize,
    interrupts: bool,
    /// How many bytes it has given out, counting those read again after a seek.
    pub delivered: usize,
}

impl<'a> Pipe<'a> {
    /// A stream of `bytes` whose reads give at most `step` of them.
    pub fn new(bytes: &'a [u8], step: usize) -> Self {
        Self { bytes: Cursor::new(bytes), step, interrupts: false, delivered: 0 }
    }
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupts ^= true;
        if self.interrupts {
            return Err(ErrorKind::Interrupted.into());
        }
        let len = buffer.len().min(self.step);
        self.bytes.read(&mut buffer[..len]).inspect(|count| self.delivered += count)
    }
}

impl Seek for Pipe<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

/// Takes bytes a few at a time, is interrupted before every other write, and fails once.
///
/// It works again after the failure, so a writer that drops the error seems to succeed.
#[derive(Debug, Default)]
pub struct Drain {
    /// What it has taken.
    pub bytes: Vec<u8>,
    /// How much of that had been taken at the last flush.
    pub flushed: Option<usize>,
    /// The length at which it fails, on a write or else on a flush.
    pub fails_at: Option<usize>,
    interrupts: bool,
}

impl Drain {
    /// The kind of its failure.
    pub const FAILURE: ErrorKind = ErrorKind::StorageFull;

    /// A sink that fails once it holds `len` bytes.
    pub fn failing_at(len: usize) -> Self {
        Self { fails_at: Some(len), ..Self::default() }
    }

    fn fail_if_due(&mut self) -> io::Result<()> {
        match self.fails_at.take_if(|len| *len == self.bytes.len()) {
            Some(_) => Err(Self::FAILURE.into()),
            None => Ok(()),
        }
    }
}

impl Write for Drain {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.interrupts ^= true;
        if self.interrupts {
            return Err(ErrorKind::Interrupted.into());
        }
        self.fail_if_due()?;
        let room = self.fails_at.map_or(usize::MAX, |len| len - self.bytes.len());
        let len = bytes.len().div_ceil(2).min(room);
        self.bytes.extend_from_slice(&bytes[..len]);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.fail_if_due()?;
        self.flushed = Some(self.bytes.len());
        Ok(())
    }
}
