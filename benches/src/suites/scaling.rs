//! Time and peak heap at 1, 10 and 100 times the usual input.

use std::time::Duration;

use anyhow::Result;

use super::Row;
use super::race::Race;
use crate::inputs::Format;
use crate::job::Direction::{self, Read, Write};
use crate::job::Job;
use crate::libraries::{HAND, MIDLY};
use crate::outcome::{Outcome, SUBJECT, Verdict};

const SCALES: [usize; 3] = [1, 10, 100];

/// How far a cost may drift and still count as linear. A `Vec` that doubles wastes up to half.
const DRIFT: f64 = 2.0;

const TABLE: &[(&str, Format, Direction, &str)] = &[
    ("scaling/records/read", Format::Records, Read, HAND),
    ("scaling/records/write", Format::Records, Write, HAND),
    ("scaling/strings/read", Format::OwnedSongs, Read, HAND),
    ("scaling/windows/write", Format::Groups, Write, HAND),
    ("scaling/midi/read", Format::Midi, Read, MIDLY),
    ("scaling/midi/write", Format::Midi, Write, MIDLY),
];

pub fn rows() -> impl Iterator<Item = Row> {
    TABLE.iter().map(|&(name, format, direction, rival)| Row {
        name: name.into(),
        slow: true,
        run: Box::new(move |name, budget| run(name, format, direction, rival, budget)),
    })
}

fn run(
    name: &str,
    format: Format,
    direction: Direction,
    rival: &str,
    budget: Duration,
) -> Result<Vec<Outcome>> {
    let (mut times, mut heaps) = (Vec::new(), Vec::new());
    for scale in SCALES {
        let job = Job::new(format, direction, scale)?;
        let race = Race::new(&job, |library| library == SUBJECT || library == rival)?;
        times.push(race.time(&format!("{name}, time at {scale}×"), budget)?);
        heaps.push(race.peak_heap(&format!("{name}, peak heap at {scale}×"))?);
    }
    // Time per byte rises for any code once the data outgrows a cache, so time is held against a
    // rival that is known to be linear.
    let ratio = format!("ratio to {rival}");
    judge(&mut times, &ratio, |outcome| outcome.against(rival));
    judge(&mut heaps, "heap per input byte", Outcome::per_input_byte);
    times.append(&mut heaps);
    Ok(times)
}

/// Holds the `cost` at each larger scale against that at the first.
fn judge(outcomes: &mut [Outcome], what: &str, cost: impl Fn(&Outcome) -> Option<f64>) {
    let first = cost(&outcomes[0]);
    for outcome in &mut outcomes[1..] {
        let actual = cost(outcome).zip(first).map(|(cost, first)| cost / first);
        outcome.verdicts.push(Verdict {
            measure: format!("× the {what} at 1×"),
            limit: DRIFT,
            actual,
        });
    }
}
