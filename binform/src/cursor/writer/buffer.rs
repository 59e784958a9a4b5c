//! The writer's access to bytes.
//!
//! Every output is a slice with a cursor, so a write is one bounds check. Growing, passing bytes
//! to a stream and merely counting all happen on the path where that check fails.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use super::output::{AHEAD, Storage, reserve};
use super::window;
use super::{Writer, output::too_small};
use crate::{Error, ErrorKind, Limit, Result};

/// Copies between slices of one length. Most strings are short, and for those two overlapping
/// moves cost less than a call.
#[cfg_attr(not(debug_assertions), inline(always))]
fn copy(to: &mut [u8], from: &[u8]) {
    #[inline]
    fn ends<const N: usize>(to: &mut [u8], from: &[u8]) {
        if let (Some(to), Some(from)) = (to.first_chunk_mut::<N>(), from.first_chunk()) {
            *to = *from;
        }
        if let (Some(to), Some(from)) = (to.last_chunk_mut::<N>(), from.last_chunk()) {
            *to = *from;
        }
    }

    // A `match` on ranges takes twice the instructions.
    let len = from.len();
    if len.wrapping_sub(4) > 28 {
        copy_in_sight(to, from);
    } else if len >= 16 {
        ends::<16>(to, from);
    } else if len >= 8 {
        ends::<8>(to, from);
    } else {
        ends::<4>(to, from);
    }
}

/// `copy_from_slice`, whose body the optimiser gets to see too late to dissolve a writer. The loop
/// becomes the same call to `memcpy`.
#[inline]
pub(super) fn copy_in_sight(to: &mut [u8], from: &[u8]) {
    if cfg!(debug_assertions) {
        return to.copy_from_slice(from);
    }
    #[expect(clippy::manual_memcpy, reason = "`zip` is out of sight too")]
    for index in 0..to.len().min(from.len()) {
        to[index] = from[index];
    }
}

impl Writer<'_> {
    /// How much can be written before the buffer must grow.
    #[inline]
    pub(crate) fn room_left(&mut self) -> usize {
        self.output.bytes().len().saturating_sub(self.output.index)
    }

    #[inline]
    pub(crate) fn has_room(&mut self, len: usize) -> bool {
        let index = self.output.index;
        self.output.bytes().get(index..).is_some_and(|room| room.len() >= len)
    }

    /// Makes room for `len` bytes that there is none for, or counts them and returns false.
    ///
    /// A writer to a slice fails right here. If the optimiser sees that it is one, no call gets its
    /// address, and it dissolves into registers.
    #[cfg_attr(all(feature = "alloc", not(debug_assertions)), inline(always))]
    #[cfg_attr(not(feature = "alloc"), inline(never))]
    pub(crate) fn make_room(&mut self, len: usize) -> Result<bool> {
        if self.output.is_bounded() {
            return Err(too_small(len, self.room_left()));
        }
        self.grow_or_count(len)
    }

    #[cold]
    #[cfg_attr(feature = "alloc", inline)]
    fn grow_or_count(&mut self, len: usize) -> Result<bool> {
        if self.output.counts() {
            return self.count(len as u64).map(|()| false);
        }
        self.aside(|writer| writer.grow(len)).map(|()| true)
    }

    /// Runs a slow path on the writer moved to another address.
    ///
    /// The optimiser cannot see into a slow path, and would assume that it keeps the writer's
    /// address, so that any byte stored afterwards might change the cursor.
    #[inline]
    pub(super) fn aside<T>(&mut self, slow: impl FnOnce(&mut Self) -> T) -> T {
        if cfg!(any(debug_assertions, not(feature = "alloc"))) {
            return slow(self);
        }
        let mut moved = core::mem::replace(self, Writer::from_slice(&mut []));
        let result = slow(&mut moved);
        let _placeholder = core::mem::ManuallyDrop::new(core::mem::replace(self, moved));
        result
    }

    fn grow(&mut self, len: usize) -> Result<()> {
        self.spill()?;
        self.output.grow(len)
    }

    /// Says that `total` bytes are coming, so that a buffer grows once, and makes room for at least
    /// `first` of them if the output can have that. It does not move.
    #[cold]
    pub(crate) fn prepare(&mut self, total: usize, first: usize) -> Result<()> {
        #[cfg(feature = "alloc")]
        {
            let is_streaming = self.is_streaming();
            if !self.output.counts()
                && let Storage::Growing(bytes) = &mut self.output.storage
            {
                let end = self.output.index.saturating_add(if is_streaming { 0 } else { total });
                reserve(bytes, end.saturating_sub(bytes.len()))?;
                // One long run of zeros is quicker than several, while the cache can hold it.
                self.grow(if is_streaming {
                    first
                } else {
                    total.clamp(first, first.max(512 << 10))
                })?;
            }
        }
        let _ = (total, first);
        Ok(())
    }

    /// Moves over the next `len` bytes if there is room for them now and `fill` succeeds on them.
    #[inline]
    pub(crate) fn try_fill(&mut self, len: usize, fill: impl FnOnce(&mut [u8]) -> bool) -> bool {
        let start = self.output.index;
        let room = self.output.bytes().get_mut(start..).and_then(|room| room.get_mut(..len));
        let filled = room.is_some_and(fill);
        if filled {
            self.output.index = start + len;
        }
        filled
    }

    /// Advances a writer that only counts.
    #[inline]
    pub(crate) fn count(&mut self, len: u64) -> Result<()> {
        match self.position().checked_add(len) {
            Some(end) if end > self.window.ceiling && len > 0 && !self.draft => {
                return Err(window::swallowed(self.window.ceiling));
            }
            Some(end) if end <= i64::MAX as u64 => {
                self.output.base = self.output.base.wrapping_add(len)
            }
            _ => return Err(Error::of(ErrorKind::DoesNotFit, "the output is too long")),
        }
        Ok(())
    }

    /// Moves over `len` bytes and returns them, or `None` when only counting.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn advance(&mut self, len: usize) -> Result<Option<&mut [u8]>> {
        if self.has_room(len) || self.make_room(len)? && cfg!(feature = "alloc") {
            return Ok(self.output.advance(len));
        }
        Ok(None)
    }

    /// Moves over `len` bytes and has `fill` write them, unless only counting.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_with(&mut self, len: usize, fill: impl FnOnce(&mut [u8])) -> Result<()> {
        if let Some(room) = self.advance(len)? {
            fill(room);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_array<const N: usize>(&mut self, bytes: [u8; N]) -> Result<()> {
        self.put_with(N, |room| {
            if let Some(room) = room.first_chunk_mut() {
                *room = bytes;
            }
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put(&mut self, bytes: &[u8]) -> Result<()> {
        let fill = |room: &mut [u8]| {
            copy(room, bytes);
            true
        };
        if self.try_fill(bytes.len(), fill) {
            Ok(())
        } else if self.output.is_bounded() {
            Err(too_small(bytes.len(), self.room_left()))
        } else {
            self.put_or_count(bytes)
        }
    }

    /// Puts the next items while they have `bytes` and there is room for those now, and gives the
    /// first that is left. The cursor stays in a register meanwhile.
    #[inline]
    pub(crate) fn put_while_room<'i, T>(
        &mut self,
        items: &mut impl Iterator<Item = &'i T>,
        bytes: impl Fn(&T) -> Option<&[u8]>,
    ) -> Option<&'i T> {
        let start = self.output.index;
        let mut room = self.output.bytes().get_mut(start..).unwrap_or_default();
        let len = room.len();
        let mut put = |from: &[u8]| room.split_off_mut(..from.len()).map(|to| copy(to, from));
        let left = items.find(|item| bytes(item).and_then(&mut put).is_none());
        self.output.index = start + (len - room.len());
        left
    }

    #[cold]
    #[cfg_attr(feature = "alloc", inline)]
    fn put_or_count(&mut self, bytes: &[u8]) -> Result<()> {
        if self.output.counts() {
            return self.count(bytes.len() as u64);
        }
        self.aside(|writer| writer.put_beyond(bytes))
    }

    fn put_beyond(&mut self, bytes: &[u8]) -> Result<()> {
        #[cfg(feature = "std")]
        if self.write_through(bytes)? {
            return Ok(());
        }
        if !self.append(bytes.len(), |tail| tail.extend_from_slice(bytes))? {
            self.put_with(bytes.len(), |room| room.copy_from_slice(bytes))?;
        }
        Ok(())
    }

    /// Lets `extend` push `len` bytes onto a growing buffer, which saves zeroing them first, and
    /// says whether it did.
    #[inline]
    pub(crate) fn append(&mut self, len: usize, extend: impl FnOnce(&mut Tail)) -> Result<bool> {
        #[cfg(feature = "alloc")]
        if len >= AHEAD
            && !self.is_streaming()
            && let Some(tail) = self.output.tail()
        {
            reserve(tail, len)?;
            extend(tail);
            self.output.index = tail.len();
            return Ok(true);
        }
        let _ = (len, &extend);
        Ok(false)
    }

    /// Writes padding, within the limit on it.
    #[inline]
    pub(crate) fn pad(&mut self, len: u64, byte: u8) -> Result<()> {
        self.charge_fill(len)?;
        self.repeat(byte, len)
    }

    #[inline]
    pub(crate) fn charge_fill(&mut self, len: u64) -> Result<()> {
        self.filled = self.filled.saturating_add(len);
        if self.filled > self.limits.fill {
            return Err(Limit::Fill.exceeded(self.limits.fill));
        }
        Ok(())
    }

    /// Lets a stream have the buffer between two items. If each item holds it throughout, as a
    /// window does, there is no other time.
    #[inline]
    pub(crate) fn let_go(&mut self) -> Result<()> {
        #[cfg(feature = "std")]
        if self.is_due() {
            return self.send_buffer();
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn repeat(&mut self, byte: u8, mut len: u64) -> Result<()> {
        if self.output.counts() {
            return self.count(len);
        }
        while len > 0 {
            let step = len.min(16 << 10);
            self.put_with(step as usize, |room| room.fill(byte))?;
            len -= step;
        }
        Ok(())
    }

    /// Moves anywhere that is still buffered or lies ahead. A gap is filled with zeros.
    pub(crate) fn move_to(&mut self, position: u64) -> Result<()> {
        if self.output.revisit(position) {
            return Ok(());
        }
        let end = self.output.end();
        let Some(gap) = position.checked_sub(end) else {
            let text = "cannot go back to bytes that the stream already has";
            return Err(Error::of(ErrorKind::Unsupported, text));
        };
        self.output.revisit(end);
        #[cfg(feature = "std")]
        if self.holds > 0 && gap >= AHEAD as u64 && self.output.scatter.is_some() {
            return self.output.act(super::scatter::Act::Move(position));
        }
        self.repeat(0, gap)
    }

    /// Returns to the start of a value in order to write it again.
    pub(crate) fn rewind(&mut self, position: u64) -> Result<()> {
        #[cfg(feature = "std")]
        self.replay_from(position);
        self.move_to(position)
    }

    #[cfg(not(feature = "std"))]
    fn spill(&mut self) -> Result<()> {
        Ok(())
    }

    #[cfg(all(feature = "alloc", not(feature = "std")))]
    fn is_streaming(&self) -> bool {
        false
    }
}

/// What [`Writer::append`] extends.
#[cfg(feature = "alloc")]
pub(crate) type Tail = Vec<u8>;

/// Without an allocator there is no growing buffer.
#[cfg(not(feature = "alloc"))]
pub(crate) enum Tail {}

#[cfg(not(feature = "alloc"))]
impl Tail {
    pub(crate) fn extend_from_slice(&mut self, _: &[u8]) {}
}
