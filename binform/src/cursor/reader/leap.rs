//! Moving to and from `#[at]` targets, and paying for it.

use super::{Reader, Source, Window};
use crate::Result;

/// Ends an origin's value at the furthest byte that it touched.
#[inline]
pub(crate) fn pass_targets<S: Source>(reader: &mut Reader<'_, S>) -> Result<()> {
    if reader.origin.furthest > reader.position() {
        let in_target = reader.budget.uncharged.is_some();
        settle_up(reader)?;
        leap(reader, reader.origin.furthest, reader.window, in_target)?;
    }
    if reader.origin.sum.is_some() { super::origin_sum::verify(reader) } else { Ok(()) }
}

/// Pays for a leap, and for the bytes of a target that were read since the last one.
#[inline]
pub(crate) fn settle_up<S: Source>(reader: &mut Reader<'_, S>) -> Result<()> {
    let read = reader.budget.uncharged.map_or(0, |start| reader.position().saturating_sub(start));
    reader.charge_leaps(1, read, 0)
}

#[inline]
pub(crate) fn leap<S: Source>(
    reader: &mut Reader<'_, S>,
    position: u64,
    window: Window,
    in_target: bool,
) -> Result<()> {
    reader.budget.uncharged = in_target.then_some(position);
    reader.window = window;
    reader.move_to(position)
}
