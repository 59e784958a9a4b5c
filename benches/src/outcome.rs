//! What a row measured, and how that stands against binform's targets.

/// The library that the targets are for.
pub const SUBJECT: &str = "binform";

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Seconds,
    Bytes,
}

impl Unit {
    /// Formats an amount with the prefix that suits it.
    pub fn show(self, amount: f64) -> String {
        let steps = match self {
            Self::Seconds => [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")],
            Self::Bytes => [(1e9, "GB"), (1e6, "MB"), (1e3, "kB"), (1.0, "B")],
        };
        let step = steps.into_iter().find(|&(size, _)| amount >= size);
        let (size, name) = step.unwrap_or(steps[3]);
        format!("{} {name}", three_figures(amount / size))
    }
}

pub fn three_figures(number: f64) -> String {
    let decimals = usize::from(number < 100.0) + usize::from(number < 10.0);
    format!("{number:.decimals$}")
}

pub struct Score {
    pub library: &'static str,
    pub amount: f64,
}

/// binform may take at most `factor` times what `rival` takes.
#[derive(Clone, Copy)]
pub struct Target {
    pub factor: f64,
    pub rival: &'static str,
}

pub const fn at_most(factor: f64, rival: &'static str) -> Target {
    Target { factor, rival }
}

/// A figure of binform's and the limit that it must keep.
pub struct Verdict {
    /// What follows the number: `MB`, `× midly`.
    pub measure: String,
    pub limit: f64,
    /// `None` if binform or its rival did not run.
    pub actual: Option<f64>,
}

impl Verdict {
    pub fn met(&self) -> bool {
        self.actual.is_some_and(|actual| actual <= self.limit)
    }
}

pub struct Outcome {
    pub name: String,
    /// The length of the input, for rows that have one.
    pub input_len: Option<usize>,
    pub unit: Unit,
    /// The first is the baseline of the ratios.
    pub scores: Vec<Score>,
    pub verdicts: Vec<Verdict>,
    pub charted: bool,
}

impl Outcome {
    pub fn new(
        name: impl Into<String>,
        unit: Unit,
        scores: impl IntoIterator<Item = (&'static str, f64)>,
    ) -> Self {
        let score = |(library, amount)| Score { library, amount };
        Self {
            name: name.into(),
            input_len: None,
            unit,
            scores: scores.into_iter().map(score).collect(),
            verdicts: Vec::new(),
            charted: false,
        }
    }

    /// Adds a verdict for each target, and makes a time a row of the chart.
    pub fn judged(mut self, targets: &[Target]) -> Self {
        for &Target { factor, rival } in targets {
            self.verdicts.push(Verdict {
                measure: format!("× {rival}"),
                limit: factor,
                actual: self.against(rival),
            });
        }
        self.charted = self.unit == Unit::Seconds;
        self
    }

    pub fn amount(&self, library: &str) -> Option<f64> {
        let score = self.scores.iter().find(|score| score.library == library)?;
        Some(score.amount)
    }

    /// binform's amount as a multiple of `rival`'s.
    pub fn against(&self, rival: &str) -> Option<f64> {
        Some(self.amount(SUBJECT)? / self.amount(rival)?)
    }

    /// binform's amount for each byte of the input.
    pub fn per_input_byte(&self) -> Option<f64> {
        Some(self.amount(SUBJECT)? / self.input_len? as f64)
    }

    /// A score as a multiple of the baseline.
    pub fn ratio(&self, score: &Score) -> f64 {
        score.amount / self.scores[0].amount
    }
}
