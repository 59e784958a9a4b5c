//! Finding many byte strings in one that is long, and may grow.
//!
//! It is scanned until that has cost about as much as sorting its positions would. Those that are
//! sorted are searched by halving from then on.

use alloc::{collections::BTreeMap, vec::Vec};
use core::ops::Range;

/// Positions are ordered by so many of their bytes.
const DEPTH: usize = 256;
/// Sorting a position takes about as long as scanning so many.
const SORTING: u64 = 256;

/// Searches of the same bytes. Where those have changed since they were sorted, it can miss a match.
#[derive(Default)]
pub(crate) struct Search {
    /// Consecutive, and each at least twice as long as the next.
    runs: Vec<Run>,
    /// How many positions after the runs have been scanned.
    scanned: u64,
    /// The first match of each string that has many.
    firsts: BTreeMap<Vec<u8>, usize>,
}

struct Run {
    range: Range<usize>,
    sorted: Vec<usize>,
}

impl Search {
    /// The first position of `wanted` in `bytes` that `suits`.
    pub(crate) fn find(
        &mut self,
        bytes: &[u8],
        wanted: &[u8],
        suits: &dyn Fn(usize) -> bool,
    ) -> Option<usize> {
        let is_at = |at: usize| bytes.get(at..).is_some_and(|rest| rest.starts_with(wanted));
        let is_right = |at: &usize| is_at(*at) && suits(*at);
        if let Some(first) = self.firsts.get(wanted).copied().filter(is_right) {
            return Some(first);
        }
        for run in &self.runs {
            let alike = run.starting_with(bytes, wanted);
            if let Some(first) = alike.iter().copied().filter(is_right).min() {
                if alike.len() > 16 && !alike.iter().any(|&at| at < first && is_at(at)) {
                    self.firsts.insert(wanted.to_vec(), first);
                }
                return Some(first);
            }
        }
        let start = self.runs.last().map_or(0, |run| run.range.end);
        let found = scan(bytes, start, wanted, suits);
        self.scanned += found.unwrap_or(bytes.len()).saturating_sub(start) as u64;
        // The order of the last few could change as the bytes grow.
        let new = start..bytes.len().saturating_sub(DEPTH);
        if new.len() > DEPTH && self.scanned > SORTING * new.len() as u64 {
            self.sort(bytes, new);
        }
        found
    }

    fn sort(&mut self, bytes: &[u8], mut range: Range<usize>) {
        while let Some(run) = self.runs.pop_if(|run| run.range.len() < 2 * range.len()) {
            range.start = run.range.start;
        }
        let mut sorted: Vec<usize> = range.clone().collect();
        sorted.sort_unstable_by_key(|&at| key(bytes, at, DEPTH));
        self.runs.push(Run { range, sorted });
        self.scanned = 0;
    }
}

impl Run {
    fn starting_with(&self, bytes: &[u8], wanted: &[u8]) -> &[usize] {
        let wanted = key(wanted, 0, DEPTH);
        let key = |at: &usize| key(bytes, *at, wanted.len());
        let from = &self.sorted[self.sorted.partition_point(|at| key(at) < wanted)..];
        &from[..from.partition_point(|at| key(at) == wanted)]
    }
}

fn key(bytes: &[u8], at: usize, len: usize) -> &[u8] {
    let rest = bytes.get(at..).unwrap_or_default();
    rest.get(..len).unwrap_or(rest)
}

/// The first position of `wanted` from `start` on that `suits`.
pub(crate) fn scan(
    bytes: &[u8],
    mut start: usize,
    wanted: &[u8],
    suits: &dyn Fn(usize) -> bool,
) -> Option<usize> {
    let finder = memchr::memmem::Finder::new(wanted);
    loop {
        let at = start + finder.find(bytes.get(start..)?)?;
        if suits(at) {
            return Some(at);
        }
        start = at + 1;
    }
}

#[cfg(test)]
mod tests {
    use alloc::{format, vec::Vec};

    use super::{Search, scan};

    #[test]
    fn sorted_runs_give_what_a_scan_does_while_the_bytes_grow() {
        let (mut search, mut bytes) = (Search::default(), Vec::new());
        let name = |number: usize| format!("a.long.common.prefix.{}\0", number * 7919 % 1000);
        for number in 0..1200_usize {
            bytes.extend(name(number).bytes().chain(format!("{number}").bytes()));
            let whole = format!("{}{number}", name(number));
            for wanted in [&whole, &name(number / 2), "\0", "", "absent"].map(str::as_bytes) {
                let suits = |at: usize| at % 3 != number % 4;
                assert_eq!(search.find(&bytes, wanted, &suits), scan(&bytes, 0, wanted, &suits));
            }
        }
        assert!(search.runs.last().is_some_and(|run| run.range.end > bytes.len() / 2));
    }
}
