//! Parsing a frame that has not all arrived.

use std::io;

use super::Settings;
use crate::{
    BinRead, Reader, Result,
    cursor::reader::{Supply, plain_inner},
};

pub(super) enum Progress<T> {
    /// The frame is at least this long.
    Needs(u64),
    /// The value and its length.
    Done(Result<(T, u64)>),
}

/// The bytes of a frame so far.
pub(super) trait Feed {
    fn bytes(&self) -> &[u8];

    /// Waits until there are `len` bytes, or says that it cannot.
    fn wait_for(&mut self, len: u64) -> bool;
}

impl Feed for &[u8] {
    fn bytes(&self) -> &[u8] {
        self
    }

    fn wait_for(&mut self, _: u64) -> bool {
        false
    }
}

/// A seekable stream as long as the largest frame, which fails where the bytes so far end.
struct Arriving<F> {
    feed: F,
    start: u64,
    max_len: u64,
    /// The length that was first wanted in vain. Whatever the parse did after that is void.
    starved: Option<u64>,
}

impl<F: Feed> Arriving<F> {
    fn reach(&mut self, len: u64) -> Result<()> {
        if self.starved.is_none()
            && (len <= self.feed.bytes().len() as u64 || self.feed.wait_for(len))
        {
            return Ok(());
        }
        self.starved.get_or_insert(len);
        Err(io::Error::from(io::ErrorKind::WouldBlock).into())
    }
}

impl<F: Feed> Supply for Arriving<F> {
    const STREAMS: bool = true;
    const ARRIVES: bool = true;
    plain_inner!();

    #[inline]
    fn buffered(&self) -> &[u8] {
        self.feed.bytes().get(self.start as usize..).unwrap_or_default()
    }

    fn refill(&mut self, discard: usize, need: usize, owed: u64) -> Result<()> {
        self.start += discard as u64;
        let (need, owed) =
            (self.start.saturating_add(need as u64), self.start.saturating_add(owed));
        // A request for all that there is, as from `#[rest]`, says nothing about the frame's
        // length.
        if need >= usize::MAX as u64 {
            loop {
                self.reach(self.feed.bytes().len() as u64 + 1)?;
            }
        }
        if need <= self.feed.bytes().len() as u64 {
            return Ok(());
        }
        self.reach(if owed == u64::MAX { need } else { need.max(owed) })
    }

    fn seekable_len(&self) -> Option<u64> {
        Some(self.max_len)
    }

    fn jump(&mut self, position: u64) -> Result<usize> {
        self.start = position;
        self.reach(position).map(|()| 0)
    }
}

/// Also says how many bytes' worth of work it took beside going over the frame.
pub(super) fn parse<T: BinRead<'static>>(
    feed: impl Feed,
    settings: Settings,
) -> (Progress<T>, u64) {
    let source = Arriving { feed, start: 0, max_len: settings.max_frame_size, starved: None };
    let mut reader = Reader::over(source, &[]).with_limits(settings.limits);
    let progress = match (reader.read_value(settings.endian), reader.source.starved) {
        (_, Some(len)) => Progress::Needs(len),
        // The stream ends only at the largest frame.
        (Err(error), None) if error.is_incomplete() => Progress::Needs(u64::MAX),
        (parsed, None) => Progress::Done(parsed.map(|value| (value, reader.position()))),
    };
    (progress, reader.extra_work())
}
