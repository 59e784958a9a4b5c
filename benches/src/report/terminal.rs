//! Outcomes as they arrive.

use crate::outcome::Outcome;

pub fn print(outcome: &Outcome) {
    println!("{}", super::title(outcome));
    for score in &outcome.scores {
        let amount = outcome.unit.show(score.amount);
        let ratio = super::ratio(outcome, score);
        println!("  {:<14}{amount:>9}{ratio:>9}", score.library);
    }
    for verdict in &outcome.verdicts {
        println!("  target {}", super::verdict(verdict));
    }
    println!();
}

/// Counts the targets that were met and lists those that were missed.
pub fn print_summary(outcomes: &[Outcome]) {
    let verdicts = || {
        outcomes.iter().flat_map(|outcome| outcome.verdicts.iter().map(move |each| (outcome, each)))
    };
    let met = verdicts().filter(|(_, verdict)| verdict.met()).count();
    println!("{met} of {} targets met", verdicts().count());
    for (outcome, verdict) in verdicts() {
        if verdict.actual.is_some() && !verdict.met() {
            println!("  {} {}", outcome.name, super::verdict(verdict));
        }
    }
}
