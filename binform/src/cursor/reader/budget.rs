//! The account of what the top-level value has cost so far.

use super::{Reader, Source};
use crate::{
    Error, ErrorKind, Limit, Result,
    base::{end::Reach, limits::Nesting},
};

/// Input that every value is credited with, so that small ones are not starved of work.
const CREDIT: u64 = 16 << 10;

/// Bytes of targets that a value may read once its input pays for no more, for each unit of the
/// limit. A value with targets may draw on it for other work too, at prices that reflect how much
/// longer that takes.
pub(super) const RESERVE: u64 = 2 << 20;
const LEAP_PRICE: u64 = 32;
const UNIT_PRICE: u64 = 64;

#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub(crate) nesting: Nesting,
    /// Where the value starts, and the furthest that the cursor has been.
    pub(super) start: u64,
    reached: u64,
    /// Work earned outside this reader's input.
    earned: u64,
    spent: u64,
    /// What was known to be affordable when that was last worked out.
    allowed: u64,
    /// What has been taken from the reserve.
    pub(super) drawn: u64,
    has_leapt: bool,
    /// The memory that counts towards its limit.
    #[cfg(feature = "alloc")]
    pub(super) built: u64,
    /// The stream has reported an error.
    pub(super) interrupted: bool,
    /// Inside an `#[at]` target, where the bytes not yet charged begin.
    pub(crate) uncharged: Option<u64>,
    #[cfg(feature = "alloc")]
    pub(crate) transformed: u64,
    /// Memory that the open lists have set aside for items not yet read.
    #[cfg(feature = "alloc")]
    pub(crate) reserved: usize,
    /// A sum of hashes of the checksums' prefixes so far, by which a `Kept` sees that one changed.
    #[cfg(feature = "alloc")]
    pub(crate) prefixes: u32,
    /// A prefix may hold a value from outside the innermost `Kept`, so it counts towards that sum.
    #[cfg(feature = "alloc")]
    pub(crate) notes_prefixes: bool,
    /// A `#[rest] Option` has come up, which may need a byte after a `Kept`.
    #[cfg(feature = "alloc")]
    pub(crate) has_trailing: bool,
    /// How many attempts, which may yet be taken back, are open.
    pub(crate) attempts: u32,
    /// Something was given up for want of input, so more input could cure a later error.
    pub(crate) ran_out: bool,
    /// Where the `Lazy` that comes next ends.
    pub(crate) reach: Reach,
    /// The reader's `Terms` were made for this value.
    #[cfg(feature = "std")]
    pub(super) has_terms: bool,
    /// How many loads of a `Lazy` lie around the value.
    #[cfg(feature = "std")]
    pub(super) loads: u32,
    /// What an inspection has spent and drawn inside `Lazy` values, or `None` while it is in one.
    #[cfg(feature = "std")]
    aside: Option<[u64; 2]>,
}

impl Budget {
    #[inline]
    pub(crate) const fn new(start: u64) -> Self {
        Self {
            nesting: Nesting::TOP,
            start,
            reached: start,
            earned: 0,
            spent: 0,
            allowed: 0,
            drawn: 0,
            has_leapt: false,
            #[cfg(feature = "alloc")]
            built: 0,
            interrupted: false,
            uncharged: None,
            #[cfg(feature = "alloc")]
            transformed: 0,
            #[cfg(feature = "alloc")]
            reserved: 0,
            #[cfg(feature = "alloc")]
            prefixes: 0,
            #[cfg(feature = "alloc")]
            notes_prefixes: false,
            #[cfg(feature = "alloc")]
            has_trailing: false,
            attempts: 0,
            ran_out: false,
            reach: Reach::Window,
            #[cfg(feature = "std")]
            has_terms: false,
            #[cfg(feature = "std")]
            loads: 0,
            #[cfg(feature = "std")]
            aside: Some([0; 2]),
        }
    }
}

impl<S: Source> Reader<'_, S> {
    /// Pays for work that did not advance the cursor.
    pub(crate) fn charge(&mut self, units: u64) -> Result<()> {
        let price = if self.budget.has_leapt { units.saturating_mul(UNIT_PRICE) } else { u64::MAX };
        self.pay(units, price)
    }

    /// Pays for leaps, and for so many bytes of a target. The cursor has been at `from` too.
    #[inline]
    pub(crate) fn charge_leaps(&mut self, leaps: u64, bytes: u64, from: u64) -> Result<()> {
        self.budget.reached = self.budget.reached.max(self.position()).max(from);
        self.budget.has_leapt = true;
        let units = bytes.saturating_add(leaps);
        if units <= self.budget.allowed - self.budget.spent {
            self.budget.spent += units;
            return Ok(());
        }
        self.pay(units, bytes.saturating_add(leaps * LEAP_PRICE))
    }

    /// Takes `units` from what the input has earned, or else `price` from the reserve.
    #[inline(never)]
    fn pay(&mut self, units: u64, price: u64) -> Result<()> {
        let work = self.limits.work;
        let allowed = self.earnings().saturating_add(CREDIT.saturating_mul(work));
        self.budget.allowed = allowed.max(self.budget.spent);
        if units <= self.budget.allowed - self.budget.spent {
            self.budget.spent += units;
            return Ok(());
        }
        self.budget.drawn = self.budget.drawn.saturating_add(price);
        if self.budget.drawn > RESERVE.saturating_mul(work) {
            return Err(Limit::Work.exceeded(work));
        }
        Ok(())
    }

    fn earnings(&mut self) -> u64 {
        self.budget.reached = self.budget.reached.max(self.position());
        let read = self.budget.reached.saturating_sub(self.budget.start);
        read.saturating_mul(self.limits.work).saturating_add(self.budget.earned)
    }

    /// Whether another reading of the bytes may be tried after `error`. A window whose bytes have
    /// not all arrived will fail in any case.
    pub(crate) fn can_recover(&self, error: &Error) -> bool {
        !error.is_fatal() && (self.window.is_open() || error.kind() != ErrorKind::UnexpectedEnd)
    }

    /// Runs `body` one level deeper.
    #[inline]
    pub(crate) fn nested<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.budget.nesting.descend(&self.limits)?;
        let result = body(self);
        self.budget.nesting.ascend();
        result
    }

    /// Runs `body`, which plain reading would not, on an account of its own for all such work. So it
    /// changes no later error. Once that account is spent, no more is run.
    #[cfg(feature = "std")]
    pub(crate) fn aside(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let outer = self.budget;
        if let Some([_, u64::MAX]) = outer.aside {
            return Err(Limit::Work.exceeded(self.limits.work));
        }
        if let Some([spent, drawn]) = self.budget.aside.take() {
            // Memory stays metered.
            self.budget.drawn = drawn.max(outer.drawn.min(1));
            (self.budget.spent, self.budget.allowed) = (spent, spent);
        }
        let result = body(self);
        let own = &mut self.budget;
        if outer.aside.is_some() {
            let is_spent =
                result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit(Limit::Work));
            own.aside = Some([own.spent, if is_spent { u64::MAX } else { own.drawn }]);
            (own.spent, own.drawn, own.allowed) = (outer.spent, outer.drawn, outer.allowed);
            (own.reached, own.earned) = (outer.reached, outer.earned);
            (own.has_leapt, own.uncharged) = (outer.has_leapt, outer.uncharged);
        }
        own.ran_out = outer.ran_out;
        result
    }

    #[cfg(feature = "std")]
    pub(crate) fn is_aside(&self) -> bool {
        self.budget.aside.is_none()
    }

    /// The budget for reading `len` bytes that a transform produced.
    ///
    /// They earn enough to be visited twice and no more, or a small compressed input would buy a
    /// vast amount of work.
    #[cfg(feature = "alloc")]
    pub(crate) fn lend_budget(&mut self, len: u64) -> Budget {
        self.budget.transformed = self.budget.transformed.saturating_add(len);
        self.budget.earned = self.budget.earned.saturating_add(len.saturating_mul(2));
        let earned = self.earnings();
        Budget { start: u64::MAX, reached: 0, earned, uncharged: None, reserved: 0, ..self.budget }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn reclaim_budget(&mut self, inner: &Budget) {
        let produced = inner.transformed - self.budget.transformed;
        self.budget.earned = self.budget.earned.saturating_add(produced.saturating_mul(2));
        (self.budget.spent, self.budget.transformed) = (inner.spent, inner.transformed);
        (self.budget.drawn, self.budget.built) = (inner.drawn, inner.built);
        (self.budget.has_leapt, self.budget.prefixes) = (inner.has_leapt, inner.prefixes);
        self.budget.allowed = self.budget.allowed.max(inner.spent);
        #[cfg(feature = "std")]
        {
            self.budget.aside = inner.aside;
        }
    }

    /// How many bytes' worth of work the value has taken beside moving the cursor.
    #[cfg(feature = "tokio")]
    pub(crate) fn extra_work(&self) -> u64 {
        let Budget { spent, drawn, transformed, .. } = self.budget;
        // Even a short stream needs its decompressor set up.
        let setup = if transformed > 0 { 64 << 10 } else { 0 };
        spent.saturating_add(drawn).saturating_add(transformed).saturating_add(setup)
    }
}
