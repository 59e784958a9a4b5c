//! The way from the top-level value to the field that failed.

use core::fmt;

use super::Trail;
use crate::base::{
    show::{Decimal, ShortName, Text},
    trace::{Site, split_site},
};

/// Where in a value an error lies. Displays as `Smf.tracks[2].events[17].delta`.
///
/// An enum's variant appears as a field does. Without the `alloc` feature the six innermost steps
/// are kept, and if `small-errors` is then on, the path is empty.
#[derive(Clone, Default)]
pub struct FieldPath(pub(super) Trail);

/// Names are kept whole and cut when they are shown, since many errors never are.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Field(Site),
    Index(u64),
}

impl Default for Step {
    fn default() -> Self {
        Self::Index(0)
    }
}

impl FieldPath {
    fn root(&self) -> &str {
        ShortName(self.0.root()).as_str()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.root().is_empty() && self.0.steps().is_empty()
    }

    /// Writes the path, with at most `keep` steps from each end.
    pub(super) fn write(&self, f: &mut fmt::Formatter<'_>, keep: usize) -> fmt::Result {
        f.write_str(self.root())?;
        if self.0.is_cut() {
            f.write_str("(...)")?;
        }
        let steps = self.0.steps();
        for (place, &step) in steps.iter().rev().enumerate() {
            match step {
                _ if place == keep && steps.len() - place > keep => f.write_str("(...)")?,
                _ if place > keep && steps.len() - place > keep => {}
                Step::Field(site) => write!(f, ".{}", Text(split_site(site).0))?,
                Step::Index(index) => write!(f, "[{}]", Decimal(index))?,
            }
        }
        Ok(())
    }
}

impl fmt::Display for FieldPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, usize::MAX)
    }
}

impl fmt::Debug for FieldPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}
