//! Origins that have had their proofs.
//!
//! A proof writes its origin once more. Those inside it would thus be written again for each one
//! around them, so their bytes are kept for as long as one of those may ask for a proof.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::{Window, Writer, notes::Key, written::Written};
use crate::Result;

#[derive(Default)]
pub(super) struct Seals {
    /// Sealed origins and the parts around them keep their names, though they have no notes.
    names: BTreeMap<Key, u64>,
    sealed: BTreeMap<u64, Written>,
}

impl Seals {
    pub(super) fn name_of(&self, key: &Key) -> Option<u64> {
        self.names.get(key).copied()
    }

    /// Comes at the end of any part.
    pub(super) fn keep_name(&mut self, key: Key, name: u64) {
        let holds_one = self.names.range(Key::all_in(name)).next().is_some();
        if key != Key::default() && (holds_one || self.sealed.contains_key(&name)) {
            self.names.insert(key, name);
        }
    }

    /// Drops what is kept of the parts inside one.
    fn forget_inside(&mut self, name: u64) {
        let mut names: Vec<u64> = vec![name];
        while let Some(name) = names.pop() {
            self.sealed.remove(&name);
            let inner = self.names.extract_if(Key::all_in(name), |_, _| true);
            names.extend(inner.map(|(_, name)| name));
        }
    }
}

impl Writer<'_> {
    /// Whether this is a proof in which the innermost origin need not be written.
    pub(super) fn is_sealed(&mut self) -> bool {
        let (draft, notes) = (self.draft, self.notes());
        let name = notes.name();
        let Some(seals) = &mut notes.seals else { return false };
        if notes.finished.is_none() && !draft {
            // It may turn out otherwise this time.
            seals.sealed.remove(&name);
        }
        notes.finished.is_some() && seals.sealed.contains_key(&name)
    }

    /// Keeps the innermost origin, which ends at the cursor and began in the window `before`.
    #[inline(never)]
    pub(super) fn seal(&mut self, before: Window) -> Result<()> {
        let notes = self.notes();
        if notes.layouts == 0 || notes.finished.is_some() || self.draft || self.output.counts() {
            return Ok(());
        }
        let sealed = self.written_since(self.origin_at, before)?;
        let name = self.notes().name();
        let seals = self.notes().seals.get_or_insert_default();
        seals.forget_inside(name);
        seals.sealed.insert(name, sealed);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn put_sealed(&mut self) -> Result<()> {
        let name = self.notes().name();
        let Some(seals) = self.notes().seals.take() else { return Ok(()) };
        let result = seals.sealed.get(&name).map_or(Ok(()), |sealed| self.put_written(sealed));
        self.notes().seals = Some(seals);
        result
    }
}
