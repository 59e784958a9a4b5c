//! The way from the top-level value to the field that failed.

use core::fmt;

use crate::base::show::ShortName;

/// Where in a value an error lies. Displays as `Smf.tracks[2].events[17].delta`.
///
/// An enum's variant appears as a field does. Without the `alloc` feature the six innermost steps
/// are kept.
#[derive(Clone, Default)]
pub struct FieldPath {
    root: &'static str,
    /// Innermost first, because the path is built while the error unwinds.
    steps: Steps,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    Field(&'static str),
    Index(u64),
}

impl FieldPath {
    pub(super) fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    pub(super) fn set_root(&mut self, type_name: &'static str) {
        self.root = ShortName(type_name).as_str();
    }

    pub(super) fn is_empty(&self) -> bool {
        self.root.is_empty() && self.steps.as_slice().is_empty()
    }

    /// Writes the path, with at most `keep` steps from each end.
    pub(super) fn write(&self, f: &mut fmt::Formatter<'_>, keep: usize) -> fmt::Result {
        f.write_str(self.root)?;
        #[cfg(not(feature = "alloc"))]
        if self.steps.dropped {
            f.write_str("(...)")?;
        }
        let steps = self.steps.as_slice();
        for (place, step) in steps.iter().rev().enumerate() {
            match step {
                _ if place == keep && steps.len() - place > keep => f.write_str("(...)")?,
                _ if place > keep && steps.len() - place > keep => {}
                Step::Field(name) => write!(f, ".{name}")?,
                Step::Index(index) => write!(f, "[{index}]")?,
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

#[cfg(feature = "alloc")]
type Steps = alloc::vec::Vec<Step>;

#[cfg(not(feature = "alloc"))]
#[derive(Clone)]
struct Steps {
    steps: [Step; 6],
    len: u8,
    dropped: bool,
}

#[cfg(not(feature = "alloc"))]
impl Default for Steps {
    fn default() -> Self {
        Self { steps: [Step::Index(0); 6], len: 0, dropped: false }
    }
}

#[cfg(not(feature = "alloc"))]
impl Steps {
    fn push(&mut self, step: Step) {
        match self.steps.get_mut(usize::from(self.len)) {
            Some(slot) => (*slot, self.len) = (step, self.len + 1),
            None => self.dropped = true,
        }
    }

    fn as_slice(&self) -> &[Step] {
        &self.steps[..usize::from(self.len)]
    }
}
