//! The few threads on which suspended parses live.
//!
//! Each parse has a stack of its own. A stack may hold values that are not `Send`, so it stays on
//! one thread, while the task that feeds it is free to move.

use std::{
    boxed::Box,
    collections::HashMap,
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{
        Arc, Mutex, PoisonError, Weak,
        atomic::{AtomicU64, Ordering::Relaxed},
        mpsc::{Receiver, Sender, channel},
    },
    thread,
    vec::Vec,
};

use corosensei::{Coroutine, Yielder, stack::DefaultStack};

const LANES: usize = 4;

/// Sleeps until the next piece, or returns `None` if there will be none.
pub(super) type NextPiece<'a> = &'a dyn Fn() -> Option<Vec<u8>>;

type Task = Box<dyn FnOnce(NextPiece<'_>) + Send>;

type Lane = Sender<(u64, Order)>;

enum Order {
    Start(usize, Task),
    Resume(Option<Vec<u8>>),
}

/// A task on one of the threads, which ends with its last task.
pub(super) struct Seat {
    lane: Arc<Lane>,
    id: u64,
}

impl Seat {
    /// Runs `task` up to its first wait. If its stack cannot be had, it is dropped unrun.
    pub(super) fn new(stack: usize, task: Task) -> Option<Self> {
        static OPEN: Mutex<[Weak<Lane>; LANES]> = Mutex::new([const { Weak::new() }; LANES]);
        static SERIAL: AtomicU64 = AtomicU64::new(0);

        let id = SERIAL.fetch_add(1, Relaxed);
        let open = &mut OPEN.lock().unwrap_or_else(PoisonError::into_inner)[id as usize % LANES];
        let lane = open.upgrade().or_else(|| {
            let (lane, orders) = channel();
            thread::Builder::new().name("binform-frame".into()).spawn(|| serve(orders)).ok()?;
            Some(Arc::new(lane))
        })?;
        *open = Arc::downgrade(&lane);
        lane.send((id, Order::Start(stack, task))).ok()?;
        Some(Self { lane, id })
    }

    pub(super) fn send(&self, piece: Vec<u8>) {
        let _ = self.lane.send((self.id, Order::Resume(Some(piece))));
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        let _ = self.lane.send((self.id, Order::Resume(None)));
    }
}

fn serve(orders: Receiver<(u64, Order)>) {
    let mut tasks = HashMap::new();
    for (id, order) in orders {
        let (task, piece) = match order {
            Order::Start(stack, task) => {
                let run = |yielder: &Yielder<_, ()>, _| task(&|| yielder.suspend(()));
                (DefaultStack::new(stack).ok().map(|stack| Coroutine::with_stack(stack, run)), None)
            }
            Order::Resume(piece) => (tasks.remove(&id), piece),
        };
        if let Some(mut task) = task
            && catch_unwind(AssertUnwindSafe(|| task.resume(piece))).is_ok()
            && !task.done()
        {
            tasks.insert(id, task);
        }
    }
}
