//! Outcomes as text, a table and a chart.

mod chart;
mod markdown;
pub mod terminal;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use crate::outcome::{Outcome, Score, Unit, Verdict, three_figures};

pub fn save(outcomes: &[Outcome], directory: &Path) -> Result<()> {
    let files =
        [("results.md", markdown::render(outcomes)), ("results.svg", chart::render(outcomes))];
    for (name, text) in files {
        let path = directory.join(name);
        fs::create_dir_all(directory)
            .and_then(|()| fs::write(&path, text))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}

fn title(outcome: &Outcome) -> String {
    match outcome.input_len {
        Some(len) => format!("{} ({})", outcome.name, Unit::Bytes.show(len as f64)),
        None => outcome.name.clone(),
    }
}

fn ratio(outcome: &Outcome, score: &Score) -> String {
    format!("{}×", three_figures(outcome.ratio(score)))
}

fn verdict(verdict: &Verdict) -> String {
    let target = format!("≤ {} {}", three_figures(verdict.limit), verdict.measure);
    match verdict.actual {
        Some(actual) if verdict.met() => format!("{target}: {}, met", three_figures(actual)),
        Some(actual) => format!("{target}: {}, MISSED", three_figures(actual)),
        None => format!("{target}: not measured"),
    }
}
