//! Noting the bytes that an origin's targets take, for its `Layout`.

#[cfg(feature = "std")]
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::{mem::replace, ops::Range};

use super::{Reader, Source, Window, leap::pass_targets};
#[cfg(feature = "std")]
use crate::base::layout::{Open, Pending, Unmeasured};
use crate::{
    Result,
    base::layout::{Gap, Layout, Slot},
};

impl<'de, S: Source> Reader<'de, S> {
    /// Notes a target before it is read, and gives its number. One that `drifts` has no offset that
    /// will still tell where it lay.
    #[cold]
    pub(crate) fn claim(&mut self, start: u64, drifts: bool) -> Result<usize> {
        let (number, drifts) =
            (self.origin.claims, drifts || self.origin.start != self.origin.floor);
        if self.is_metered() {
            self.build(2 * size_of::<Slot>())?;
        }
        let start = start.wrapping_sub(self.origin.floor);
        // Those of an attempt that was taken back are dropped here.
        self.slots.truncate(number);
        #[cfg(feature = "std")]
        self.drop_open(number);
        self.slots.push(Slot { start, end: start, print: drifts.then_some(0) });
        self.origin.claims += 1;
        Ok(number)
    }

    #[cold]
    pub(crate) fn end_claim(&mut self, number: usize, end: u64) {
        if let Some(slot) = self.slots.get_mut(number) {
            slot.end = end.wrapping_sub(self.origin.floor).max(slot.start);
        }
    }

    /// Reads an origin, and with `takes_rest` all that follows it in the window.
    pub(crate) fn laid_out<T>(
        &mut self,
        takes_rest: bool,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, Layout)> {
        let outer = core::mem::take(&mut *self.slots);
        #[cfg(feature = "std")]
        let outer_open = self.swap_open(Vec::new(), usize::MAX);
        self.origin.claims = 0;
        let result = body(self);
        let mut slots = replace(&mut *self.slots, outer);
        slots.truncate(replace(&mut self.origin.claims, usize::MAX));
        #[cfg(feature = "std")]
        let open = self.swap_open(outer_open, slots.len());
        let value = result?;
        #[cfg(feature = "std")]
        if !open.is_empty() {
            return Ok((value, Layout { takes_rest, ..self.pending_layout(slots, open)? }));
        }
        Ok((value, self.layout(slots, takes_rest)?))
    }

    fn layout(&mut self, slots: Vec<Slot>, takes_rest: bool) -> Result<Layout> {
        let (origin, own_end) = (self.origin.floor, self.position());
        if self.input_len().is_none() {
            // A stream has no targets, and its rest lies ahead.
            let mut bytes = Vec::new();
            while takes_rest && !self.is_at_end()? {
                let len = self.require(1).map(|_| self.available().len())?;
                bytes.extend_from_slice(self.consume(len));
            }
            let takes_rest = !bytes.is_empty();
            let gap = Gap { start: own_end - origin, bytes: bytes.into() };
            let layout = Layout { slots, takes_rest, ..Layout::default() };
            let gaps = Vec::from_iter(takes_rest.then_some(gap));
            return pass_targets(self).map(|()| Layout { gaps, ..layout });
        }
        let touched = self.origin.furthest.max(own_end);
        let end = if takes_rest { own_end + self.remaining().unwrap_or(0) } else { touched };
        self.origin.furthest = end;
        let (own, len) = (own_end - origin, end.saturating_sub(origin));
        let fetch = &mut |at: Range<u64>| {
            self.copy_anywhere(origin + at.start..origin + at.end).map(Into::into)
        };
        let layout = Layout::of(slots, own, len, fetch)?;
        pass_targets(self).map(|()| Layout { takes_rest: end > touched, ..layout })
    }

    /// Says that the target being read does not end where the cursor stays.
    #[cfg(feature = "std")]
    pub(crate) fn leave_claim_open(&mut self, target: Arc<dyn Unmeasured>) {
        if self.origin.claims != usize::MAX
            && let Some(number) = self.origin.claims.checked_sub(1)
        {
            self.lent.get_or_insert_default().open.push((number, target));
        }
    }

    /// The layout of an origin with such targets, which reaches to the end of its window.
    #[cfg(feature = "std")]
    fn pending_layout(&mut self, slots: Vec<Slot>, open: Open) -> Result<Layout> {
        let (whole, own) = (self.origin.floor..self.origin.furthest, self.position());
        let own = own - whole.start;
        let pending = Pending { origin: self.span(whole.clone(), whole)?, own, open };
        let layout = Layout { slots, pending: Some(Arc::new(pending)), ..Layout::default() };
        pass_targets(self).map(|()| layout)
    }

    /// Exchanges the open targets of the innermost layout, less those beyond the first `count`.
    #[cfg(feature = "std")]
    fn swap_open(&mut self, open: Open, count: usize) -> Open {
        self.drop_open(count);
        self.lent.as_mut().map_or_else(Vec::new, |lent| replace(&mut lent.open, open))
    }

    #[cfg(feature = "std")]
    fn drop_open(&mut self, count: usize) {
        if let Some(lent) = &mut self.lent {
            lent.open.truncate(lent.open.partition_point(|(number, _)| *number < count));
        }
    }

    fn copy_anywhere(&mut self, range: Range<u64>) -> Result<Vec<u8>> {
        let window = self.swap_window(Window::OPEN);
        let bytes = self.copy(range);
        self.swap_window(window);
        bytes
    }
}
