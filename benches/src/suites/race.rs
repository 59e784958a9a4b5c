//! The contestants of one job, checked against each other and then measured.

use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::contestant::{Contestant, Evidence};
use crate::job::Job;
use crate::libraries;
use crate::outcome::{Outcome, Unit};
use crate::timing;

pub struct Race<'a> {
    job: &'a Job,
    entrants: Vec<(&'static str, Box<dyn Contestant + 'a>)>,
}

impl<'a> Race<'a> {
    /// Enters each library that `invited` accepts and that can do the job; fails unless they agree.
    pub fn new(job: &'a Job, invited: impl Fn(&str) -> bool) -> Result<Self> {
        let entrants = libraries::ALL
            .iter()
            .filter(|library| invited(library.name))
            .filter_map(|library| Some((library.name, (library.enter)(job)?)))
            .collect();
        let race = Self { job, entrants };
        race.check()?;
        Ok(race)
    }

    fn check(&self) -> Result<()> {
        let mut reference = None;
        for (name, contestant) in &self.entrants {
            let evidence = contestant.evidence();
            match (evidence.with_context(|| format!("{name} failed"))?, &reference) {
                (Evidence::Bytes(bytes), _) => {
                    ensure!(bytes == self.job.bytes, "{name} gave other bytes than the input's");
                }
                (Evidence::Values(values), Some((first, expected))) => {
                    ensure!(values == *expected, "{name} and {first} read different values");
                }
                (Evidence::Values(values), None) => reference = Some((name, values)),
            }
        }
        Ok(())
    }

    pub fn time(&self, name: &str, budget: Duration) -> Result<Outcome> {
        let times = timing::interleave(&self.entrants, budget, |(_, each)| each.turn())?;
        let seconds = times.iter().map(Duration::as_secs_f64).collect();
        Ok(self.outcome(name, Unit::Seconds, seconds))
    }

    pub fn peak_heap(&self, name: &str) -> Result<Outcome> {
        self.count(name, |each| each.peak_heap())
    }

    pub fn bytes_read(&self, name: &str) -> Result<Outcome> {
        self.count(name, |each| each.bytes_read())
    }

    fn count(&self, name: &str, bytes: fn(&dyn Contestant) -> Result<usize>) -> Result<Outcome> {
        let counts = self.entrants.iter().map(|(_, each)| Ok(bytes(each.as_ref())? as f64));
        Ok(self.outcome(name, Unit::Bytes, counts.collect::<Result<_>>()?))
    }

    fn outcome(&self, name: &str, unit: Unit, amounts: Vec<f64>) -> Outcome {
        let libraries = self.entrants.iter().map(|&(library, _)| library);
        Outcome {
            input_len: Some(self.job.bytes.len()),
            ..Outcome::new(name, unit, libraries.zip(amounts))
        }
    }
}
