//! Records that have a field which is written twice, and lie in such a field themselves.
//!
//! The first writing of each such field would walk all that is inside it. So the outermost notes the
//! records that it comes to, and those of the fields inside it take the bytes from there.

use alloc::boxed::Box;

use super::{Window, Writer, layout::Targets, notes::Visit, written::Written};
use crate::{Result, base::blob::Blob};

/// Such a record, while it is written.
pub struct Owner {
    visit: Visit,
    from: Standing,
    window: Window,
}

/// What a first writing has made of one.
pub(super) struct First {
    /// How many parts had been entered.
    entered: u64,
    from: Standing,
    to: Standing,
    own: Written,
    /// Its targets, unless they are the pieces of an assembly, which keeps those.
    targets: Blob,
}

#[derive(Clone, Copy, PartialEq)]
struct Standing {
    position: u64,
    heap: Option<u64>,
    piece: usize,
    targets: Targets,
    counts: bool,
}

impl Writer<'_> {
    /// Gives `None` if the record need not be written.
    #[inline(never)]
    pub(crate) fn begin_owner(&mut self) -> Result<Option<Owner>> {
        let (mut visit, from) = (self.enter(false), self.stands());
        let (is_first, since) = (
            self.notes().rewriting.is_first && !self.notes().checking,
            self.notes().rewriting.since,
        );
        let is_recent = |first: &First| since.is_some_and(|since| first.entered > since);
        match &visit.first {
            Some(first) if is_first && first.from == from && is_recent(first) => {
                let result = self.put_first(first);
                self.leave(&mut visit);
                result.map(|()| None)
            }
            _ => Ok(Some(Owner { visit, from, window: self.window })),
        }
    }

    #[inline(never)]
    pub(crate) fn end_owner(&mut self, owner: &mut Owner) -> Result<()> {
        let (from, to) = (owner.from, self.stands());
        // One that holds no other is cheap to write again.
        if self.notes().rewriting.is_first
            && (from.targets, from.counts) == (to.targets, to.counts)
            && self.notes().holds_others(&owner.visit)
        {
            let own = self.written_since(from.position, owner.window)?;
            let targets =
                match from.heap.zip(to.heap).filter(|_| !self.is_assembling() && !to.counts) {
                    Some((start, end)) => self.output.copy(start..end)?,
                    None => Blob::default(),
                };
            let entered = self.notes().entered;
            owner.visit.first = Some(Box::new(First { entered, from, to, own, targets }));
        }
        self.leave(&mut owner.visit);
        Ok(())
    }

    fn stands(&self) -> Standing {
        let (position, targets) = (self.position(), self.targets);
        Standing {
            position,
            heap: self.heap(),
            piece: self.loose_count(),
            targets,
            counts: self.output.counts(),
        }
    }

    fn put_first(&mut self, first: &First) -> Result<()> {
        self.put_written(&first.own)?;
        if let Some(start) = first.from.heap.filter(|_| first.targets.len() > 0) {
            self.move_to(start)?;
            self.put_blob(&first.targets)?;
            self.output.revisit(first.to.position);
        }
        // It may have had some.
        self.seen.target |= self.skips_targets();
        self.return_to_targets(first.to.heap, first.to.piece);
        Ok(())
    }
}
