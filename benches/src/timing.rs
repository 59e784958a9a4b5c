//! The order in which contestants run.

use std::time::{Duration, Instant};

use anyhow::Result;

const MIN_ROUNDS: usize = 3;

/// Gives each contestant a turn, round after round until `budget` is spent, and returns the best
/// time of each. The first to run changes with every round.
pub fn interleave<C>(
    contestants: &[C],
    budget: Duration,
    turn: impl Fn(&C) -> Result<Duration>,
) -> Result<Vec<Duration>> {
    let mut best = vec![Duration::MAX; contestants.len()];
    let start = Instant::now();
    for round in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < budget) {
        for place in 0..contestants.len() {
            let index = (round + place) % contestants.len();
            best[index] = best[index].min(turn(&contestants[index])?);
        }
    }
    Ok(best)
}
