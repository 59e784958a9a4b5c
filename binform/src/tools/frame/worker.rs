//! A parse that can be suspended, because it has a stack to itself.
//!
//! It runs only while `feed` waits for it, so it adds no concurrency.

use std::{
    boxed::Box,
    sync::{
        Mutex,
        atomic::{AtomicU64, Ordering::Relaxed},
        mpsc::{Receiver, Sender, channel},
    },
    vec::Vec,
};

use super::{
    Settings,
    arriving::{Feed, Progress, parse},
    lane::{NextPiece, Seat},
};
use crate::BinRead;

/// How many workers there are. Each takes address space and two of the process's mappings.
static COUNT: AtomicU64 = AtomicU64::new(0);
const MOST: u64 = if usize::BITS < 64 { 256 } else { 16 << 10 };

/// Each worker raises by this many bytes the cost that a try must have to be worth another. So
/// peers pay for many stacks with long frames, and a try that is repeated stays short.
const RISE: u64 = 8;

/// Dropping it ends the parse.
pub(super) struct Worker<T> {
    seat: Seat,
    /// The lock is never taken. It keeps the codec `Sync`.
    reports: Mutex<Receiver<Progress<T>>>,
    sent: usize,
}

struct Inbox<'a, T> {
    bytes: Vec<u8>,
    next_piece: NextPiece<'a>,
    reports: &'a Sender<Progress<T>>,
}

impl<T> Feed for Inbox<'_, T> {
    fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn wait_for(&mut self, len: u64) -> bool {
        while (self.bytes.len() as u64) < len {
            let asked = self.reports.send(Progress::Needs(len)).ok();
            let Some(piece) = asked.and_then(|()| (self.next_piece)()) else { return false };
            self.bytes.extend_from_slice(&piece);
        }
        true
    }
}

impl<T: BinRead<'static> + Send + 'static> Worker<T> {
    /// `None` if there is none to spare for a frame whose last try had this `cost`.
    pub(super) fn spawn(settings: Settings, cost: u64) -> Option<Self> {
        let count = COUNT.load(Relaxed);
        if count >= MOST || cost < count * RISE {
            return None;
        }
        let (sender, reports) = channel();
        let task = move |next_piece: NextPiece<'_>| {
            let Some(bytes) = next_piece() else { return };
            let _ = sender.send(parse(Inbox { bytes, next_piece, reports: &sender }, settings).0);
        };
        let beyond_limit = size_of::<T>().saturating_mul(32).saturating_add(512 << 10);
        let stack = settings.limits.stack.saturating_add(beyond_limit).min(usize::MAX / 4);
        let seat = Seat::new(stack, Box::new(task))?;
        COUNT.fetch_add(1, Relaxed);
        Some(Self { seat, reports: Mutex::new(reports), sent: 0 })
    }

    /// Hands over what is new in `frame`, and waits until the parse ends or needs more. `None` if
    /// it got no stack, or has panicked.
    pub(super) fn feed(&mut self, frame: &[u8]) -> Option<Progress<T>> {
        self.seat.send(frame.get(self.sent..).unwrap_or_default().to_vec());
        self.sent = frame.len();
        self.reports.get_mut().ok()?.recv().ok()
    }
}

impl<T> Drop for Worker<T> {
    fn drop(&mut self) {
        COUNT.fetch_sub(1, Relaxed);
    }
}
