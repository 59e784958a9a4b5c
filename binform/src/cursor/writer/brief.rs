//! The fast path for a list of short items that depend on nothing around them.
//!
//! Each runs its ordinary code on a writer of its own over the room that is left, as an entry of a
//! table does. One that fails there is written again in the ordinary way, which places the error.

use core::mem::ManuallyDrop;

use super::{Stale, Writer};
use crate::Result;

/// The room that an item is sure of. The optimiser drops the bounds checks within it, and few items
/// run out of it, which would cost an error.
const MARGIN: usize = 128;

/// Writes an item to the start of `room`, and gives its length.
///
/// Called through a pointer, it is optimised before it joins the loop, where its writer could not
/// dissolve.
#[inline]
fn write_one<T, F: Fn(&T, &mut Writer<'_>) -> Result<()>>(
    room: &mut [u8],
    item: &T,
    write: &F,
) -> Option<usize> {
    if room.len() < MARGIN {
        return None;
    }
    // It owns nothing.
    let mut own = ManuallyDrop::new(Writer::from_slice(room));
    let own = &mut *own;
    write(item, own).ok()?;
    let is_sound = own.window.is_free() && own.output.index > 0;
    is_sound.then_some(own.output.index)
}

impl Writer<'_> {
    /// Whether `write_brief` may be tried. It does not pass on what was filled in.
    #[inline]
    pub(crate) fn takes_brief(&mut self) -> bool {
        self.has_room(MARGIN)
            && !self.draft
            && !self.output.has_parts()
            && !self.seen.stale.has(Stale::WATCHED)
    }

    /// Writes items while they have room, are valid and end by themselves. Gives their number.
    #[inline]
    pub(crate) fn write_brief<T, F: Fn(&T, &mut Writer<'_>) -> Result<()>>(
        &mut self,
        items: &[T],
        write: F,
    ) -> usize {
        let start = self.output.index;
        let Some(mut room) = self.output.bytes().get_mut(start..) else { return 0 };
        let (all, mut rest) = (room.len(), items);
        let apart = const { write_one as fn(&mut [u8], &T, &F) -> Option<usize> };
        while let [item, later @ ..] = rest
            && let Some(len) = apart(room, item, &write)
        {
            (room, rest) = (room.get_mut(len..).unwrap_or_default(), later);
        }
        self.output.index = start + (all - room.len());
        items.len() - rest.len()
    }
}
