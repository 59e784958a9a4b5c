//! Outcomes as a Markdown table.

use crate::outcome::{Outcome, SUBJECT, Score};

const HEAD: &str = "| Work | Baseline | binform | Peers | Targets |\n|---|---|---|---|---|\n";

pub fn render(outcomes: &[Outcome]) -> String {
    HEAD.to_owned() + &outcomes.iter().map(row).collect::<String>()
}

fn row(outcome: &Outcome) -> String {
    let amount = |score: &Score| outcome.unit.show(score.amount);
    let compared = |score| format!("{} ({})", amount(score), super::ratio(outcome, score));

    let (baseline, others) = (&outcome.scores[0], &outcome.scores[1..]);
    let subject = others.iter().find(|score| score.library == SUBJECT);
    let peers = others
        .iter()
        .filter(|score| score.library != SUBJECT)
        .map(|score| format!("{} {}", score.library, compared(score)));
    let cells = [
        super::title(outcome),
        format!("{} {}", baseline.library, amount(baseline)),
        subject.map(compared).unwrap_or_default(),
        lines(peers),
        lines(outcome.verdicts.iter().map(super::verdict)),
    ];
    format!("| {} |\n", cells.join(" | "))
}

fn lines(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join("<br>")
}
