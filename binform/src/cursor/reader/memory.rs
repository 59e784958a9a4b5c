//! What values take on the heap and on the stack.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{Reader, Source};
#[cfg(feature = "alloc")]
use crate::Limit;
use crate::Result;

/// How many copies of a value the frames that build it may hold at once. A few more fit in what
/// the default limit leaves of a thread.
const COPIES: usize = if cfg!(debug_assertions) { 24 } else { 6 };

/// Whether the frames that build a `T` may be too large to be entered before the stack is checked.
pub(crate) const fn is_large<T>() -> bool {
    size_of::<T>() > 1 << 10
}

/// What an allocation of `bytes` really takes, with the allocator's header and rounding.
#[cfg(feature = "alloc")]
pub(crate) fn block(bytes: usize) -> u64 {
    if bytes == 0 { 0 } else { (bytes as u64).saturating_add(31) & !15 }
}

impl<S: Source> Reader<'_, S> {
    /// Runs `body`, which builds a `T`, in a frame of its own, if the stack has room for that.
    #[inline]
    pub(crate) fn apart<T, R>(&mut self, body: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        #[inline(never)]
        fn enter<A, R>(reader: A, body: impl FnOnce(A) -> R) -> R {
            body(reader)
        }

        self.budget.nesting.require_stack(size_of::<T>().saturating_mul(COPIES), &self.limits)?;
        enter(self, body)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn has_stack_for<T>(&self) -> bool {
        let bytes = size_of::<T>().saturating_mul(COPIES);
        self.budget.nesting.require_stack(bytes, &self.limits).is_ok()
    }

    /// Reads the inside of a box, one level deeper.
    #[inline]
    pub(crate) fn boxed<T, B: From<T>>(
        &mut self,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<B> {
        self.enter_box(size_of::<T>())?;
        let result = if const { is_large::<T>() } {
            self.apart::<T, _>(|reader| match body(reader) {
                Ok(value) => Ok(B::from(value)),
                Err(error) => Err(error),
            })
        } else {
            body(self).map(B::from)
        };
        self.budget.nesting.ascend();
        result
    }

    #[inline]
    fn enter_box(&mut self, _size: usize) -> Result<()> {
        #[cfg(feature = "alloc")]
        if self.is_metered() {
            self.build(_size)?;
        } else {
            self.check_tree()?;
        }
        self.budget.nesting.descend(&self.limits)
    }

    /// Fails if an inspection has outgrown the limit.
    #[inline]
    pub(crate) fn check_tree(&mut self) -> Result<()> {
        #[cfg(feature = "alloc")]
        if S::TRACES && !self.budget.nesting.is_top() {
            return self.build(0);
        }
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl<S: Source> Reader<'_, S> {
    /// Whether what is built now counts towards the limit, as the input's size does not bound it.
    #[inline]
    pub(crate) fn is_metered(&self) -> bool {
        S::DECODED || self.budget.drawn > 0
    }

    pub(crate) fn memory_left(&self) -> u64 {
        self.limits.memory.saturating_sub(self.budget.built).saturating_sub(self.source.recorded())
    }

    /// Counts an allocation of `bytes` that is about to be made, if the limit allows it.
    pub(crate) fn can_build(&mut self, bytes: usize) -> bool {
        let built = self.budget.built.saturating_add(block(bytes));
        let is_allowed = built.saturating_add(self.source.recorded()) <= self.limits.memory;
        if is_allowed {
            self.budget.built = built;
        }
        is_allowed
    }

    pub(crate) fn build(&mut self, bytes: usize) -> Result<()> {
        if self.can_build(bytes) { Ok(()) } else { Err(Limit::Memory.exceeded(self.limits.memory)) }
    }

    /// A copy of bytes that have been read. A stream must have held them or can seek.
    pub(crate) fn copy(&mut self, range: core::ops::Range<u64>) -> Result<Vec<u8>> {
        let len = usize::try_from(range.end.saturating_sub(range.start)).unwrap_or(usize::MAX);
        if self.is_metered() {
            self.build(len)?;
        }
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(len).map_err(|_| Limit::Memory.exceeded(self.limits.memory))?;
        self.reread(range, &mut |piece| bytes.extend_from_slice(piece))?;
        Ok(bytes)
    }

    /// Takes an allocation that has been freed off the account.
    pub(crate) fn release(&mut self, bytes: usize) {
        self.budget.built = self.budget.built.saturating_sub(block(bytes));
    }

    /// Pays for doubling a full list, or for half of what the limit leaves if that is less.
    pub(crate) fn metered_growth(&mut self, len: usize, size: usize) -> Result<usize> {
        let affordable = self.memory_left() / 2 / size.max(1) as u64;
        let more = (len as u64).min(affordable).max(1) as usize;
        self.build(more * size)?;
        Ok(more)
    }
}
