//! The bytes of a target that lies in a pool.
//!
//! They are needed twice: to find its offset before the first field, and in its turn to verify that.
//! The outermost such target is simply written twice. For those inside it the first time is a draft.

use alloc::vec::Vec;

use super::{Body, Writer, draft::Gauge};
use crate::Result;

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
