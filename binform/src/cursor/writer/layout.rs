//! Laying out an origin, whose targets come after its own fields.
//!
//! So the length of those fields must be known before a target is placed. A draft finds it, and
//! skips the targets. The pass after it writes each field and each target once, in its final place
//! and with its offset known. A target that has targets of its own is treated in the same way.

use core::mem::replace;

use super::{Body, Writer, draft::Restart};
use crate::{Error, ErrorKind, Result};

/// What happens to a target that comes up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Targets {
    /// None was expected. It turns the pass into a draft.
    Unseen,
    Skip,
    Place,
    /// It is placed if it can directly follow the one before, and else fails: see `entries`.
    Follow,
}

/// Finishes a top-level value in which a target came up.
pub(super) type Resume = fn(&mut Writer<'_>, &Restart, Result<()>, Body<'_>) -> Result<()>;

/// The innermost origin, while its targets are placed.
pub(super) struct Layout {
    pub(super) origin: u64,
    /// Where alignment in targets counts from.
    pub(super) window_start: u64,
    /// The end of all that has been placed.
    pub(super) heap: u64,
    /// The lowest ceiling that a target has put on the origin's window.
    pub(super) ceiling: u64,
    /// The furthest least end that one has given it.
    pub(super) least: u64,
    /// No `#[auto]` target lies before this.
    pub(super) floor: u64,
    pub(super) has_auto: bool,
    /// On reading, the origin would take all that follows it in its window.
    pub(super) takes_rest: bool,
    /// The targets do not simply follow each other, so the origin must be assembled.
    pub(super) tangled: bool,
    pub(super) sum: Option<(super::Hole, super::origin_sum::Fill)>,
    pub(super) prove: Option<super::proof::Prove>,
    #[cfg(feature = "alloc")]
    pub(super) assembly: super::Optional<alloc::boxed::Box<super::assemble::Assembly>>,
}

/// What a draft tells the later passes over an origin.
pub(super) struct Plan<'k> {
    /// How many bytes its own fields take.
    pub(super) own: u64,
    /// If its targets are tangled, the offset that `#[auto]` ones start from.
    pub(super) floor: Option<u64>,
    pub(super) kept: Option<&'k Kept>,
}

#[cfg(feature = "alloc")]
pub(crate) type Kept = crate::base::layout::Layout;

#[cfg(not(feature = "alloc"))]
pub(crate) enum Kept {}

impl Writer<'_> {
    #[inline]
    pub(crate) fn skips_targets(&self) -> bool {
        self.targets == Targets::Skip
    }

    /// Passes over a target if this pass skips them, and says whether it does.
    #[inline]
    pub(crate) fn skip_target(&mut self) -> bool {
        if self.skips_targets() {
            self.seen.target = true;
        }
        self.skips_targets()
    }

    /// Where the next target goes, if they are being placed.
    #[inline]
    pub(crate) fn heap(&self) -> Option<u64> {
        self.layout.as_ref().map(|layout| layout.heap)
    }

    /// The start of the origin and of its window, if its targets are being placed.
    pub(crate) fn origin_start(&self) -> Option<(u64, u64)> {
        self.layout.as_ref().map(|layout| (layout.origin, layout.window_start))
    }

    /// Notes that a target has come up where none was expected.
    #[cold]
    pub(super) fn expect_targets(&mut self) {
        self.targets = Targets::Skip;
        self.resume =
            Some(|writer, again, first, body| writer.after_draft(again, first, None, body));
        self.start_draft();
    }

    /// Counts the fields of an origin or target, without their targets.
    pub(super) fn draft_own_fields(&mut self, body: Body<'_>) -> Result<()> {
        self.targets = Targets::Skip;
        self.start_draft();
        let checking = replace(&mut self.notes().checking, false);
        let result = body(self);
        self.notes().checking = checking;
        result
    }

    /// Writes an origin whose plan is known, and leaves the cursor after its last target.
    pub(super) fn lay_out(
        &mut self,
        again: &Restart,
        plan: &mut Plan<'_>,
        body: Body<'_>,
    ) -> Result<()> {
        let holds = self.begin_layout();
        let mut result = Ok(false);
        if self.begin_in_order(again, plan) {
            let only_counts = self.only_counts();
            let end = self.place_targets(again.position + plan.own, body);
            result = self.end_in_order(again, plan, end, only_counts);
        }
        if let Ok(false) = result {
            result = self.assemble(again, plan, body);
        }
        self.end_layout(again, plan, result, holds, body)
    }

    /// Gives the number of holds that keep the origin's bytes here.
    fn begin_layout(&mut self) -> usize {
        #[cfg(feature = "alloc")]
        {
            self.notes().layouts += 1;
        }
        self.hold();
        self.holds
    }

    /// Prepares a pass in which the targets simply follow each other, unless they are known not to.
    #[inline(never)]
    fn begin_in_order(&mut self, again: &Restart, plan: &Plan<'_>) -> bool {
        let may_do = plan.kept.is_none()
            && (plan.floor.is_none() || self.only_counts() && !self.was_assembled());
        if may_do {
            self.layout = Some(Layout::new(again, plan));
        }
        may_do
    }

    /// Says whether that pass did it. If not, the targets are tangled and the cursor is at the start.
    #[inline(never)]
    fn end_in_order(
        &mut self,
        again: &Restart,
        plan: &mut Plan<'_>,
        end: Result<u64>,
        only_counts: bool,
    ) -> Result<bool> {
        let Some(&Layout { heap, tangled, has_auto, .. }) = self.layout.as_ref() else {
            return end.map(|_| true);
        };
        if tangled {
            plan.floor.get_or_insert(0);
        }
        // Whether `#[auto]` targets must give way to stated ones depends on their bytes.
        if tangled && (has_auto || !only_counts) {
            return again.apply(self).and(end).map(|_| false);
        }
        plan.own = end? - again.position;
        self.move_to(heap).map(|()| true)
    }

    /// Does what needs the finished bytes, which `holds` keep here, and lets go of them.
    #[inline(never)]
    fn end_layout(
        &mut self,
        again: &Restart,
        plan: &mut Plan<'_>,
        result: Result<bool>,
        holds: usize,
        body: Body<'_>,
    ) -> Result<()> {
        let result = result.and_then(|_| self.fill_sum(again.position));
        let result = match self.layout.as_ref().and_then(|layout| layout.prove) {
            Some(prove) => {
                self.holds = holds;
                let result = result.and_then(|()| prove(self, again, plan, body));
                #[cfg(feature = "alloc")]
                {
                    self.notes().was_proved = true;
                }
                result
            }
            None => result,
        };
        #[cfg(feature = "alloc")]
        {
            let notes = self.notes();
            notes.layouts -= 1;
            notes.seals.take_if(|_| notes.layouts == 0);
        }
        self.release();
        let Some(Layout { ceiling, least, takes_rest, .. }) = self.layout.take() else {
            return result;
        };
        self.window.ceiling = self.window.ceiling.min(ceiling);
        if takes_rest {
            self.take_the_rest(0);
        }
        result.and_then(|()| self.extend_to(least))
    }

    /// Writes fields that a draft found to reach `end`, with their targets. Returns their true end.
    pub(super) fn place_targets(&mut self, end: u64, body: Body<'_>) -> Result<u64> {
        self.targets = Targets::Place;
        self.claim(end);
        let result = body(self);
        self.reached(end, result)
    }

    fn reached(&mut self, end: u64, result: Result<()>) -> Result<u64> {
        result?;
        let found = self.position();
        if found != end {
            if !self.draft {
                return Err(unstable());
            }
            self.claim(found);
        }
        Ok(found)
    }

    /// Gives up on laying the targets out in order. The pass goes on only to learn how far it reaches.
    pub(super) fn tangle(&mut self) {
        self.layout.iter_mut().for_each(|layout| layout.tangled = true);
        self.start_draft();
    }

    /// Has the innermost origin assembled. A pass that does not do so skips its other targets.
    pub(crate) fn require_assembly(&mut self) {
        if self.is_placing() && !self.is_assembling() {
            self.tangle();
            self.layout.iter_mut().for_each(|layout| layout.has_auto = true);
            self.targets = Targets::Skip;
        }
    }

    /// Lets nothing follow the innermost origin in its window.
    #[cfg(feature = "std")]
    pub(crate) fn end_window_with_origin(&mut self) {
        self.layout.iter_mut().for_each(|layout| layout.takes_rest = true);
    }

    /// Keeps later targets after `end`.
    #[inline]
    pub(super) fn claim(&mut self, end: u64) {
        if let Some(layout) = &mut self.layout {
            layout.heap = layout.heap.max(end);
        }
    }
}

#[cfg(not(feature = "alloc"))]
impl Writer<'_> {
    fn assemble(&mut self, _: &Restart, _: &mut Plan<'_>, _: Body<'_>) -> Result<bool> {
        let text =
            "targets that overlap, run backwards, are shared or come last need the `alloc` feature";
        Err(Error::of(ErrorKind::Unsupported, text))
    }

    pub(crate) fn note_boundary(&mut self, _: u64) {}

    pub(super) fn loose_count(&self) -> usize {
        0
    }

    pub(super) fn is_assembling(&self) -> bool {
        false
    }

    pub(super) fn was_assembled(&self) -> bool {
        false
    }

    pub(super) fn recall_or(&mut self, write: Body<'_>) -> Result<()> {
        write(self)
    }
}

impl Layout {
    pub(super) fn new(start: &Restart, plan: &Plan<'_>) -> Self {
        let floor = start.position.saturating_add(plan.floor.unwrap_or(0));
        Self { window_start: start.window.start, floor, ..Self::at(start.position) }
    }

    #[inline]
    pub(super) const fn at(origin: u64) -> Self {
        Self {
            origin,
            window_start: 0,
            heap: origin,
            ceiling: u64::MAX,
            least: 0,
            floor: 0,
            has_auto: false,
            takes_rest: false,
            tangled: false,
            sum: None,
            prove: None,
            #[cfg(feature = "alloc")]
            assembly: super::Optional::NONE,
        }
    }
}

#[cold]
pub(super) fn unstable() -> Error {
    let text = "the length of the value depends on its own offsets, or on an `#[auto]` field of a \
                nested value, so the offsets cannot be filled in";
    Error::of(ErrorKind::Inconsistent, text)
}
