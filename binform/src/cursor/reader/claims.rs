//! Noting the bytes that an origin's targets take, for its `Layout`.

use alloc::vec::Vec;
use core::{mem::replace, ops::Range};

use super::{Reader, Source, Window, leap::pass_targets};
use crate::{
    Result,
    base::layout::{Gap, Layout, PRINTED, Slot, fingerprint},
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
        self.origin.claims = 0;
        let result = body(self);
        let mut slots = replace(&mut *self.slots, outer);
        slots.truncate(replace(&mut self.origin.claims, usize::MAX));
        let value = result?;
        Ok((value, self.layout(slots, takes_rest)?))
    }

    fn layout(&mut self, mut slots: Vec<Slot>, takes_rest: bool) -> Result<Layout> {
        let (origin, own_end) = (self.origin.floor, self.position());
        if self.input_len().is_none() {
            // A stream has no targets, and its rest lies ahead.
            let mut bytes = Vec::new();
            while takes_rest && !self.is_at_end()? {
                let len = self.require(1).map(|_| self.available().len())?;
                bytes.extend_from_slice(self.consume(len));
            }
            let takes_rest = !bytes.is_empty();
            let gaps = Vec::from_iter(takes_rest.then_some(Gap { start: own_end - origin, bytes }));
            return pass_targets(self).map(|()| Layout { slots, gaps, takes_rest });
        }
        let touched = self.origin.furthest.max(own_end);
        let end = if takes_rest { own_end + self.remaining().unwrap_or(0) } else { touched };
        let mut order: Vec<usize> = (0..slots.len()).collect();
        order.sort_unstable_by_key(|&number| (slots[number].start, slots[number].end));
        let (mut gaps, mut reached, mut furthest) = (Vec::new(), own_end - origin, None);
        for number in order {
            let Slot { start, end, .. } = slots[number];
            self.keep_gap(reached..start, &mut gaps)?;
            // If one of two that overlap is changed, the other should be the one that stays.
            if start < reached {
                furthest.into_iter().chain([number]).for_each(|own| slots[own].print = Some(0));
            }
            if end > reached {
                (reached, furthest) = (end, Some(number));
            }
        }
        self.keep_gap(reached..end.saturating_sub(origin), &mut gaps)?;
        for slot in slots.iter_mut().filter(|slot| slot.print.is_some()) {
            let start = origin + slot.start;
            let first = self.copy_anywhere(start..start + slot.len().min(PRINTED as u64))?;
            slot.print = Some(fingerprint(slot.len(), &first));
        }
        self.origin.furthest = end;
        pass_targets(self).map(|()| Layout { slots, gaps, takes_rest: end > touched })
    }

    fn keep_gap(&mut self, range: Range<u64>, gaps: &mut Vec<Gap>) -> Result<()> {
        if !range.is_empty() {
            let origin = self.origin.floor;
            let bytes = self.copy_anywhere(origin + range.start..origin + range.end)?;
            gaps.push(Gap { start: range.start, bytes });
        }
        Ok(())
    }

    fn copy_anywhere(&mut self, range: Range<u64>) -> Result<Vec<u8>> {
        let window = self.swap_window(Window::OPEN);
        let bytes = self.copy(range);
        self.swap_window(window);
        bytes
    }
}
