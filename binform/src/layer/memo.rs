//! Keeps the cost of writing linear where values that take several passes nest.
//!
//! An origin is written twice, and a measured transform too. If each holds another, the innermost
//! would be written two to the power of the depth times. But both are self-contained: no offset
//! reaches out of them. So below the first levels each is written once, to a buffer of its own,
//! and the later passes of its parent copy that.

#[cfg(feature = "alloc")]
use alloc::{collections::BTreeMap, vec::Vec};

use super::layout::Body;
use crate::{Result, Writer};

pub(crate) struct Memo {
    /// How many self-contained values are open.
    depth: u32,
    /// How many levels are written in place, which allocates nothing.
    #[cfg(feature = "alloc")]
    pub(crate) in_place: u32,
    /// While above zero, a value's address does not tell what would be written for it.
    pub(crate) doubts: u32,
    /// By the address of the value.
    #[cfg(feature = "alloc")]
    written: BTreeMap<usize, Written>,
}

#[cfg(feature = "alloc")]
struct Written {
    bytes: Vec<u8>,
    /// Its distance from the window's start, if its alignment depends on that.
    place: Option<u64>,
    /// The ceiling that it puts on the window, from its own start.
    ceiling: u64,
    filled: u64,
}

impl Memo {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn new() -> Self {
        Self {
            depth: 0,
            #[cfg(feature = "alloc")]
            in_place: 6,
            doubts: 0,
            #[cfg(feature = "alloc")]
            written: BTreeMap::new(),
        }
    }
}

/// Identifies a value for as long as it is borrowed. Values of no size have no identity.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn identity<T>(value: &T) -> Option<usize> {
    (size_of::<T>() > 0).then_some(core::ptr::from_ref(value).addr())
}

/// Runs `body`, which if `may_have` may write temporaries, whose addresses others will have next.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn with_temporaries<'a, T>(
    writer: &mut Writer<'a>,
    may_have: bool,
    body: impl FnOnce(&mut Writer<'a>) -> T,
) -> T {
    writer.memo.doubts += u32::from(may_have);
    let result = body(writer);
    writer.memo.doubts -= u32::from(may_have);
    result
}

/// Says that, until the top-level value ends, what is written may differ from pass to pass.
#[inline]
pub fn forget_passes(writer: &mut Writer<'_>) {
    writer.memo.doubts |= 1 << 30;
}

/// Writes a self-contained value, or copies what an earlier pass wrote for it.
pub(crate) fn write_once<'a>(
    writer: &mut Writer<'a>,
    identity: Option<usize>,
    body: Body<'_, 'a>,
) -> Result<()> {
    writer.memo.depth += 1;
    let result = match identity {
        #[cfg(feature = "alloc")]
        Some(identity) if writer.memo.depth > writer.memo.in_place && writer.memo.doubts == 0 => {
            copy(writer, identity, body)
        }
        _ => body(writer),
    };
    writer.memo.depth -= 1;
    #[cfg(feature = "alloc")]
    if writer.memo.depth < writer.memo.in_place {
        writer.memo.written.clear();
    }
    result
}

#[cfg(feature = "alloc")]
fn copy<'a>(writer: &mut Writer<'a>, identity: usize, body: Body<'_, 'a>) -> Result<()> {
    let start = writer.position();
    let place = start.saturating_sub(writer.window.start);
    let written = match writer.memo.written.remove(&identity) {
        Some(written) if written.place.is_none_or(|old| old == place) => {
            writer.charge_fill(written.filled)?;
            written
        }
        _ => render(writer, place, body)?,
    };
    writer.put(&written.bytes)?;
    writer.window.ceiling = writer.window.ceiling.min(start.saturating_add(written.ceiling));
    writer.layout.positional |= written.place.is_some();
    writer.memo.written.insert(identity, written);
    Ok(())
}

#[cfg(feature = "alloc")]
fn render<'a>(writer: &mut Writer<'a>, place: u64, body: Body<'_, 'a>) -> Result<Written> {
    use core::mem::{replace, take};

    let (start, filled) = (writer.position(), writer.filled);
    let outer_written = take(&mut writer.memo.written);
    let outer_ceiling = replace(&mut writer.window.ceiling, u64::MAX);
    let outer_positional = replace(&mut writer.layout.positional, false);
    let bytes = writer.render(start, body);
    writer.memo.written = outer_written;
    let ceiling = replace(&mut writer.window.ceiling, outer_ceiling);
    let positional = replace(&mut writer.layout.positional, outer_positional);
    Ok(Written {
        bytes: bytes?,
        place: positional.then_some(place),
        ceiling: if ceiling == u64::MAX { ceiling } else { ceiling.saturating_sub(start) },
        filled: writer.filled.saturating_sub(filled),
    })
}
