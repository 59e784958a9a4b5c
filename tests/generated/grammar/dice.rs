//! The grammar's choices, all taken from the thread's seeded generator.

use std::ops::RangeInclusive;

pub fn chance(percent: u32) -> bool {
    fastrand::u32(..100) < percent
}

/// The same on every platform, which `fastrand::usize` is not.
pub fn between(range: RangeInclusive<usize>) -> usize {
    fastrand::u32(*range.start() as u32..=*range.end() as u32) as usize
}

pub fn pick<T: Clone>(options: &[T]) -> T {
    options[between(0..=options.len() - 1)].clone()
}

pub fn weighted(weights: &[u32]) -> usize {
    let (roll, mut sum) = (fastrand::u32(..weights.iter().sum::<u32>()), 0);
    let reaches = |weight: &u32| {
        sum += weight;
        roll < sum
    };
    weights.iter().position(reaches).expect("the roll is below the sum")
}

/// `weight` for a choice that is possible, and otherwise none.
pub fn only(possible: bool, weight: u32) -> u32 {
    if possible { weight } else { 0 }
}

/// As `chance`, for something that the first release lacks.
pub fn added(percent: u32) -> bool {
    crate::has_additions() && chance(percent)
}
