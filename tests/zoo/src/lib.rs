//! Types that cross binform's attributes with each other, and the checks that hold for all of them.
//!
//! The seeded tests and the fuzzers share both. To add a type, declare it in `zoo!` and list it in
//! its module's `SPECIMENS`.

pub mod check;
#[macro_use]
mod declare;
pub mod io;
mod model;
#[macro_use]
mod specimen;
mod types;

pub use model::Mode;
pub use specimen::{Quirk, Specimen, Value};

/// Every type in the zoo.
pub fn specimens() -> impl Iterator<Item = &'static Specimen> + Clone {
    types::GROUPS.iter().copied().flatten()
}
