//! The bytes of a target that lies in a pool.
//!
//! They are needed twice: to find its offset before the first field, and in its turn to verify that.
//! The outermost such target is simply written twice. For those inside it the first time is a draft.

use alloc::vec::Vec;

use super::{Body, Writer, draft::Gauge};
use crate::{
    Result,
    base::search::{Search, scan},
};

/// The pools that were searched last, each by its address and length.
pub(super) type Searches = Vec<((usize, usize), Search)>;

impl Writer<'_> {
    /// Gives the bytes, and whether the target would take any after them. If this `is_early`, they
    /// are asked for again with the same `gauge`. Otherwise a target may have none.
    pub(crate) fn pooled(
        &mut self,
        gauge: Option<Gauge>,
        is_early: bool,
        body: Body<'_>,
    ) -> Result<(Vec<u8>, bool)> {
        if !self.notes.as_ref().is_some_and(|notes| notes.is_in_pool) {
            return self.outermost_pooled(body);
        }
        let draft = self.draft;
        self.draft |= is_early;
        let stored = self.stored(gauge.map(|gauge| gauge.0).unwrap_or_default(), &mut |writer| {
            let (mut bytes, takes_rest) = writer.content(body)?;
            bytes.push(takes_rest.into());
            Ok(bytes)
        });
        self.draft = draft;
        stored.map(|mut bytes| {
            let takes_rest = bytes.pop() == Some(1);
            (bytes, takes_rest)
        })
    }

    /// The first offset of `wanted` in `pool` that `suits`.
    pub(crate) fn find_in_pool(
        &mut self,
        pool: &[u8],
        wanted: &[u8],
        suits: &dyn Fn(usize) -> bool,
    ) -> Option<usize> {
        if pool.len() > 1 << 10 {
            let (key, searches) = ((pool.as_ptr().addr(), pool.len()), &mut self.notes().searches);
            let known = searches.iter().position(|(own, _)| *own == key);
            let mut search = known.map(|index| searches.remove(index).1).unwrap_or_default();
            let found = search.find(pool, wanted, suits);
            searches.truncate(15);
            searches.insert(0, (key, search));
            if found.is_some() {
                return found;
            }
        }
        // Another pool may have come to lie at the same address.
        scan(pool, 0, wanted, suits)
    }

    /// The bytes of a value by itself, with nothing in it verified.
    pub(crate) fn drafted_alone(&self, body: Body<'_>) -> Result<Vec<u8>> {
        let mut own = Writer::new().with_limits(self.limits);
        (own.nesting, own.draft) = (self.nesting, true);
        own.in_window(u64::MAX, |own| own.origin(body))?;
        own.output.take_all()
    }

    #[inline(never)]
    fn outermost_pooled(&mut self, body: Body<'_>) -> Result<(Vec<u8>, bool)> {
        let mut own = Writer::new().with_limits(self.limits).with_endian(self.endian);
        (own.nesting, own.seen.stale) = (self.nesting, self.seen.stale);
        own.notes().is_in_pool = true;
        let content = own.in_window(u64::MAX, |own| own.origin(body))?;
        self.seen.stale = own.seen.stale;
        Ok((own.output.take_bytes(), content.slack != u64::MAX))
    }
}
