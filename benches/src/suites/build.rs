//! Debug build times of generated user crates.

mod project;
mod schema;
mod source;

use std::time::Duration;

use anyhow::Result;

pub use self::schema::Attribute;
pub use self::source::Dialect;

use self::project::{Build, Project};
use super::Row;
use crate::libraries::{self, BINRW};
use crate::outcome::{Outcome, Target, Unit, at_most};
use crate::timing;

/// Each row's name, kind of build, number of derived types and target.
const TABLE: &[(&str, Build, usize, Target)] = &[
    ("build/clean", Build::Clean, 4, at_most(1.0, BINRW)),
    ("build/rebuild", Build::Whole, 200, at_most(0.7, BINRW)),
    ("build/incremental", Build::Incremental, 200, at_most(0.7, BINRW)),
];

pub fn rows() -> impl Iterator<Item = Row> {
    TABLE.iter().map(|&(name, build, types, target)| Row {
        name: name.into(),
        slow: true,
        run: Box::new(move |name, _| Ok(vec![run(name, build, types)?.judged(&[target])])),
    })
}

fn run(name: &str, build: Build, types: usize) -> Result<Outcome> {
    let types = schema::generate(types);
    let (mut names, mut projects) = (Vec::new(), Vec::new());
    // Reversed, binrw is first and so the baseline.
    for library in libraries::ALL.iter().rev() {
        if let Some(dialect) = &library.dialect {
            names.push(library.name);
            projects.push(Project::new(dialect.dependency, dialect.program(&types), build)?);
        }
    }
    let times = timing::interleave(&projects, Duration::ZERO, Project::time_build)?;
    let scores = names.into_iter().zip(times.iter().map(Duration::as_secs_f64));
    Ok(Outcome::new(name, Unit::Seconds, scores))
}
