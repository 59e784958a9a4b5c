//! A measure of work that does not depend on the clock.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use binform::{BinRead, BinWrite, Reader, Result, Source, Writer};

/// A byte that counts how often it is read or written, on any thread. Tests run side by side, so
/// each takes a `COUNTER` of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Leaf<const COUNTER: usize>(pub u8);

static CALLS: [AtomicUsize; 32] = [const { AtomicUsize::new(0) }; 32];

impl<const COUNTER: usize> Leaf<COUNTER> {
    /// What `work` returns, and how many leaves it read and wrote.
    pub fn count<T>(work: impl FnOnce() -> T) -> (T, usize) {
        CALLS[COUNTER].store(0, Relaxed);
        (work(), CALLS[COUNTER].load(Relaxed))
    }
}

impl<'de, const COUNTER: usize> BinRead<'de> for Leaf<COUNTER> {
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
        CALLS[COUNTER].fetch_add(1, Relaxed);
        reader.read().map(Self)
    }
}

impl<const COUNTER: usize> BinWrite for Leaf<COUNTER> {
    fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
        CALLS[COUNTER].fetch_add(1, Relaxed);
        writer.write(&self.0)
    }
}
