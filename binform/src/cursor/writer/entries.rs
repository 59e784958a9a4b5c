//! The fast path for a table whose entries point to text or numbers.
//!
//! Each entry runs its ordinary code on a writer of its own over the same bytes. No call gets that
//! writer's address, so it dissolves into registers, and all but two cursors fold away.

use core::mem::ManuallyDrop;

use super::{
    Stale, Writer,
    layout::{Layout, Targets},
    target::Target,
};
use crate::{Error, ErrorKind, Result, base::num::Num};

/// Writes an entry at `index` with its targets at `heap`, and gives both after it, and how it
/// was stale. All positions count from the start of `bytes`.
///
/// Called through a pointer, it is optimised before it joins the loop, where the stores of one entry would seem able to
/// change the writer of the next.
#[inline]
fn write_entry<T, F: Fn(&T, &mut Writer<'_>) -> Result<()>>(
    bytes: &mut [u8],
    origin_at: u64,
    (index, heap): (usize, u64),
    entry: &T,
    write: &F,
) -> Option<(usize, u64, Stale)> {
    // It owns nothing.
    let mut own = ManuallyDrop::new(Writer::from_slice(bytes));
    let own = &mut *own;
    // An assignment would pass the old value's address to its drop.
    let _ = ManuallyDrop::new(own.layout.replace(Layout::at(heap)));
    (own.output.index, own.targets, own.origin_at) = (index, Targets::Follow, origin_at);
    write(entry, own).ok()?;
    Some((own.output.index, own.layout.as_ref()?.heap, own.seen.stale))
}

/// Writes a target's content to the start of `bytes`, which is at `offset`, and gives its length.
#[inline]
fn write_content(
    bytes: &mut [u8],
    offset: u64,
    body: impl FnOnce(&mut Writer<'_>) -> Result<()>,
) -> Option<usize> {
    let mut own = ManuallyDrop::new(Writer::from_slice(bytes));
    let own = &mut *own;
    own.origin_at = offset.wrapping_neg();
    body(own).ok()?;
    own.window.is_free().then_some(own.output.index)
}

impl Writer<'_> {
    /// `plain_target` for a target of an entry.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn entry_target(
        &mut self,
        target: &Target,
        body: impl FnOnce(&mut Writer<'_>) -> Result<()>,
    ) -> Result<Num> {
        let (Targets::Follow, Some(layout)) = (self.targets, &mut self.layout) else {
            return self.target_aside(*target, body);
        };
        let offset = layout.heap.wrapping_sub(self.origin_at);
        let room =
            self.output.bytes().get_mut(layout.heap as usize..).filter(|_| target.takes(offset));
        let len = room.and_then(|room| write_content(room, offset, body));
        layout.heap += len.ok_or_else(|| Error::of(ErrorKind::Unsupported, ""))? as u64;
        Ok(Num::of(&(offset as i64)))
    }

    #[cold]
    #[inline]
    fn target_aside(
        &mut self,
        target: Target,
        body: impl FnOnce(&mut Writer<'_>) -> Result<()>,
    ) -> Result<Num> {
        self.aside(|writer| writer.plain_target(&target, body))
    }

    /// Writes entries while their targets simply follow each other and have room. Gives their number.
    #[inline]
    pub(crate) fn write_entries<T, F: Fn(&T, &mut Writer<'_>) -> Result<()>>(
        &mut self,
        entries: &[T],
        write: F,
    ) -> usize {
        let (Targets::Place, false, Some(layout @ Layout { tangled: false, .. })) =
            (self.targets, self.draft, &mut self.layout)
        else {
            return 0;
        };
        let (base, index, end) = (self.output.base, self.output.index, self.output.end());
        let Some(bytes) = self.output.whole().filter(|_| layout.heap <= end) else { return 0 };
        let (origin_at, mut at) = (self.origin_at.wrapping_sub(base), (index, layout.heap - base));
        let (mut done, mut stale) = (0, Stale::NONE);
        let apart = const {
            write_entry as fn(&mut [u8], u64, (usize, u64), &T, &F) -> Option<(usize, u64, Stale)>
        };
        for entry in entries {
            let Some(after) = apart(bytes, origin_at, at, entry, &write) else { break };
            (at, stale, done) = ((after.0, after.1), stale.and(after.2), done + 1);
        }
        (layout.heap, layout.has_auto) = (base + at.1, true);
        (self.output.index, self.output.high) = (at.0, at.1.max(end - base) as usize);
        self.seen.stale |= stale;
        done
    }
}
