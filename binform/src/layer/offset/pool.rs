//! Targets that lie in the bytes of another field.

use alloc::{borrow::Cow, boxed::Box, collections::BTreeMap, vec::Vec};

use crate::{
    Error, ErrorKind, Reader, Result, Source, Writer,
    base::{num::Num, show::Plural, trace::Event},
    cursor::{
        reader::{Origin, Window},
        writer::{Body, draft::Gauge, target::Target},
    },
};

/// Reads `body` at `offset` in `pool`. It is an origin, and the rest of the pool is its window.
#[inline]
pub fn read_pooled<'p, S: Source, T>(
    reader: &mut Reader<'_, S>,
    pool: &'p [u8],
    offset: Num,
    text: &'static str,
    body: impl FnOnce(&mut Reader<'p>) -> Result<T>,
) -> Result<T> {
    let (start, end) = (offset.length(text)?, pool.len() as u64);
    if start > end {
        return Err(outside(start, end, ErrorKind::WindowEnd));
    }
    reader.source.record(Event::Pointer(text));
    let mut inner = Reader::new(pool).with_limits(reader.limits);
    inner.budget = reader.lend_budget(0);
    inner.consume(start as usize);
    inner.swap_window(Window { start, end });
    inner.origin = Origin::new(start, inner.window);
    let result = body(&mut inner);
    reader.reclaim_budget(&inner.budget);
    reader.charge_leaps(1, inner.position().saturating_sub(start), 0)?;
    result.map_err(Error::unplaced)
}

#[cold]
fn outside(offset: u64, len: u64, kind: ErrorKind) -> Error {
    let len = Plural(len, "byte");
    Error::new(kind, format_args!("the offset {offset:#x} lies beyond the pool of {len}"))
}

/// The bytes of a target that is to lie in a pool, and whether it would take any after them.
pub struct Pooled(Vec<u8>, bool);

impl Pooled {
    /// Before the first field, to find its offset.
    pub fn early(writer: &mut Writer<'_>, gauge: Gauge, body: Body<'_>) -> Result<Self> {
        Self::of(writer.pooled(Some(gauge), true, body))
    }

    /// In its turn. It has a `gauge` if it was asked for early.
    pub fn new(writer: &mut Writer<'_>, gauge: Option<Gauge>, body: Body<'_>) -> Result<Self> {
        Self::of(writer.pooled(gauge, false, body))
    }

    fn of(written: Result<(Vec<u8>, bool)>) -> Result<Self> {
        written.map(|(bytes, takes_rest)| Self(bytes, takes_rest)).map_err(Error::unplaced)
    }

    fn is_at(&self, pool: &[u8], offset: Num) -> bool {
        let rest = offset.narrow::<usize>().and_then(|offset| pool.get(offset..));
        rest.is_some_and(|rest| if self.1 { rest == self.0 } else { rest.starts_with(&self.0) })
    }

    /// Fails unless reading `pool` at `offset` gives the target.
    pub fn agree(&self, pool: &[u8], offset: Num, text: &'static str) -> Result<()> {
        if self.is_at(pool, offset) {
            return Ok(());
        }
        let text = format_args!(
            "`{text}` is {offset}, but the pool has other bytes there; mark both the offset and \
             the pool `#[auto]`"
        );
        Err(Error::new(ErrorKind::Inconsistent, text))
    }

    /// The offset that is held if the bytes lie there, else the first at which they do, if any.
    pub fn find(&self, writer: &mut Writer<'_>, pool: &[u8], target: &Target) -> Num {
        let suits = |offset: Num| offset != target.null && self.is_at(pool, offset);
        let found = match self.1 {
            _ if suits(target.offset) => None,
            true => pool.len().checked_sub(self.0.len()).filter(|at| suits(Num::of(at))),
            false => writer.find_in_pool(pool, &self.0, &|at| suits(Num::of(&at))),
        };
        found.map_or(target.offset, |at| Num::of(&at))
    }

    /// The offset that is held if the bytes lie there, else that at which they are added.
    pub fn add(self, pool: &mut impl Pool, target: &Target, added: &mut Added) -> Result<Num> {
        let known = added.0.get(&self.0).copied();
        let suits = |offset: &Num| *offset != target.null && self.is_at(pool.as_ref(), *offset);
        if let Some(offset) = [Some(target.offset), known].into_iter().flatten().find(suits) {
            return Ok(offset);
        }
        let len = pool.as_ref().len() as u64;
        let start = target.first_offset(len)?;
        if start - len > 1 << 16 {
            return Err(outside(start, len, ErrorKind::DoesNotFit));
        }
        pool.grow((start - len) as usize, &self.0);
        if target.manner & Target::SHARE != 0 {
            added.0.insert(self.0, Num::of(&start));
        }
        Ok(Num::of(&start))
    }
}

/// The targets that one write has added to its pools, and may share.
#[derive(Default)]
pub struct Added(BTreeMap<Vec<u8>, Num>);

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an `#[auto]` pool",
    note = "a pool that grows is a `Vec<u8>`, a `Box<[u8]>` or a `Cow<[u8]>`"
)]
pub trait Pool: AsRef<[u8]> {
    /// Adds `bytes` after so many zeros.
    fn grow(&mut self, zeros: usize, bytes: &[u8]);
}

impl Pool for Vec<u8> {
    fn grow(&mut self, zeros: usize, bytes: &[u8]) {
        self.resize(self.len() + zeros, 0);
        self.extend_from_slice(bytes);
    }
}

impl Pool for Cow<'_, [u8]> {
    fn grow(&mut self, zeros: usize, bytes: &[u8]) {
        self.to_mut().grow(zeros, bytes);
    }
}

impl Pool for Box<[u8]> {
    fn grow(&mut self, zeros: usize, bytes: &[u8]) {
        let mut all = core::mem::take(self).into_vec();
        all.grow(zeros, bytes);
        *self = all.into();
    }
}
