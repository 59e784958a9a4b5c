//! What drafts have found out, kept for the passes after them.
//!
//! Every pass meets the parts of a value in the same order, so a part is known by its parent and
//! its number there. That holds for temporaries and below hand-written code too.
//!
//! A part is noted only if it holds others. One that does not is cheap to draft again, so shallow
//! values allocate nothing. Without an allocator nothing is noted.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, collections::BTreeMap, vec::Vec};

use super::window::Bounds;
use crate::Writer;

#[derive(Default)]
pub(super) struct Notes {
    place: Place,
    /// How many parts have been entered, which also gives each a fresh name.
    pub(super) entered: u64,
    /// How many of those can be drafted.
    drafted: u64,
    /// How many origins are open, the top-level value aside.
    pub(super) origins: u32,
    /// How many drafts are open.
    pub(super) drafts: u32,
    /// This draft trusts no note, and says in `changed` whether one was wrong.
    pub(super) checking: bool,
    pub(super) changed: bool,
    /// The check before this one found a wrong note.
    pub(super) rechecking: bool,
    /// A multiple of all boundaries that drafts have aligned to, or zero.
    #[cfg(feature = "alloc")]
    pub(super) period: u64,
    /// The most checks that a part has needed.
    pub(super) checks: u32,
    pub(super) rewriting: super::rewrite::Rewriting,
    /// How many first writings are open, also around a part that is written apart.
    pub(super) first_writings: u32,
    /// The writer is that of a target in a pool.
    #[cfg(feature = "alloc")]
    pub(super) is_in_pool: bool,
    #[cfg(feature = "alloc")]
    pub(super) searches: super::pooled::Searches,
    #[cfg(feature = "alloc")]
    kept: BTreeMap<Key, Box<Note>>,
    #[cfg(feature = "alloc")]
    pub(super) memos: Option<Box<super::assemble::Memos>>,
    pub(super) finished: Option<super::proof::Finished>,
    /// How many origins are being laid out, and so may yet ask for a proof.
    #[cfg(feature = "alloc")]
    pub(super) layouts: u32,
    /// The origin that is about to end has had one.
    #[cfg(feature = "alloc")]
    pub(super) was_proved: bool,
    #[cfg(feature = "alloc")]
    pub(super) seals: Option<Box<super::seal::Seals>>,
}

/// How far a pass has come in the part that is open.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    parent: u64,
    inline: u64,
    /// Targets are numbered apart, since some passes skip them.
    targets: u64,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    parent: u64,
    is_target: bool,
    number: u64,
    /// Which of the items of a list it is in.
    pub(super) item: u64,
}

#[cfg(feature = "alloc")]
impl Key {
    /// Those of the parts directly inside the one of this name.
    pub(super) fn all_in(name: u64) -> core::ops::Range<Self> {
        Self { parent: name, ..Self::default() }..Self { parent: name + 1, ..Self::default() }
    }
}

/// What a part turned out to be.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Facts {
    pub(super) len: u64,
    pub(super) bounds: Bounds,
    /// Numbers that it needs before they are known.
    pub(super) plan: [u64; 2],
}

#[cfg(feature = "alloc")]
struct Note {
    name: u64,
    facts: Option<Facts>,
    is_checked: bool,
    stored: Option<Vec<u8>>,
    first: Option<Box<super::owner::First>>,
}

/// A part that is being written.
pub(super) struct Visit {
    key: Key,
    outer: Place,
    drafted: u64,
    /// It was noted before.
    pub(super) was_kept: bool,
    pub(super) facts: Option<Facts>,
    /// The notes inside it have been checked.
    pub(super) is_checked: bool,
    /// A transform's output.
    #[cfg(feature = "alloc")]
    pub(super) stored: Option<Vec<u8>>,
    #[cfg(feature = "alloc")]
    pub(super) first: Option<Box<super::owner::First>>,
}

impl Visit {
    pub(super) fn plan(&self) -> [u64; 2] {
        self.facts.unwrap_or_default().plan
    }
}

impl Writer<'_> {
    pub(super) fn notes(&mut self) -> &mut Notes {
        let first = u64::from(self.seen.undrafted) << 63;
        let place = Place { inline: first, targets: first, ..Place::default() };
        self.notes.get_or_insert_with(|| Notes { place, ..Notes::default() })
    }

    /// Comes before a part that another pass may draft. That would number what follows otherwise,
    /// so from here on this pass uses numbers that no such pass does.
    #[inline]
    pub(crate) fn pass_undrafted(&mut self) {
        match self.notes.as_mut() {
            Some(Notes { place: Place { inline, targets, .. }, .. }) => {
                (*inline, *targets) = (inline.wrapping_add(1 << 32), targets.wrapping_add(1 << 32));
            }
            None => self.seen.undrafted = true,
        }
    }

    #[inline]
    pub(super) fn place(&self) -> Place {
        self.notes.as_ref().map(|notes| notes.place).unwrap_or_default()
    }

    #[inline]
    pub(super) fn return_to(&mut self, place: Place) {
        if let Some(notes) = self.notes.as_mut() {
            notes.place = place;
        }
    }
}

impl Notes {
    /// That of the open part, which it keeps for as long as it is noted.
    #[cfg(feature = "alloc")]
    pub(super) fn name(&self) -> u64 {
        self.place.parent
    }

    pub(super) fn next_key(&mut self, is_target: bool) -> Key {
        let count = if is_target { &mut self.place.targets } else { &mut self.place.inline };
        *count += 1;
        Key { number: *count, parent: self.place.parent, is_target, item: 0 }
    }

    pub(super) fn enter(&mut self, key: Key) -> Visit {
        self.entered += 1;
        self.drafted += u64::from(!key.is_target);
        let outer = self.place;
        self.place = Place { parent: self.entered, ..Place::default() };
        let visit = Visit {
            key,
            outer,
            drafted: self.drafted,
            was_kept: false,
            facts: None,
            is_checked: false,
            #[cfg(feature = "alloc")]
            stored: None,
            #[cfg(feature = "alloc")]
            first: None,
        };
        #[cfg(feature = "alloc")]
        if let Some(note) = self.kept.remove(&key) {
            let Note { name, facts, is_checked, stored, first } = *note;
            self.place.parent = name;
            return Visit { was_kept: true, facts, is_checked, stored, first, ..visit };
        } else if let Some(name) = self.seals.as_ref().and_then(|seals| seals.name_of(&key)) {
            self.place.parent = name;
        }
        visit
    }

    /// Whether the open part has notes inside it.
    pub(super) fn has_inner(&self) -> bool {
        #[cfg(feature = "alloc")]
        return self.kept.range(Key::all_in(self.name())).next().is_some();
        #[cfg(not(feature = "alloc"))]
        false
    }

    /// Whether the open part, which is that of `visit`, has had others in it.
    #[cfg(feature = "alloc")]
    pub(super) fn holds_others(&self, visit: &Visit) -> bool {
        if visit.key.is_target { self.has_inner() } else { self.drafted > visit.drafted }
    }

    /// Ends a visit, and says whether the part is noted. Unless it was a `draft`, no pass is
    /// expected after it.
    pub(super) fn leave(&mut self, visit: &mut Visit, draft: bool) -> bool {
        let outer = visit.outer;
        #[cfg(feature = "alloc")]
        if let Some(seals) = &mut self.seals {
            seals.keep_name(visit.key, self.place.parent);
        }
        #[cfg(feature = "alloc")]
        if draft {
            let Visit { key, was_kept, facts, is_checked, .. } = *visit;
            let (stored, first) = (visit.stored.take(), visit.first.take());
            if was_kept || self.holds_others(visit) || stored.is_some() {
                let note = Note { name: self.place.parent, facts, is_checked, stored, first };
                self.kept.insert(key, Box::new(note));
                self.place = outer;
                return true;
            }
        }
        let _ = draft;
        self.place = outer;
        false
    }
}
