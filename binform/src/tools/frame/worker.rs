//! A parse that can be suspended, because it has a thread's stack to itself.
//!
//! The thread runs only while `feed` waits for it, so it adds no concurrency.

use std::{
    sync::{
        Mutex,
        mpsc::{Receiver, Sender, channel},
    },
    thread,
    vec::Vec,
};

use super::{
    Settings,
    arriving::{Feed, Progress, parse},
};
use crate::{BinRead, Error};

/// Dropping it closes the channels, which ends the thread.
pub(super) struct Worker<T> {
    pieces: Sender<Vec<u8>>,
    /// The lock is never taken. It keeps the codec `Sync`.
    reports: Mutex<Receiver<Progress<T>>>,
    sent: usize,
}

struct Inbox<T> {
    bytes: Vec<u8>,
    pieces: Receiver<Vec<u8>>,
    reports: Sender<Progress<T>>,
}

impl<T> Feed for Inbox<T> {
    fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn wait_for(&mut self, len: u64) -> bool {
        while (self.bytes.len() as u64) < len {
            let asked = self.reports.send(Progress::Needs(len)).ok();
            let Some(piece) = asked.and_then(|()| self.pieces.recv().ok()) else { return false };
            self.bytes.extend_from_slice(&piece);
        }
        true
    }
}

impl<T: BinRead<'static> + Send + 'static> Worker<T> {
    /// `None` if the system has no thread to spare.
    pub(super) fn spawn(settings: Settings) -> Option<Self> {
        let ((to_thread, pieces), (reports, from_thread)) = (channel(), channel());
        let work = move || {
            let Ok(bytes) = pieces.recv() else { return };
            let progress = parse(Inbox { bytes, pieces, reports: reports.clone() }, settings);
            let _ = reports.send(progress);
        };
        let stack = settings.limits.stack.saturating_add(1 << 20);
        thread::Builder::new().name("binform-frame".into()).stack_size(stack).spawn(work).ok()?;
        Some(Self { pieces: to_thread, reports: Mutex::new(from_thread), sent: 0 })
    }

    /// Hands over what is new in `frame`, and waits until the parse ends or needs more.
    pub(super) fn feed(&mut self, frame: &[u8]) -> Progress<T> {
        let _ = self.pieces.send(frame.get(self.sent..).unwrap_or_default().to_vec());
        self.sent = frame.len();
        let report = self.reports.get_mut().ok().and_then(|reports| reports.recv().ok());
        report.unwrap_or_else(|| Progress::Done(Err(Error::custom("reading the frame panicked"))))
    }
}
