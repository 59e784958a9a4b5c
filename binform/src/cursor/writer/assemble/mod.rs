//! Origins whose targets cannot be written in the order in which they come up: they overlap or run
//! backwards, are shared, come last, or keep the places that they were read from.
//!
//! Each target is written apart as a `piece`, at a position that is a guess. After the pass,
//! `arrange` decides the positions. If a guess was wrong the pass is done again, and otherwise the
//! pieces are put out in order. They may overlap each other and the origin's own fields, but only
//! with equal bytes.

mod anchor;
mod arrange;
mod cover;
mod earlier;
mod memo;
mod phase;
mod piece;
mod stay;

use alloc::{boxed::Box, collections::BTreeMap, format, vec, vec::Vec};
use core::mem::take;

pub(super) use self::memo::Memos;
use self::{
    anchor::Anchors,
    arrange::{Arrangement, arrange},
    cover::{Clash, Cover},
    piece::{Open, Piece},
};
use super::{
    Body, Output, Writer,
    draft::Restart,
    layout::{Layout, Plan, Targets},
};
use crate::{
    Error, ErrorKind, Result,
    base::blob::{Blob, Run},
};

/// An edit moves a target, that moves what counts from it, and so on. Few formats have three steps.
const PASSES: u32 = 32;

/// How far the passes over an origin have come.
struct Passes {
    left: u32,
    /// A wrong guess can fail a check. Then drafts find the positions before it is tried again.
    drafts: bool,
    has_drafted: bool,
    /// The writer's, before the first.
    holds: usize,
    checking: bool,
}

/// One pass over an origin.
#[derive(Default)]
pub(super) struct Assembly {
    /// In the order in which they begin.
    pieces: Vec<Piece>,
    /// The number of the next, which is less than their count while a holder is written again.
    pub(super) count: usize,
    open: Vec<Open>,
    guess: Guess,
    /// The origin has a `Layout` that is not blank.
    is_kept: bool,
    /// Where that says the targets lay, for a first pass.
    slots: Vec<u64>,
    /// A position was guessed that may be wrong even if no length changes.
    is_uncertain: bool,
    /// A piece has found another place than the one that it was written for.
    has_moved: bool,
    /// The pieces that may be shared, by a hash of their bytes.
    shared: BTreeMap<u64, usize>,
    earlier: earlier::Found,
    anchors: Anchors,
    /// The target with this number fails with this error, whose path then names it.
    trap: Option<(usize, Error)>,
}

/// What the pass before found. Positions count from the origin.
#[derive(Clone, Default)]
pub(super) struct Guess {
    starts: Vec<u64>,
    end: Option<u64>,
    anchors: Anchors,
    fits: Vec<stay::Fit>,
}

impl Writer<'_> {
    pub(super) fn assembly(&mut self) -> Option<&mut Assembly> {
        Some(self.layout.as_mut()?.assembly.as_mut()?)
    }

    /// Writes an origin from its start, and leaves the cursor at its end.
    pub(super) fn assemble(
        &mut self,
        again: &Restart,
        plan: &mut Plan<'_>,
        body: Body<'_>,
    ) -> Result<bool> {
        let mut passes = self.begin_passes();
        loop {
            again.apply(self)?;
            (self.holds, self.draft) = (passes.holds, self.draft || passes.drafts);
            let own = self.gather(again, plan, None, body);
            if let Some(result) = self.end_pass(again, plan, own, &mut passes, body) {
                return result;
            }
        }
    }

    fn begin_passes(&mut self) -> Passes {
        let Writer { draft, holds, .. } = *self;
        let checking = self.notes().checking;
        Passes { left: PASSES, drafts: false, has_drafted: draft, holds, checking }
    }

    /// Gives the result of the assembly, unless it needs another pass.
    #[inline(never)]
    fn end_pass(
        &mut self,
        again: &Restart,
        plan: &mut Plan<'_>,
        own: Result<Blob>,
        passes: &mut Passes,
        body: Body<'_>,
    ) -> Option<Result<bool>> {
        passes.left -= 1;
        let mut result = match (own, self.layout.as_mut().and_then(|layout| layout.assembly.take()))
        {
            (own, None) => own.map(|_| true),
            (Ok(own), Some(mut pass)) => {
                plan.own = own.len();
                self.conclude_pass(again, plan, &own, &mut pass, &mut passes.drafts, body)
            }
            (Err(_), Some(pass))
                if pass.is_uncertain && !passes.has_drafted && !self.memos().has_failed =>
            {
                (passes.drafts, passes.has_drafted) = (true, true);
                Ok(false)
            }
            (Err(error), _) => Err(error),
        };
        if let Ok(false) = result {
            // What is inside has been checked, but may move now. That is for the next check.
            let notes = self.notes();
            notes.changed |= take(&mut notes.checking);
            if passes.left > 0 {
                return None;
            }
            result = Err(super::layout::unstable());
        }
        self.notes().checking = passes.checking;
        self.memos().has_failed |= result.is_err();
        Some(result)
    }

    /// Gives the origin's own fields, and leaves its targets in the layout's assembly.
    fn gather(
        &mut self,
        start: &Restart,
        plan: &Plan<'_>,
        trap: Option<(usize, Error)>,
        body: Body<'_>,
    ) -> Result<Blob> {
        self.begin_pass(start, plan, trap);
        let end = start.position + plan.own;
        self.apart(start.position, |own| own.take_blob(), &mut |writer| {
            writer.place_targets(end, body).map(drop)
        })
    }

    #[inline(never)]
    fn begin_pass(&mut self, start: &Restart, plan: &Plan<'_>, trap: Option<(usize, Error)>) {
        let (mut guess, is_kept) = (self.guess().clone(), plan.kept.is_some());
        let is_uncertain = is_kept || !guess.starts.is_empty();
        guess.end =
            guess.end.or(plan.kept.and_then(|kept| kept.end()).map(|end| end.max(plan.own)));
        let slots =
            plan.kept.iter().filter(|_| guess.starts.is_empty()).flat_map(|kept| &kept.slots);
        let slots = slots.map(|slot| slot.start).collect();
        let assembly =
            Assembly { guess, trap, is_kept, slots, is_uncertain, ..Assembly::default() };
        let layout = self.layout.insert(Layout { tangled: true, ..Layout::new(start, plan) });
        layout.assembly.get_or_insert_with(|| Box::new(assembly));
    }

    /// Arranges the pieces. If the pass has guessed right, puts them out or ends the `drafts`, and
    /// says whether they are out.
    fn conclude_pass(
        &mut self,
        again: &Restart,
        plan: &mut Plan<'_>,
        own: &Blob,
        pass: &mut Assembly,
        drafts: &mut bool,
        body: Body<'_>,
    ) -> Result<bool> {
        let takes_rest = plan.kept.is_some_and(|kept| kept.takes_rest)
            || pass.pieces.iter().any(Piece::is_from_end);
        let Some(layout) = &mut self.layout else { return Ok(true) };
        layout.takes_rest |= takes_rest;
        let (takes_rest, fits) = (layout.takes_rest, &mut pass.guess.fits);
        let arrangement = arrange(&pass.pieces, again.position, own, plan, takes_rest, fits);
        if !pass.settle(self.guess(), again.position, &arrangement) || take(drafts) {
            return Ok(false);
        }
        let (cover, clash) = Cover::of(again.position, own, &pass.pieces);
        match clash.map(|clash| (pass.floor(again, &clash), clash)) {
            Some((floor, _)) if floor > plan.floor => {
                (plan.floor, *self.guess()) = (floor, Guess::default());
                Ok(false)
            }
            Some((_, clash)) if !self.draft => Err(self.explain(again, plan, &clash, body)),
            _ => self.put_out(cover, &pass.pieces, &arrangement, plan).map(|()| true),
        }
    }

    fn put_out<'p>(
        &mut self,
        mut cover: Cover<'p>,
        pieces: &[Piece],
        arrangement: &Arrangement<'p>,
        plan: &Plan<'_>,
    ) -> Result<()> {
        for &(start, bytes) in &arrangement.gaps {
            if cover.hides(start, bytes) && !self.draft {
                return Err(buried(start - self.position()));
            }
            cover.add(start, bytes, None);
        }
        // Nothing is changed from here on, unless a checksum of it all is to come.
        let is_final = self.layout.as_ref().is_some_and(|layout| layout.sum.is_none());
        self.holds -= usize::from(is_final);
        // The room that targets have left was in the input, so the limit on padding is not for it.
        let vacated = self.position() + plan.kept.and_then(|kept| kept.end()).unwrap_or(0);
        let mut parts = cover.parts().take_while(|(start, ..)| *start < arrangement.end);
        let result = parts.try_for_each(|(start, run, number)| {
            self.charge_fill(start.saturating_sub(self.position().max(vacated)))?;
            let fill = number.map_or(0, |number| pieces[number].fill);
            self.repeat(fill, start.saturating_sub(self.position()))?;
            self.put_run(run.slice(0..run.len().min(arrangement.end - start)))
        });
        let result =
            result.and_then(|()| self.pad(arrangement.end.saturating_sub(self.position()), 0));
        self.holds += usize::from(is_final);
        result
    }

    pub(super) fn put_blob(&mut self, bytes: &Blob) -> Result<()> {
        bytes.runs().try_for_each(|(_, run)| self.put_run(run))
    }

    fn put_run(&mut self, run: Run<'_>) -> Result<()> {
        match run {
            Run::Bytes(bytes) => self.put(bytes),
            #[cfg(feature = "std")]
            Run::Span(span, start, end) => {
                self.put_or_place(&span.with(start..end), self.stream.is_some())
            }
        }
    }

    /// Runs into each side of the clash again, which is how an error gets a path.
    #[cold]
    fn explain(
        &mut self,
        start: &Restart,
        plan: &Plan<'_>,
        clash: &Clash,
        body: Body<'_>,
    ) -> Error {
        let run_into = |writer: &mut Self, number: usize, text: &str, body: Body<'_>| {
            let trap = Some((number, Error::of(ErrorKind::Inconsistent, text)));
            start.apply(writer).and_then(|()| writer.gather(start, plan, trap, body)).err()
        };
        let earlier = match clash.earlier {
            Some(number) => run_into(self, number, "", body),
            None => {
                let mut room = vec![0; (clash.position - start.position) as usize];
                let mut short = Writer::over(Output::fixed(&mut room, start.position));
                (short.window, short.limits, short.nesting) =
                    (start.window, self.limits, self.nesting);
                (short.endian, short.draft, short.targets) = (self.endian, true, Targets::Skip);
                short.origin_at = self.origin_at;
                body(&mut short).err()
            }
        };
        let other = earlier.map(|error| format!("{}", error.path())).unwrap_or_default();
        let other = other.trim_start_matches('.');
        let offset = self.guess().starts.get(clash.later).copied().unwrap_or(0);
        let text = format!(
            "the `#[at]` target at offset {offset:#x} overlaps `{other}`, whose bytes differ; \
             move it, or mark its offset `#[auto]`"
        );
        let later = run_into(self, clash.later, &text, body);
        later.unwrap_or_else(|| Error::of(ErrorKind::Inconsistent, &text))
    }
}

impl Assembly {
    /// Makes the arrangement the next guess, and says whether this pass has guessed the same.
    fn settle(&mut self, guess: &mut Guess, origin: u64, arrangement: &Arrangement<'_>) -> bool {
        let end = Some(arrangement.end - origin);
        let is_right =
            self.pieces.iter().zip(&arrangement.starts).all(|(piece, start)| piece.start == *start)
                && (self.guess.end == end || !self.pieces.iter().any(Piece::is_from_end))
                && !self.has_moved
                && self.anchors.agrees(&self.guess.anchors);
        let starts = arrangement.starts.iter().map(|start| start - origin).collect();
        *guess = Guess {
            starts,
            end,
            anchors: take(&mut self.anchors),
            fits: take(&mut self.guess.fits),
        };
        is_right
    }

    /// The offset from which `#[auto]` targets would avoid all stated ones, if one is in the clash.
    fn floor(&self, origin: &Restart, clash: &Clash) -> Option<u64> {
        let mut sides = clash.earlier.into_iter().chain([clash.later]);
        let stated = self.pieces.iter().filter(|piece| piece.is_stated());
        let ends = stated.map(|piece| piece.start + piece.bytes.len() - origin.position);
        ends.max().filter(|_| sides.any(|number| !self.pieces[number].is_stated()))
    }
}

#[cold]
fn buried(offset: u64) -> Error {
    let text = format_args!(
        "the fields now reach over the bytes from offset {offset:#x} on, which nothing claims and \
         the `#[layout]` keeps; declare those, or drop them with `Layout::default()`"
    );
    Error::new(ErrorKind::Inconsistent, text)
}
