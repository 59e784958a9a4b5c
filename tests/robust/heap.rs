//! An allocator that keeps an account for each thread.

use std::{
    alloc::{GlobalAlloc, Layout, System},
    cell::Cell,
};

#[derive(Clone, Copy, Debug)]
pub struct Usage {
    /// Calls that took or resized memory.
    pub allocations: usize,
    /// The most bytes held at once.
    pub peak: usize,
    held: isize,
}

const NOTHING: Usage = Usage { allocations: 0, peak: 0, held: 0 };

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(NOTHING) });

/// What `work` returns, and what it asked of the allocator on this thread.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Usage) {
    USAGE.set(NOTHING);
    (work(), USAGE.get())
}

fn note(old: usize, new: usize) {
    let Usage { allocations, peak, held } = USAGE.get();
    let held = held.saturating_add(new as isize - old as isize);
    let peak = peak.max(held.try_into().unwrap_or(0));
    USAGE.set(Usage { allocations: allocations + usize::from(new > 0), peak, held });
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` with its arguments unchanged, and `note` does not allocate.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        note(layout.size(), size);
        unsafe { System.realloc(block, layout, size) }
    }
}

#[test]
fn the_account_follows_growth_and_release() {
    let (_, usage) = measure(|| {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(300)));
        std::hint::black_box(Vec::<u8>::with_capacity(100)).reserve_exact(400);
    });
    assert_eq!((usage.allocations, usage.peak, usage.held), (3, 400, 0));
}
