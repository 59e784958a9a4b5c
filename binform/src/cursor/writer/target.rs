//! Placing one `#[at]` target.

use core::mem::replace;

use super::{
    Body, Writer,
    draft::Restart,
    layout::{Layout, Targets},
    window::Window,
};
use crate::{
    Result,
    base::num::{Line, Num, gap},
};

/// Where a target goes.
#[derive(Clone, Copy)]
pub enum Target {
    /// At the offset that this expression gives.
    At(Num, &'static str),
    /// After what has been laid out, on a multiple of `boundary`, with `fill` before it, and at an
    /// offset that `line` can take and that is not `null`.
    Next { boundary: u64, fill: u8, line: Line, null: Num },
}

impl Target {
    /// Its position, and the byte that fills the gap before it.
    #[inline]
    fn locate(&self, layout: &Layout) -> Result<(u64, u8)> {
        let (boundary, fill, line, null) = match *self {
            Self::At(offset, text) => {
                return Ok((layout.origin.saturating_add(offset.length(text)?), 0));
            }
            Self::Next { boundary, fill, line, null } => (boundary, fill, line, null),
        };
        let first_from = |from: u64| -> Result<u64> {
            let aligned = from.saturating_add(gap(from, layout.window_start, boundary)?);
            Ok(line.round_up(aligned - layout.origin))
        };
        let mut offset = first_from(layout.heap.max(layout.floor))?;
        if Num::of(&offset) == null {
            offset = first_from(layout.origin.saturating_add(offset).saturating_add(1))?;
        }
        Ok((layout.origin.saturating_add(offset), fill))
    }
}

impl Writer<'_> {
    /// Writes a target that has no targets and no drafts in it.
    #[inline]
    pub(crate) fn plain_target(
        &mut self,
        target: &Target,
        mut body: impl FnMut(&mut Writer<'_>) -> Result<()>,
    ) -> Result<Option<u64>> {
        if self.skip_target() {
            return Ok(None);
        }
        // The usual case: it directly follows the one before.
        let back = self.position();
        if self.targets == Targets::Place
            && let Some(layout @ Layout { tangled: false, .. }) = &mut self.layout
            && let (heap, window_start) = (layout.heap, layout.window_start)
            && target.locate(layout)?.0 == heap
            && self.output.revisit(heap)
        {
            layout.has_auto |= matches!(target, Target::Next { .. });
            let window = self.swap_window(Window::starting(window_start));
            let result = body(self);
            self.leave_target(back, window);
            return self.offset_of(heap, result);
        }
        self.any_target(target, &mut { body })
    }

    /// Writes a target, and returns its offset once that is known. The cursor stays.
    pub(crate) fn target(&mut self, target: &Target, body: Body<'_>) -> Result<Option<u64>> {
        self.any_target(target, &mut |writer| writer.region(body))
    }

    fn any_target(&mut self, target: &Target, body: Body<'_>) -> Result<Option<u64>> {
        let back = self.position();
        match self.enter_target(target) {
            Ok(Some((start, window))) => {
                #[cfg(feature = "alloc")]
                let result = if self.is_untangling() {
                    self.set_aside(start, target, body)
                } else {
                    body(self)
                };
                #[cfg(not(feature = "alloc"))]
                let result = body(self);
                self.leave_target(back, window);
                self.offset_of(start, result)
            }
            Ok(None) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Moves to where a target starts, unless it is skipped. Returns that, and the window left.
    #[inline(never)]
    fn enter_target(&mut self, target: &Target) -> Result<Option<(u64, Window)>> {
        if self.targets == Targets::Unseen {
            self.expect_targets();
        }
        self.skip_target();
        let (Targets::Place, Some(layout)) = (self.targets, &mut self.layout) else {
            return Ok(None);
        };
        let (start, fill) = target.locate(layout)?;
        let (heap, window_start) = (layout.heap, layout.window_start);
        layout.has_auto |= matches!(target, Target::Next { .. });
        layout.tangled |= start < heap;
        let tangled = layout.tangled;
        self.charge_fill(start.saturating_sub(heap))?;
        let window = self.swap_window(Window::starting(window_start));
        if !tangled {
            self.move_to(heap)?;
            self.repeat(fill, start - heap)?;
        } else if !self.is_untangling() {
            // This pass will be done again. It goes on only to learn how far the value reaches.
            self.start_draft();
            self.output.revisit(start);
        }
        Ok(Some((start, window)))
    }

    #[inline]
    fn leave_target(&mut self, back: u64, window: Window) {
        let (end, inner) = (self.position(), self.swap_window(window));
        if let Some(layout) = &mut self.layout {
            layout.heap = layout.heap.max(end);
            layout.ceiling = layout.ceiling.min(inner.ceiling);
        }
        self.output.revisit(back);
    }

    /// What writing a target at `start` gives.
    #[inline]
    fn offset_of(&self, start: u64, result: Result<()>) -> Result<Option<u64>> {
        match result {
            Ok(()) => Ok(self.layout.as_ref().map(|layout| start - layout.origin)),
            Err(error) => Err(error.at(start)),
        }
    }

    /// Writes a target's own fields, and after them its targets.
    fn region(&mut self, body: Body<'_>) -> Result<()> {
        let visit = self.enter(true);
        let result = match self.first_pass(visit.was_kept, body) {
            Ok(Some(end)) => self.place_targets(end, body).map(drop),
            first => first.map(drop),
        };
        self.leave(visit);
        result
    }

    /// Writes a target's own fields. If it has targets, it goes back and gives their end instead.
    ///
    /// One that `has_notes` starts as a draft: writing it twice could double the work at each level.
    #[inline(never)]
    fn first_pass(&mut self, has_notes: bool, body: Body<'_>) -> Result<Option<u64>> {
        let (again, resume) = (Restart::here(self), self.resume);
        self.targets = Targets::Unseen;
        let result = if has_notes { self.draft_own_fields(body) } else { body(self) };
        self.resume = resume;
        if replace(&mut self.targets, Targets::Place) == Targets::Unseen {
            return result.map(|()| None);
        }
        let end = self.position();
        again.apply(self).and(result).map(|()| Some(end))
    }

    #[cfg(not(feature = "alloc"))]
    pub(super) fn is_untangling(&self) -> bool {
        false
    }
}
