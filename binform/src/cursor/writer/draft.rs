//! Passes that only count, for parts that must be known before they are written.
//!
//! A draft notes what it finds, and the drafts around it skip what is noted, so nesting costs a few
//! passes in all and not a few for each level. A draft may have seen a stale size or position,
//! though. So before the outermost part is written, one more draft checks the notes inside it.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem::replace;

use super::{
    Body, Seen, Writer,
    layout::Targets,
    notes::{Facts, Key, Place, Visit},
    window::{Content, Window},
};
use crate::Result;

/// The state to return to for another pass.
#[derive(Clone, Copy)]
pub(crate) struct Restart {
    pub(super) position: u64,
    pub(super) window: Window,
    filled: u64,
    place: Place,
    draft: bool,
    counts: bool,
}

impl Restart {
    #[inline]
    pub(crate) fn here(writer: &Writer<'_>) -> Self {
        let Writer { window, filled, draft, .. } = *writer;
        let (position, counts) = (writer.position(), writer.output.counts());
        Self { position, window, filled, place: writer.place(), draft, counts }
    }

    pub(crate) fn apply(&self, writer: &mut Writer<'_>) -> Result<()> {
        (writer.window, writer.filled, writer.draft) = (self.window, self.filled, self.draft);
        writer.return_to(self.place);
        if !self.counts {
            writer.output.stop_counting();
        }
        writer.rewind(self.position)
    }
}

/// What a draft of a part sets aside.
struct Before {
    again: Restart,
    holds: usize,
    seen: Seen,
    targets: Targets,
    checking: bool,
}

/// Writes a part, given the numbers that it needs beforehand, and corrects them.
pub(crate) type Part<'p> = &'p mut dyn FnMut(&mut Writer<'_>, &mut [u64; 2]) -> Result<()>;

/// A check corrects at least one level of nesting, and nearly always finds nothing.
const CHECKS: u32 = 1 << 10;

impl Writer<'_> {
    /// Whether nothing is wanted of this pass but its length.
    #[inline]
    pub(crate) fn only_counts(&self) -> bool {
        self.draft && self.output.counts()
    }

    /// Turns the rest of this pass into a draft.
    pub(super) fn start_draft(&mut self) {
        self.draft = true;
        self.output.start_counting();
    }

    /// Writes a part after a draft of it.
    pub(crate) fn drafted(&mut self, part: Part<'_>) -> Result<()> {
        let mut visit = self.enter(false);
        let result = self.draft_and_deliver(&mut visit, false, part);
        self.leave(&mut visit);
        result
    }

    /// The part is `closed` if no target in it lies outside it.
    pub(super) fn draft_and_deliver(
        &mut self,
        visit: &mut Visit,
        closed: bool,
        part: Part<'_>,
    ) -> Result<()> {
        // A part that has moved must find its own length first, or those inside it would be checked
        // in the wrong places, and each check would correct only one level.
        let notes = self.notes();
        if visit.facts.is_none() || closed && notes.checking && notes.rechecking {
            self.sketch(visit, false, part)?;
        }
        match self.check_or_skip(visit, closed, part) {
            Some(done) => done,
            None => self.run(visit, part),
        }
    }

    /// Runs a draft of a part, and returns to its start.
    fn sketch(&mut self, visit: &mut Visit, checking: bool, part: Part<'_>) -> Result<()> {
        let before = self.begin_sketch(checking);
        let result = self.run(visit, part);
        self.end_sketch(&before, result)
    }

    #[inline(never)]
    fn begin_sketch(&mut self, checking: bool) -> Before {
        let (again, holds, seen) = (Restart::here(self), self.holds, self.seen);
        let targets = replace(&mut self.targets, Targets::Skip);
        self.start_draft();
        let checking = replace(&mut self.notes().checking, checking);
        self.notes().drafts += 1;
        Before { again, holds, seen, targets, checking }
    }

    #[inline(never)]
    fn end_sketch(&mut self, before: &Before, result: Result<()>) -> Result<()> {
        self.notes().drafts -= 1;
        self.notes().checking = before.checking;
        (self.targets, self.holds, self.seen) = (before.targets, before.holds, before.seen);
        before.again.apply(self).and(result)
    }

    /// Runs a part in the pass at hand, and notes what it turns out to be.
    fn run(&mut self, visit: &mut Visit, part: Part<'_>) -> Result<()> {
        let (start, outer, mut plan) = (self.position(), self.window, visit.plan());
        let result = part(self, &mut plan);
        if let Ok(()) = result {
            self.note_facts(visit, start, &outer, &plan);
        }
        result
    }

    /// For a part that began at `start`, in the window `outer`.
    #[inline(never)]
    fn note_facts(&mut self, visit: &mut Visit, start: u64, outer: &Window, plan: &[u64; 2]) {
        let facts = Some(Facts {
            len: self.position().saturating_sub(start),
            bounds: self.bounds_since(start, outer),
            plan: *plan,
        });
        self.notes().changed |= visit.was_kept && visit.facts != facts;
        visit.facts = facts;
    }

    /// Checks the notes in a part that has been drafted. Gives a result if the part need not run.
    #[inline(never)]
    fn check_or_skip(
        &mut self,
        visit: &mut Visit,
        closed: bool,
        part: Part<'_>,
    ) -> Option<Result<()>> {
        let notes = self.notes();
        let checking = notes.checking;
        if notes.drafts == 0
            && !visit.is_checked
            && notes.has_inner()
            && let Err(error) = self.check(visit, part)
        {
            return Some(Err(error));
        }
        visit.is_checked |= checking;
        let can_skip = self.only_counts() && !checking && (closed || self.skips_targets());
        let facts = visit.facts.filter(|_| can_skip)?;
        self.impose(facts.bounds);
        // It may have some.
        self.seen.target |= !closed;
        Some(self.count(facts.len))
    }

    /// Drafts a part until the notes inside it stand. If they never do, writing it will fail.
    #[inline(never)]
    fn check(&mut self, visit: &mut Visit, part: Part<'_>) -> Result<()> {
        visit.is_checked = true;
        let mut result = Ok(());
        for number in 0..CHECKS.min(self.limits.depth.saturating_add(8)) {
            (self.notes().changed, self.notes().rechecking) = (false, number > 0);
            self.notes().checks = self.notes().checks.max(number);
            result = self.sketch(visit, true, part);
            if result.is_err() || !self.notes().changed {
                break;
            }
        }
        self.notes().rechecking = false;
        result
    }

    #[inline(never)]
    pub(super) fn enter(&mut self, is_target: bool) -> Visit {
        let key = self.notes().next_key(is_target);
        self.notes().enter(key)
    }

    #[inline(never)]
    pub(super) fn leave(&mut self, visit: &mut Visit) {
        let draft = self.draft;
        self.notes().leave(visit, draft);
    }

    /// Writes what `encode` makes of the bytes of `content`.
    #[cfg(feature = "alloc")]
    pub(crate) fn encoded(
        &mut self,
        content: Body<'_>,
        encode: &dyn Fn(&[u8]) -> Result<Vec<u8>>,
    ) -> Result<()> {
        let key = self.notes().next_key(false);
        let stored = self.stored(key, &mut |writer| {
            encode(&writer.content(content).map_err(crate::Error::out_of_transform)?.0)
        })?;
        self.put(&stored)
    }

    /// The bytes that `make` gives for a part, or that it gave before if this is a draft.
    #[cfg(feature = "alloc")]
    pub(super) fn stored(
        &mut self,
        key: Key,
        make: &mut dyn FnMut(&mut Self) -> Result<Vec<u8>>,
    ) -> Result<Vec<u8>> {
        let mut visit = self.notes().enter(key);
        let stored = match visit.stored.take() {
            Some(stored) if self.draft && !self.notes().checking => Ok(stored),
            noted => make(self)
                .inspect(|stored| self.notes().changed |= noted.is_some_and(|old| old != *stored)),
        };
        // Only a draft that others lie around has several passes to save.
        visit.stored = stored.as_ref().ok().filter(|_| self.notes().drafts > 0).cloned();
        self.leave(&mut visit);
        stored
    }

    /// The bytes of a window and origin that lies nowhere, and whether it takes all that follows.
    #[cfg(feature = "alloc")]
    pub(super) fn content(&mut self, body: Body<'_>) -> Result<(Vec<u8>, bool)> {
        let mut takes_rest = false;
        let bytes = self.apart(0, |output| output.take_all(), &mut |writer| {
            // Its positions mean nothing to the origin around it.
            let outer = writer.layout.take();
            let result = writer.in_window(u64::MAX, |writer| writer.origin(body));
            writer.layout = outer;
            result.map(|content| takes_rest = content.slack != u64::MAX)
        })?;
        Ok((bytes, takes_rest))
    }
}

/// A drafted part whose draft comes early: a window whose size is needed before its turn, or a
/// target that has to be found in a pool.
#[derive(Clone, Copy)]
pub struct Gauge(pub(super) Key, pub(crate) bool);

impl Gauge {
    pub fn new(writer: &mut Writer<'_>) -> Self {
        Self(writer.notes().next_key(false), true)
    }

    /// One that is not in use if its size can wait.
    #[inline]
    pub fn unless(writer: &mut Writer<'_>, waits: bool) -> Self {
        if waits { Self(Key::default(), false) } else { Self::new(writer) }
    }

    /// For a window in each item of a list: comes before the list, and before each item.
    #[inline]
    pub fn step(&mut self, is_item: bool) {
        self.0.item = if is_item { self.0.item + 1 } else { 0 };
    }

    /// The size of the content, with the padding that it needs if it `is_padded`.
    pub fn measure(self, writer: &mut Writer<'_>, is_padded: bool, body: Body<'_>) -> Result<u64> {
        let mut visit = writer.notes().enter(self.0);
        let mut result = Ok(());
        if visit.facts.is_none() || writer.notes().checking {
            let part: Part<'_> = &mut |writer, _| {
                let content = writer.in_padded_window(&mut *body)?;
                writer.count(if is_padded { content.padded_len() - content.len } else { 0 })
            };
            result = writer.sketch(&mut visit, false, part);
        }
        let len = visit.facts.unwrap_or_default().len;
        writer.notes().leave(&mut visit, true);
        result.map(|()| len).map_err(crate::Error::unplaced)
    }

    /// Writes the content in a window of `size` bytes.
    pub fn write(self, writer: &mut Writer<'_>, size: u64, body: Body<'_>) -> Result<Content> {
        let mut visit = writer.notes().enter(self.0);
        let mut content = Content::plain(size);
        let measured = visit.facts;
        // What the window takes may be less than what was measured, by an optional terminator.
        let part: Part<'_> =
            &mut |writer, _| writer.in_window(size, &mut *body).map(|written| content = written);
        let was_kept = replace(&mut visit.was_kept, false);
        visit.facts = (size <= i64::MAX as u64).then_some(Facts { len: size, ..Facts::default() });
        let start = writer.position();
        let result = match writer.check_or_skip(&mut visit, false, part) {
            Some(done) => done,
            None => writer.run(&mut visit, part),
        };
        content.len = writer.position().saturating_sub(start);
        (visit.facts, visit.was_kept) = (measured, was_kept);
        writer.leave(&mut visit);
        result.map(|()| content)
    }
}
