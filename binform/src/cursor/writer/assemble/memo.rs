//! What is remembered of an assembly, so that nesting does not multiply its passes.
//!
//! Its positions are the guess that its next pass starts from, which is then the only one. Its bytes
//! serve the drafts of the assemblies around it, as a noted length serves those that count. Like
//! any note they may be stale, so a check does not use them, and nor does the final pass.

use alloc::{collections::BTreeMap, vec::Vec};
use core::mem::replace;

use super::{
    super::{Body, Window, Writer, window::Bounds},
    Guess,
};
use crate::{Result, base::blob::Blob};

/// Those of one top-level value.
#[derive(Default)]
pub(in super::super) struct Memos {
    /// By the name of the origin's note.
    pub(super) guesses: BTreeMap<u64, Guess>,
    pub(super) bytes: BTreeMap<u64, Settled>,
    pub(super) phases: BTreeMap<u64, super::phase::Phases>,
    /// The origins whose bytes have been put out, and are not yet part of those of another.
    used: Vec<u64>,
    /// An error has outlasted the passes of one, so those around it need not try again.
    pub(super) has_failed: bool,
}

pub(super) struct Settled {
    bytes: Blob,
    bounds: Bounds,
}

impl Memos {
    pub(in super::super) fn forget(&mut self, name: u64) {
        self.guesses.remove(&name);
        self.bytes.remove(&name);
        self.phases.remove(&name);
    }
}

impl Writer<'_> {
    pub(super) fn memos(&mut self) -> &mut Memos {
        self.notes().memos.get_or_insert_default()
    }

    /// Where the pieces of the innermost origin went last time.
    pub(super) fn guess(&mut self) -> &mut Guess {
        let name = self.notes().name();
        self.memos().guesses.entry(name).or_default()
    }

    /// Whether an earlier pass has assembled the innermost origin.
    pub(in super::super) fn was_assembled(&mut self) -> bool {
        let notes = self.notes();
        notes.memos.as_ref().is_some_and(|memos| memos.guesses.contains_key(&notes.name()))
    }

    /// Has `write` write the innermost origin, which was assembled, unless its earlier bytes will do.
    pub(in super::super) fn recall_or(&mut self, write: Body<'_>) -> Result<()> {
        let (name, is_draft) = (self.notes().name(), self.notes().drafts > 0);
        if !is_draft || self.output.counts() {
            // It may turn out otherwise this time.
            self.memos().bytes.remove(&name);
            return write(self);
        }
        if self.notes().checking || !self.memos().bytes.contains_key(&name) {
            self.settle_apart(name, write)?;
        }
        self.recall(name)
    }

    #[inline(never)]
    fn recall(&mut self, name: u64) -> Result<()> {
        let Some(settled) = self.memos().bytes.remove(&name) else { return Ok(()) };
        self.impose(settled.bounds);
        self.put_blob(&settled.bytes)?;
        self.memos().bytes.insert(name, settled);
        self.memos().used.push(name);
        Ok(())
    }

    fn settle_apart(&mut self, name: u64, write: Body<'_>) -> Result<()> {
        let (first, outer) = (self.memos().used.len(), self.window);
        (self.window.ceiling, self.window.least) = (u64::MAX, 0);
        let bytes = &mut self.apart(self.position(), |output| output.take_blob(), write);
        self.keep_settled(name, bytes, first, &outer)
    }

    /// `first` of those used are not inside it, and `outer` is the window before it.
    #[inline(never)]
    fn keep_settled(
        &mut self,
        name: u64,
        bytes: &mut Result<Blob>,
        first: usize,
        outer: &Window,
    ) -> Result<()> {
        let bytes = replace(bytes, Ok(Blob::default()));
        let bounds = self.bounds_since(self.position(), &Window::starting(0));
        (self.window.ceiling, self.window.least) = (outer.ceiling, outer.least);
        // It now stands for those inside it, which would otherwise be held once for each level. Only
        // a second check, another phase or a field that is written twice drafts each of them on its own.
        let notes = self.notes();
        if !notes.rechecking && !notes.has_phases() && notes.first_writings == 0 {
            let Memos { used, bytes: all, .. } = self.memos();
            used.drain(first..).for_each(|inner| drop(all.remove(&inner)));
        }
        self.memos().bytes.insert(name, Settled { bytes: bytes?, bounds });
        Ok(())
    }
}
