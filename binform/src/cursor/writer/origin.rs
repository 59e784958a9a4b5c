//! Entering and leaving an origin, and choosing the passes that it needs.
//!
//! The outermost origins start without a draft, and turn into one if a target comes up. A value
//! that has none is thus written once.

use core::mem::replace;

use super::{
    Body, Writer,
    draft::Restart,
    layout::{Kept, Layout, Plan, Resume, Targets},
    notes::Visit,
};
use crate::Result;

/// What an origin has interrupted.
struct Outer {
    layout: Option<Layout>,
    targets: Targets,
    resume: Option<Resume>,
    origin_at: u64,
    visit: Visit,
    #[cfg(feature = "alloc")]
    window: super::Window,
    start: Start,
}

enum Start {
    Direct,
    Draft,
    #[cfg(feature = "alloc")]
    Sealed,
}

impl Writer<'_> {
    /// Writes a value that offsets count from, followed by its targets.
    #[cfg(feature = "alloc")]
    pub(crate) fn origin(&mut self, body: Body<'_>) -> Result<()> {
        self.kept_origin(None, body)
    }

    /// The same, with the places that they keep.
    pub(crate) fn kept_origin(&mut self, kept: Option<&Kept>, body: Body<'_>) -> Result<()> {
        let outer = &mut self.open_origin();
        let result = match outer.start {
            #[cfg(feature = "alloc")]
            Start::Sealed => self.put_sealed(),
            Start::Direct => self.outermost_origin(kept, body),
            Start::Draft => self.draft_and_deliver(&mut outer.visit, true, &mut |writer, noted| {
                if writer.was_assembled() {
                    writer.recall_or(&mut |writer| writer.drafted_origin(noted, kept, body))
                } else {
                    writer.drafted_origin(noted, kept, body)
                }
            }),
        };
        self.close_origin(outer, result)
    }

    #[inline(never)]
    fn open_origin(&mut self) -> Outer {
        self.notes().origins += 1;
        let (visit, position) = (self.enter(false), self.position());
        #[cfg(feature = "alloc")]
        let visit = self.in_phase(visit);
        // Further down, starting without a draft could double the work at every level.
        let is_nested = self.notes().origins > 1 || self.notes().drafts > 0;
        let start = match is_nested || visit.facts.is_some() {
            #[cfg(feature = "alloc")]
            _ if self.is_sealed() => Start::Sealed,
            true => Start::Draft,
            false => Start::Direct,
        };
        Outer {
            layout: self.layout.take(),
            targets: replace(&mut self.targets, Targets::Unseen),
            resume: self.resume,
            origin_at: replace(&mut self.origin_at, position),
            visit,
            #[cfg(feature = "alloc")]
            window: self.window,
            start,
        }
    }

    #[inline(never)]
    fn close_origin(&mut self, outer: &mut Outer, result: Result<()>) -> Result<()> {
        #[cfg(feature = "alloc")]
        let result = match core::mem::take(&mut self.notes().was_proved) {
            true => result.and_then(|()| self.seal(outer.window)),
            false => result,
        };
        #[cfg(feature = "alloc")]
        {
            let (draft, notes) = (self.draft, self.notes());
            let name = notes.name();
            if !notes.leave(&mut outer.visit, draft) {
                notes.memos.iter_mut().for_each(|memos| memos.forget(name));
            }
        }
        #[cfg(not(feature = "alloc"))]
        self.leave(&mut outer.visit);
        self.notes().origins -= 1;
        (self.layout, self.targets) = (outer.layout.take(), outer.targets);
        (self.resume, self.origin_at) = (outer.resume, outer.origin_at);
        result
    }

    #[inline(never)]
    fn outermost_origin(&mut self, kept: Option<&Kept>, body: Body<'_>) -> Result<()> {
        let again = Restart::here(self);
        match (body(self), self.targets) {
            (first, Targets::Unseen) => first,
            (first, _) => self.after_draft(&again, first, kept, body),
        }
    }

    /// Writes an origin whose first pass has turned into a draft.
    pub(super) fn after_draft(
        &mut self,
        again: &Restart,
        draft: Result<()>,
        kept: Option<&Kept>,
        body: Body<'_>,
    ) -> Result<()> {
        let own = self.position().saturating_sub(again.position);
        again.apply(self).and(draft)?;
        self.lay_out(again, &mut Plan { own, floor: None, kept }, body)
    }

    fn drafted_origin(
        &mut self,
        noted: &mut [u64; 2],
        kept: Option<&Kept>,
        body: Body<'_>,
    ) -> Result<()> {
        let again = Restart::here(self);
        if noted[0] == 0 && !self.find_plan(&again, noted, body)? {
            return Ok(());
        }
        let mut plan = Plan::from_note(noted, kept);
        let result = self.lay_out(&again, &mut plan, body);
        plan.note(noted);
        result
    }

    /// Drafts an origin's own fields. If it is yet to be written, returns to its start and says so.
    #[inline(never)]
    fn find_plan(&mut self, again: &Restart, noted: &mut [u64; 2], body: Body<'_>) -> Result<bool> {
        let only_counts = self.only_counts();
        self.seen.target = false;
        let result = self.draft_own_fields(body);
        noted[0] = self.position().saturating_sub(again.position).saturating_add(1);
        // With no targets, a draft has no more to learn.
        match self.seen.target || !only_counts {
            true => again.apply(self).and(result).map(|()| true),
            false => result.map(|()| false),
        }
    }
}

impl<'k> Plan<'k> {
    /// A note holds its numbers, each plus one, or zero for none.
    fn from_note(noted: &[u64; 2], kept: Option<&'k Kept>) -> Self {
        Self { own: noted[0].saturating_sub(1), floor: noted[1].checked_sub(1), kept }
    }

    fn note(&self, noted: &mut [u64; 2]) {
        *noted = [self.own + 1, self.floor.map_or(0, |floor| floor + 1)];
    }
}
