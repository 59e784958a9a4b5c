//! Origins whose length depends on where they lie, because something in them is aligned.
//!
//! When assemblies move such origins, a check may correct only one level of them. So after some
//! checks, what is known of an origin holds only for its phase: its position modulo all boundaries.
//! One that comes up in another phase is drafted anew, at most once for each.

use alloc::collections::BTreeMap;
use core::mem::take;

use super::{
    super::{
        Writer,
        notes::{Facts, Notes, Visit},
    },
    Guess,
    memo::Settled,
};

/// Those of one origin.
#[derive(Default)]
pub(super) struct Phases {
    /// The one that its note and its memo are for.
    current: Option<u64>,
    others: BTreeMap<u64, Known>,
}

#[derive(Default)]
struct Known {
    facts: Option<Facts>,
    guess: Option<Guess>,
    bytes: Option<Settled>,
}

impl Notes {
    /// Trying every phase costs about as much as a check for each, so it waits for so many.
    pub(super) fn has_phases(&self) -> bool {
        (2..=self.checks.into()).contains(&self.period)
    }
}

impl Writer<'_> {
    /// Comes with each alignment that counts from the window.
    #[inline]
    pub(crate) fn note_boundary(&mut self, boundary: u64) {
        if self.draft {
            self.extend_period(boundary);
        }
    }

    #[cold]
    fn extend_period(&mut self, boundary: u64) {
        let period = &mut self.notes().period;
        let (mut divisor, mut rest) = (boundary.max(1), (*period).max(1));
        while rest > 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        *period = (*period).max(1).saturating_mul(boundary.max(1) / divisor);
    }

    /// Makes what is known of the origin that starts here that of its phase.
    pub(in super::super) fn in_phase(&mut self, mut visit: Visit) -> Visit {
        let (offset, notes) = (self.position().wrapping_sub(self.window.start), self.notes());
        if !notes.has_phases() {
            return visit;
        }
        let (name, phase, memos) = (notes.name(), offset % notes.period.max(1), self.memos());
        let phases = memos.phases.entry(name).or_default();
        let left = phases.current.replace(phase);
        if left == Some(phase) {
            return visit;
        }
        let new = phases.others.remove(&phase).unwrap_or_default();
        let (guess, bytes) = (memos.guesses.get(&name).cloned(), memos.bytes.remove(&name));
        let old = Known { facts: take(&mut visit.facts), guess, bytes };
        phases.others.extend(left.map(|left| (left, old)));
        visit.facts = new.facts;
        memos.guesses.extend(new.guess.map(|guess| (name, guess)));
        memos.bytes.extend(new.bytes.map(|bytes| (name, bytes)));
        visit
    }
}
