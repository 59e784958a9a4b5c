//! Build times and code size of generated user crates.

mod project;
mod schema;
mod source;

use std::time::Duration;

use anyhow::Result;

pub use self::schema::Attribute;
pub use self::source::Dialect;

use self::project::{Build, Project};
use self::schema::Type;
use super::{Row, artifact};
use crate::libraries::{self, BINRW};
use crate::outcome::{Outcome, Target, Unit, at_most};
use crate::timing;

/// Each row's name, kind of build, number of derived types and target.
const TABLE: &[(&str, Build, usize, Target)] = &[
    ("build/clean", Build::Clean, 4, at_most(1.0, BINRW)),
    ("build/rebuild", Build::Whole, 200, at_most(0.7, BINRW)),
    ("build/incremental", Build::Incremental, 200, at_most(0.7, BINRW)),
    ("build/release", Build::Release, 100, at_most(1.25, BINRW)),
];

const RELEASE_CODE: Target = at_most(1.0, BINRW);

pub fn rows() -> impl Iterator<Item = Row> {
    TABLE.iter().map(|&(name, build, types, target)| Row {
        name: name.into(),
        slow: true,
        run: Box::new(move |name, _| match build {
            Build::Release => release(name, types, target),
            _ => Ok(vec![debug(name, build, types)?.judged(&[target])]),
        }),
    })
}

fn debug(name: &str, build: Build, types: usize) -> Result<Outcome> {
    let (names, projects) = projects(name, build, &schema::generate(types))?;
    let times = timing::interleave(&projects, Duration::ZERO, Project::time_build)?;
    let scores = names.into_iter().zip(times.iter().map(Duration::as_secs_f64));
    Ok(Outcome::new(name, Unit::Seconds, scores))
}

/// These builds are long, so each is timed once.
fn release(name: &str, types: usize, target: Target) -> Result<Vec<Outcome>> {
    let (names, projects) = projects(name, Build::Release, &schema::chains(types))?;
    let (mut times, mut sizes) = (Vec::new(), Vec::new());
    for (library, project) in names.into_iter().zip(&projects) {
        times.push((library, project.time_build()?.as_secs_f64()));
        sizes.push((library, artifact::code_size(&project.executable())?));
    }
    Ok(vec![
        Outcome::new(name, Unit::Seconds, times).judged(&[target]),
        Outcome::new(format!("{name}, code"), Unit::Bytes, sizes).judged(&[RELEASE_CODE]),
    ])
}

/// The libraries that take part, and a project for each.
fn projects(row: &str, build: Build, types: &[Type]) -> Result<(Vec<&'static str>, Vec<Project>)> {
    // Reversed, binrw is first and so the baseline.
    let entrants = libraries::ALL.iter().rev().filter_map(|library| {
        let dialect = library.dialect.as_ref()?;
        let place = format!("{row}/{}", library.name);
        let project = Project::new(&place, dialect.dependency, dialect.program(types), build);
        Some(project.map(|project| (library.name, project)))
    });
    entrants.collect()
}
