//! Checks that need the finished bytes of an origin.
//!
//! A field asks for a proof while it is written. When the origin is complete, it is written once
//! more to no output, and this time the field is shown the bytes of the first.

use alloc::vec::Vec;
use core::mem::{replace, take};

use super::{
    Body, Writer,
    draft::Restart,
    layout::{Plan, Targets},
};
use crate::{
    Reader, Result, Source,
    base::{blob::Blob, limits::Nesting},
    cursor::reader::{Origin, Window},
};

/// Runs the checks of an origin that ends at the cursor.
pub(super) type Prove = fn(&mut Writer<'_>, &Restart, &mut Plan<'_>, Body<'_>) -> Result<()>;

pub(super) struct Finished {
    bytes: Blob,
    /// How many origins were open, this one included.
    level: u32,
    has_failed: bool,
    /// A pass may guess positions wrongly, so failures are only noted until one has outlasted them.
    reports: bool,
}

/// What a check is shown. Positions in its readers count from the start of the origin.
pub struct Proof<'p> {
    bytes: &'p mut Blob,
    place: Place,
}

#[derive(Clone, Copy)]
struct Place {
    /// Where the origin starts in the output.
    floor: u64,
    origin_at: u64,
    window_start: u64,
    nesting: Nesting,
    limits: crate::Limits,
    is_nested: bool,
}

impl Writer<'_> {
    /// Whether the origin at hand is being written for its checks.
    pub(crate) fn is_proving(&self) -> bool {
        let notes = self.notes.as_ref().filter(|_| !self.draft);
        notes.is_some_and(|notes| notes.finished.as_ref().is_some_and(|f| f.level == notes.origins))
    }

    /// Has `check` run on the finished bytes of the innermost origin, in a later pass if need be.
    pub(crate) fn prove(
        &mut self,
        check: &mut dyn FnMut(&mut Proof<'_>) -> Result<()>,
    ) -> Result<()> {
        if self.draft {
            return Ok(());
        } else if self.layout.is_none() && self.targets == Targets::Unseen {
            // Only an origin that is laid out is held in memory whole.
            self.expect_targets();
            return Ok(());
        }
        let Some((floor, window_start)) = self.origin_start() else { return Ok(()) };
        let (is_proving, level) = (self.is_proving(), self.notes().origins);
        let Writer { origin_at, nesting, limits, .. } = *self;
        match &mut self.notes().finished {
            Some(Finished { bytes, reports, .. }) if is_proving => {
                let is_nested = level > 0;
                let place = Place { floor, origin_at, window_start, nesting, limits, is_nested };
                match check(&mut Proof { bytes, place }) {
                    Err(_) if !*reports => self.ask(),
                    result => return result,
                }
            }
            // The origins in one that is being proved have had their own proofs.
            Some(_) => {}
            None => self.ask(),
        }
        Ok(())
    }

    /// Each pass has a layout of its own, so only the request of the last one stands.
    fn ask(&mut self) {
        self.layout.iter_mut().for_each(|layout| layout.prove = Some(prove));
        // An assembly would pass its bytes on to a stream as it puts them out.
        self.holds += usize::from(self.is_assembling());
    }
}

fn prove(
    writer: &mut Writer<'_>,
    start: &Restart,
    plan: &mut Plan<'_>,
    body: Body<'_>,
) -> Result<()> {
    if let Some(finished) = &mut writer.notes().finished {
        finished.has_failed = true;
        return Ok(());
    } else if writer.draft || writer.output.counts() {
        writer.seen.unchecked |= !writer.draft;
        return Ok(());
    }
    let (end, seen, is_assembled) = (Restart::here(writer), writer.seen, writer.was_assembled());
    let bytes = writer.output.copy(start.position..end.position)?;
    let (layout, notes) = (writer.layout.take(), writer.notes());
    notes.finished =
        Some(Finished { bytes, level: notes.origins, has_failed: false, reports: false });
    let mut pass = |writer: &mut Writer<'_>| {
        writer.apart(start.position, |_| Ok(()), &mut |writer| {
            start.apply(writer)?;
            // An assembly keeps its own bytes until it puts them out.
            if is_assembled {
                writer.output.start_counting();
            }
            writer.lay_out(&Restart::here(writer), plan, body)
        })
    };
    let mut result = pass(writer);
    if let Some(Finished { has_failed: true, reports, .. }) = &mut writer.notes().finished
        && !replace(reports, true)
    {
        result = result.and_then(|()| pass(writer));
    }
    writer.notes().finished = None;
    (writer.layout, writer.seen) = (layout, seen);
    end.apply(writer).and(result)
}

/// A reader of the finished bytes.
#[cfg_attr(feature = "std", expect(clippy::large_enum_variant, reason = "it is used at once"))]
pub(crate) enum Finding<'p> {
    Slice(Reader<'p>),
    /// Some of the bytes are still in an input, and stay there.
    #[cfg(feature = "std")]
    Stream(Reader<'p, crate::Stream<Parts<'p>>>),
}

impl Proof<'_> {
    pub(crate) fn len(&self) -> u64 {
        self.bytes.len()
    }

    /// Whether bytes that the proof lacks may follow the origin in its window.
    pub(crate) fn may_go_on(&self) -> bool {
        self.place.is_nested
    }

    /// A reader at the start of the origin. One that `lends` takes all the bytes into memory.
    pub(crate) fn reader(&mut self, lends: bool) -> Result<Finding<'_>> {
        let (place, len) = (self.place, self.len());
        #[cfg(feature = "std")]
        if !lends && self.bytes.as_slice().is_none() {
            let reader = Reader::from_seekable(Parts { bytes: self.bytes, position: 0 })?;
            return Ok(Finding::Stream(place.prepare(reader, len)));
        }
        let _ = lends;
        self.gather()?;
        Ok(Finding::Slice(
            place.prepare(Reader::new(self.bytes.as_slice().unwrap_or_default()), len),
        ))
    }

    /// Shows `read` the bytes of a value at `start`, in a window that they end, among their targets.
    /// Without `own` it is the origin itself.
    pub(crate) fn read_value<T>(
        &mut self,
        own: Option<&[u8]>,
        (start, window_start): (u64, u64),
        read: &dyn Fn(&mut Reader<'_>) -> T,
    ) -> Result<T> {
        self.gather()?;
        let (place, len) = (self.place, self.len());
        let mut bytes = take(self.bytes).into_vec();
        let mut at = usize::try_from(start.wrapping_sub(place.floor)).unwrap_or(usize::MAX);
        // It may have been moved since, by a size before it that grew.
        if let Some(own) = own.filter(|own| bytes.get(at..).is_none_or(|at| !at.starts_with(own))) {
            at = bytes.len();
            bytes.extend_from_slice(own);
        }
        let mut reader = place.prepare(Reader::new(&bytes), len);
        reader.swap_window(Window::OPEN);
        reader.consume(at.min(bytes.len()));
        reader.swap_window(Window {
            start: (at as u64).wrapping_sub(start.wrapping_sub(window_start)),
            end: own.map_or(len, |own| (at + own.len()) as u64),
        });
        let outcome = read(&mut reader);
        bytes.truncate(len as usize);
        *self.bytes = bytes.into();
        Ok(outcome)
    }

    /// Makes one part in memory of the bytes.
    fn gather(&mut self) -> Result<()> {
        if self.bytes.as_slice().is_none() {
            let (mut bytes, len) = (Vec::new(), usize::try_from(self.len()).unwrap_or(usize::MAX));
            super::output::reserve(&mut bytes, len)?;
            self.bytes.each_block(0..self.len(), &mut |block| bytes.extend_from_slice(block))?;
            *self.bytes = bytes.into();
        }
        Ok(())
    }
}

impl Place {
    fn prepare<S: Source>(self, reader: Reader<'_, S>, len: u64) -> Reader<'_, S> {
        // The value was written within the limits, and bytes that are no input need no others.
        let mut reader = reader.with_limits(self.limits.work(u64::MAX).transform_output(u64::MAX));
        let window = Window { start: self.window_start.wrapping_sub(self.floor), end: len };
        reader.budget.nesting = self.nesting;
        reader.swap_window(window);
        reader.origin =
            Origin { start: self.origin_at.wrapping_sub(self.floor), ..Origin::new(0, window) };
        reader
    }
}

/// A blob as a stream that can seek.
#[cfg(feature = "std")]
pub(crate) struct Parts<'p> {
    bytes: &'p Blob,
    position: u64,
}

#[cfg(feature = "std")]
impl std::io::Read for Parts<'_> {
    fn read(&mut self, room: &mut [u8]) -> std::io::Result<usize> {
        let len = self.bytes.len().saturating_sub(self.position).min(room.len() as u64);
        self.bytes.read(self.position, &mut room[..len as usize])?;
        self.position += len;
        Ok(len as usize)
    }
}

#[cfg(feature = "std")]
impl std::io::Seek for Parts<'_> {
    fn seek(&mut self, to: std::io::SeekFrom) -> std::io::Result<u64> {
        self.position = match to {
            std::io::SeekFrom::Start(position) => position,
            std::io::SeekFrom::End(step) => self.bytes.len().saturating_add_signed(step),
            std::io::SeekFrom::Current(step) => self.position.saturating_add_signed(step),
        };
        Ok(self.position)
    }
}
