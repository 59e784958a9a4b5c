//! One library's way of doing one job, and the measurements taken of it.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;

use crate::{heap, traffic};

const TURN: Duration = Duration::from_millis(3);

/// The first run of a turn inherits caches and free lists from another contestant.
const MIN_RUNS: usize = 2;

/// What a contestant shows to prove that it did the work.
pub enum Evidence {
    /// The `Debug` text of what it read, which must be the same for all.
    Values(String),
    /// Bytes, which must equal the input.
    Bytes(Vec<u8>),
}

impl Evidence {
    pub fn values(values: &impl Debug) -> Result<Self> {
        Ok(Self::Values(format!("{values:?}")))
    }
}

pub trait Contestant {
    fn evidence(&self) -> Result<Evidence>;

    /// The best time of a short burst of runs.
    fn turn(&self) -> Result<Duration>;

    /// The most bytes of heap that one run holds, its output included.
    fn peak_heap(&self) -> Result<usize>;

    /// The bytes that one run reads from files.
    fn bytes_read(&self) -> Result<usize>;
}

/// A contestant made of three functions, of which only `run` is measured.
pub struct Steps<P, R, S> {
    /// Makes the input of `run`. It is called for every turn, so that all contestants' inputs take
    /// the same place in the heap.
    pub prepare: P,
    pub run: R,
    /// Turns the output of `run` into evidence.
    pub show: S,
}

impl<I, O, P, R, S> Contestant for Steps<P, R, S>
where
    P: Fn() -> Result<I>,
    R: Fn(&I) -> Result<O>,
    S: Fn(&O) -> Result<Evidence>,
{
    fn evidence(&self) -> Result<Evidence> {
        (self.show)(&call(&self.run, &(self.prepare)()?)?)
    }

    fn turn(&self) -> Result<Duration> {
        let input = (self.prepare)()?;
        let mut best = Duration::MAX;
        let end = Instant::now() + TURN;
        for _ in (0..).take_while(|&runs| runs < MIN_RUNS || Instant::now() < end) {
            let start = Instant::now();
            let output = call(&self.run, &input);
            best = best.min(start.elapsed());
            drop(output?);
        }
        Ok(best)
    }

    fn peak_heap(&self) -> Result<usize> {
        let input = (self.prepare)()?;
        let (output, peak) = heap::peak_during(|| call(&self.run, &input));
        output.map(|_| peak)
    }

    fn bytes_read(&self) -> Result<usize> {
        let input = (self.prepare)()?;
        let (output, read) = traffic::read_during(|| call(&self.run, &input))?;
        output.map(|_| read)
    }
}

/// Keeps one copy of the contestant's code, which the optimiser cannot mix with the harness.
#[inline(never)]
fn call<I, O>(run: &impl Fn(&I) -> O, input: &I) -> O {
    black_box(run(black_box(input)))
}
