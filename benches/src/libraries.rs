//! The contestants: one module for each library.

mod binform;
mod binrw;
mod deku;
mod etherparse;
mod hand;
mod id3;
mod memcpy;
mod midly;
mod rmpv;
mod scroll;
mod speedy;
mod winnow;
mod zerocopy;

use crate::job::{Entry, Job};
use crate::suites::build::Dialect;
use crate::suites::pipe::Stream;

/// In the order of the reports, where the first to enter a row is its baseline.
pub const ALL: &[Library] = &[
    memcpy::LIBRARY,
    hand::LIBRARY,
    midly::LIBRARY,
    id3::LIBRARY,
    rmpv::LIBRARY,
    etherparse::LIBRARY,
    binform::LIBRARY,
    binrw::LIBRARY,
    deku::LIBRARY,
    scroll::LIBRARY,
    speedy::LIBRARY,
    winnow::LIBRARY,
    zerocopy::LIBRARY,
];

pub const BINRW: &str = "binrw";
pub const DEKU: &str = "deku";
pub const ETHERPARSE: &str = "etherparse";
pub const HAND: &str = "hand-written";
pub const ID3: &str = "id3";
pub const MEMCPY: &str = "memcpy";
pub const MIDLY: &str = "midly";
pub const RMPV: &str = "rmpv";
pub const SPEEDY: &str = "speedy";

pub struct Library {
    pub name: &'static str,
    pub enter: fn(&Job) -> Entry<'_>,
    /// Present if it takes part in the pipe row.
    pub stream: Option<Stream>,
    /// Present if it takes part in the build rows.
    pub dialect: Option<Dialect>,
}

impl Library {
    const fn new(name: &'static str, enter: fn(&Job) -> Entry<'_>) -> Self {
        Self { name, enter, stream: None, dialect: None }
    }
}

/// Room for a count and `items`, none of which is longer encoded than in memory. It spares the
/// peers that write into a caller's buffer from growing it.
fn capacity<T>(items: &[T]) -> usize {
    size_of::<u32>() + size_of_val(items)
}
