//! Placing one `#[at]` target.

use core::{mem::replace, ops::Range};

use super::{
    Body, Writer,
    draft::Restart,
    layout::{Layout, Resume, Targets},
    notes::Visit,
    window::Window,
};
use crate::{
    Result,
    base::num::{Line, Num, gap},
};

/// Where a target goes.
#[derive(Clone, Copy)]
pub struct Target {
    /// The value of the offset's expression, which for an `#[auto]` one is only where it lay.
    pub offset: Num,
    /// That expression. For an `#[auto]` one, the offsets that it can give.
    pub line: Line,
    pub is_auto: bool,
    /// An `#[auto]` target avoids `null`, and lies on a multiple of `boundary` with `fill` before it.
    pub null: Num,
    pub boundary: u64,
    pub fill: u8,
    pub manner: u8,
}

/// The offsets that a target can have, as positions.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    /// Where the offset is zero, and how far each step of it goes.
    pub(super) zero: u64,
    step: u64,
    /// Alignment counts from here.
    aligned: u64,
    boundary: u64,
    pub(super) null: Option<u64>,
}

impl Target {
    /// The bits of `manner`. The first has alignment count from the origin, not from the window.
    pub const ALIGN: u8 = 1;
    pub const SIGNED: u8 = 2;
    /// It is changed after it is written, so it cannot be shared.
    pub const LINKED: u8 = 4;
    /// These need the origin to be assembled.
    pub const SHARE: u8 = 8;
    pub const BACK: u8 = 16;
    pub const LAST: u8 = 32;
    pub const FROM_END: u8 = 64;

    pub const NOWHERE: Self = Self::at(Num(None), "");

    #[inline]
    pub const fn at(offset: Num, text: &'static str) -> Self {
        let line = Line(Num::new(0), Num::new(1), text);
        Self { offset, line, is_auto: false, null: Num(None), boundary: 1, fill: 0, manner: 0 }
    }

    #[inline]
    pub const fn next(held: Num, line: Line, null: Num) -> Self {
        Self { line, null, is_auto: true, ..Self::at(held, "") }
    }

    #[inline]
    pub const fn aligned(self, boundary: u64, fill: u8) -> Self {
        Self { boundary, fill, ..self }
    }

    #[inline]
    pub const fn with(self, manner: u8) -> Self {
        Self { manner: self.manner | manner, ..self }
    }

    pub(super) fn has(&self, manner: u8) -> bool {
        self.manner & manner != 0
    }

    /// Whether it can simply lie at `offset`, the first that is free.
    #[inline]
    pub(super) fn takes(&self, offset: u64) -> bool {
        let is_free = (self.line.0, self.line.1, self.boundary) == (Num::new(0), Num::new(1), 1);
        self.manner < Self::SHARE
            && match self.is_auto {
                true => is_free && self.null != Num::of(&offset),
                false => self.offset == Num::of(&offset),
            }
    }

    /// The position that its offset gives, counted from `base` in the origin that starts at `floor`.
    pub(super) fn stated(&self, base: u64, floor: u64) -> Result<u64> {
        match self.offset.plus(Num::of(&base)).narrow() {
            Some(position) if position >= floor => Ok(position),
            _ => Ok(base.saturating_add(self.offset.length(self.line.2)?)),
        }
    }

    /// The first offset from `from` on that it can have in a pool.
    #[cfg(feature = "alloc")]
    pub(crate) fn first_offset(&self, from: u64) -> Result<u64> {
        Ok(self.rule_from(0, 0)?.first(from))
    }

    pub(super) fn rule(&self, base: u64, layout: &Layout) -> Result<Rule> {
        self.rule_from(
            base,
            if self.has(Self::ALIGN) { layout.origin } else { layout.window_start },
        )
    }

    fn rule_from(&self, base: u64, aligned: u64) -> Result<Rule> {
        gap(0, 0, self.boundary)?;
        let position = |offset: Num| offset.plus(Num::of(&base));
        let step = self.line.1.minus(self.line.0);
        let zero = position(self.line.0);
        // A line that starts before the output is taken up where it enters it.
        let zero = zero.narrow().or(zero.modulo(step).plus(step).modulo(step).narrow());
        let (zero, step) = zero.zip(step.narrow().filter(|step| *step > 0)).unwrap_or((0, 1));
        Ok(Rule {
            zero,
            step,
            aligned,
            boundary: self.boundary,
            null: position(self.null).narrow(),
        })
    }
}

impl Rule {
    /// The first position from `from` on.
    pub(super) fn first(&self, from: u64) -> u64 {
        let first = |from: u64| {
            let aligned = from.saturating_add(gap(from, self.aligned, self.boundary).unwrap_or(0));
            let steps = aligned.saturating_sub(self.zero).div_ceil(self.step);
            self.zero.saturating_add(steps.saturating_mul(self.step))
        };
        match first(from) {
            null if Some(null) == self.null => first(null.saturating_add(1)),
            position => position,
        }
    }

    /// Whether the offset can give this position, aligned or not.
    #[cfg(feature = "alloc")]
    pub(super) fn reaches(&self, position: u64, is_signed: bool) -> bool {
        (is_signed || position >= self.zero)
            && position.abs_diff(self.zero).is_multiple_of(self.step)
            && Some(position) != self.null
    }

    #[cfg(feature = "alloc")]
    pub(super) fn is_aligned(&self, position: u64) -> bool {
        position.wrapping_sub(self.aligned).is_multiple_of(self.boundary)
    }
}

/// A target that is being written.
#[derive(Clone, Copy)]
struct Entered {
    start: u64,
    back: u64,
    window: Window,
}

/// One that may have targets of its own.
struct Region {
    entered: Entered,
    visit: Visit,
    again: Restart,
    resume: Option<Resume>,
}

impl Writer<'_> {
    /// Writes a target that has no targets and no drafts in it, and returns its offset once that is
    /// known. The cursor stays.
    #[inline]
    pub(crate) fn plain_target(
        &mut self,
        target: &Target,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Num> {
        // The usual case: it directly follows the one before.
        let back = self.position();
        let entered = match &mut self.layout {
            Some(layout @ Layout { tangled: false, .. })
                if self.targets == Targets::Place
                    && target.takes(layout.heap.wrapping_sub(self.origin_at))
                    && self.output.revisit(layout.heap) =>
            {
                layout.has_auto |= target.is_auto;
                let (start, window) = (layout.heap, Window::starting(layout.window_start));
                Entered { start, back, window: self.swap_window(window) }
            }
            _ => match self.enter_target(&{ *target })? {
                Some(entered) => entered,
                None => return Ok(Num(None)),
            },
        };
        let result = body(self);
        self.leave_target(entered, result)
    }

    /// The same for any target: its own fields, and after them its targets.
    pub(crate) fn target(&mut self, target: &Target, body: Body<'_>) -> Result<Num> {
        let mut region = None;
        let skipped = self.open_region(target, &mut region);
        let Some(region) = &mut region else { return skipped };
        // One that has notes starts as a draft: writing it twice could double the work at each level.
        let mut result =
            if region.visit.was_kept { self.draft_own_fields(body) } else { body(self) };
        if let Some(end) = self.end_first_pass(region, &mut result) {
            result = self.place_targets(end, body).map(drop);
        }
        self.close_region(region, result)
    }

    /// Notes that the pass has come to something that needs a layout, and says if it has one.
    pub(crate) fn is_placing(&mut self) -> bool {
        if self.targets == Targets::Unseen {
            self.expect_targets();
        }
        !self.skip_target() && self.layout.is_some()
    }

    /// Moves to where a target starts, unless it is skipped.
    #[inline(never)]
    fn enter_target(&mut self, target: &Target) -> Result<Option<Entered>> {
        self.note_boundary(if target.has(Target::ALIGN) { 1 } else { target.boundary });
        let (back, base, is_placing) = (self.position(), self.origin_at, self.is_placing());
        let Some(layout) = self.layout.as_mut().filter(|_| is_placing) else { return Ok(None) };
        let (heap, window) = (layout.heap, Window::starting(layout.window_start));
        #[cfg(feature = "alloc")]
        if layout.assembly.is_some() {
            let start = self.begin_piece(target)?;
            return Ok(Some(Entered { start, back, window: self.swap_window(window) }));
        }
        let start = match target.is_auto {
            _ if target.manner >= Target::SHARE => {
                self.require_assembly();
                return Ok(None);
            }
            true => target.rule(base, layout)?.first(heap),
            false => target.stated(base, layout.origin)?,
        };
        layout.has_auto |= target.is_auto;
        let tangled = layout.tangled || start < heap;
        self.charge_fill(start.saturating_sub(heap))?;
        let window = self.swap_window(window);
        if tangled {
            self.tangle();
            self.output.revisit(start);
        } else {
            self.move_to(heap)?;
            self.repeat(target.fill, start - heap)?;
        }
        Ok(Some(Entered { start, back, window }))
    }

    #[inline]
    fn leave_target(&mut self, entered: Entered, result: Result<()>) -> Result<Num> {
        let (end, inner) = (self.position(), self.swap_window(entered.window));
        if let Some(layout) = &mut self.layout {
            layout.ceiling = layout.ceiling.min(inner.ceiling);
            layout.least = layout.least.max(inner.least);
            #[cfg(feature = "alloc")]
            if layout.assembly.is_some() {
                return self.end_piece(result).map(|offset| Num::of(&offset));
            }
            layout.heap = layout.heap.max(end);
        }
        self.output.revisit(entered.back);
        match result {
            Ok(()) => Ok(Num::of(&(entered.start.wrapping_sub(self.origin_at) as i64))),
            Err(error) => Err(error.at(entered.start)),
        }
    }

    /// Moves to a target, and fills in `region`. For one that is skipped, gives the offset instead.
    #[inline(never)]
    fn open_region(&mut self, target: &Target, region: &mut Option<Region>) -> Result<Num> {
        #[cfg(feature = "alloc")]
        if let Some(offset) = self.skip_shared() {
            return Ok(Num::of(&offset));
        }
        if let Some(entered) = self.enter_target(target)? {
            let visit = self.enter(true);
            let (again, resume) = (Restart::here(self), self.resume);
            (*region, self.targets) =
                (Some(Region { entered, visit, again, resume }), Targets::Unseen);
        }
        Ok(Num(None))
    }

    /// Comes after a target's own fields. If it has targets, goes back and gives their end.
    #[inline(never)]
    fn end_first_pass(&mut self, region: &Region, result: &mut Result<()>) -> Option<u64> {
        self.resume = region.resume;
        if replace(&mut self.targets, Targets::Place) == Targets::Unseen {
            return None;
        }
        let end = self.position();
        if let Err(error) = region.again.apply(self) {
            *result = Err(error);
        }
        result.is_ok().then_some(end)
    }

    #[inline(never)]
    fn close_region(&mut self, region: &mut Region, result: Result<()>) -> Result<Num> {
        self.leave(&mut region.visit);
        self.leave_target(region.entered, result)
    }

    /// Writes a value over the bytes at `slot` if its own fields fit there, and gives their number.
    pub(crate) fn in_slot(&mut self, slot: Range<u64>, body: Body<'_>) -> Result<Option<u64>> {
        let place = self.place();
        let (mut visit, again, holds) = (self.enter(true), Restart::here(self), self.holds);
        let counted =
            self.draft_own_fields(&mut |writer| writer.in_window(u64::MAX, &mut *body).map(drop));
        let len = self.position().saturating_sub(again.position);
        (self.targets, self.holds) = (Targets::Place, holds);
        let mut result = again.apply(self).and(counted).map(|()| None);
        if result.is_ok() && len <= slot.end - slot.start {
            self.output.revisit(slot.start);
            let written =
                self.in_window(u64::MAX, &mut *body).map_err(|error| error.at(slot.start));
            result = written.map(|_| Some(len));
            self.output.revisit(again.position);
        }
        if let Ok(None) = result {
            // That was a draft of the target that it is written as instead.
            self.notes().leave(&mut visit, true);
            self.return_to(place);
        } else {
            self.leave(&mut visit);
        }
        result
    }
}
