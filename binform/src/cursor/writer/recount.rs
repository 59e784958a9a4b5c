//! Checks that need the finished bytes of an origin, where there is no allocator to copy them.
//!
//! They then lie in a slice. So the origin is only counted once more, and the field that asked is
//! shown the slice.

use super::{
    Body, Writer,
    draft::Restart,
    layout::{Plan, Targets},
    output::Storage,
};
use crate::{
    Reader, Result,
    cursor::reader::{Origin, Window},
};

/// Runs the checks of an origin that ends at the cursor.
pub(super) type Prove = fn(&mut Writer<'_>, &Restart, &mut Plan<'_>, Body<'_>) -> Result<()>;

#[derive(Clone, Copy)]
pub(super) struct Finished {
    /// Where the slice starts, and where the origin ends.
    base: u64,
    end: u64,
    /// How many origins were open, this one included.
    level: u32,
    has_failed: bool,
    /// A failure is only noted until it is known that counting follows the bytes.
    reports: bool,
}

impl Writer<'_> {
    /// Has the innermost origin counted once more when it is finished.
    pub(crate) fn ask_for_proof(&mut self) {
        match &mut self.layout {
            Some(layout) => layout.prove = Some(prove),
            None if self.targets == Targets::Unseen => self.expect_targets(),
            None => {}
        }
    }

    /// While that is done, the finished bytes and the position of the first.
    pub(crate) fn finished(&self) -> Option<(&[u8], u64)> {
        let Finished { base, end, .. } = self.notes.as_ref()?.finished?;
        let Storage::Fixed(bytes) = &self.output.storage;
        Some((bytes.get(..(end - base) as usize)?, base))
    }

    /// If it is the innermost origin that is counted, a reader of the value from `start` to the
    /// cursor, among its targets. One that `is_origin` ends with those.
    pub(crate) fn finished_value(&self, start: u64, is_origin: bool) -> Option<Reader<'_>> {
        let (notes, (bytes, base)) = (self.notes.as_ref()?, self.finished()?);
        let finished = notes.finished.filter(|own| own.level == notes.origins)?;
        let (floor, window_start) = self.origin_start()?;
        let local = |position: u64| position.wrapping_sub(base);
        // The value was written within the limits, and bytes that are no input need no others.
        let mut reader = Reader::new(bytes).with_limits(self.limits.work(u64::MAX));
        reader.budget.nesting = self.nesting;
        reader.move_to(local(start)).ok()?;
        let end = if is_origin { finished.end } else { self.position() };
        reader.swap_window(Window { start: local(self.window.start), end: local(end) });
        let window = Window { start: local(window_start), end: local(finished.end) };
        reader.origin =
            Origin { start: local(self.origin_at), ..Origin::new(local(floor), window) };
        Some(reader)
    }

    /// Notes that a check of the finished bytes has failed, and says whether to report that now.
    pub(crate) fn fails_proof(&mut self) -> bool {
        self.notes().finished.as_mut().is_some_and(|finished| {
            finished.has_failed = true;
            finished.reports
        })
    }
}

fn prove(
    writer: &mut Writer<'_>,
    start: &Restart,
    plan: &mut Plan<'_>,
    body: Body<'_>,
) -> Result<()> {
    if writer.draft || writer.output.counts() {
        return Ok(());
    }
    let (base, end, level) = (writer.output.base, writer.position(), writer.notes().origins);
    let mut finished = Finished { base, end, level, has_failed: false, reports: false };
    // Where counting goes astray nothing is known, and the value may be sound.
    if writer.recount(&mut finished, start, plan, body).is_err() || !finished.has_failed {
        return Ok(());
    }
    writer.recount(&mut Finished { reports: true, ..finished }, start, plan, body)
}

impl Writer<'_> {
    /// Counts the origin, and leaves the writer as it was.
    fn recount(
        &mut self,
        finished: &mut Finished,
        start: &Restart,
        plan: &Plan<'_>,
        body: Body<'_>,
    ) -> Result<()> {
        let (end, cursor) = (Restart::here(self), (self.output.index, self.output.high));
        let state = (self.seen, self.holds, self.unpatched, self.targets, self.resume);
        let (layout, notes) =
            (self.layout.take(), core::mem::replace(&mut self.notes, super::Optional::NONE));
        (self.notes().origins, self.notes().finished) = (finished.level, Some(*finished));
        let result = start.apply(self).and_then(|()| {
            self.output.start_counting();
            // No window may move after a value in it has been looked for.
            self.seen.positional = true;
            self.lay_out(&Restart::here(self), &mut Plan { ..*plan }, body)
        });
        let is_same = self.position() == finished.end;
        finished.has_failed = self.notes().finished.is_some_and(|own| own.has_failed) && is_same;
        (self.layout, self.notes) = (layout, notes);
        (self.seen, self.holds, self.unpatched, self.targets, self.resume) = state;
        self.output.stop_counting();
        (self.output.index, self.output.high) = cursor;
        end.apply(self).and(result)
    }
}
