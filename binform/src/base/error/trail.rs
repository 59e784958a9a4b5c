//! The parts of a path, as they are gathered while an error unwinds.

use super::path::Step;

#[derive(Clone, Default)]
pub(super) struct Trail {
    root: &'static str,
    #[cfg(feature = "alloc")]
    steps: alloc::vec::Vec<Step>,
    #[cfg(not(feature = "alloc"))]
    steps: super::first::First<Step, 6>,
}

impl Trail {
    pub(super) fn push(&mut self, step: Step) {
        self.steps.push(step);
    }

    pub(super) fn set_root(&mut self, type_name: &'static str) {
        self.root = type_name;
    }

    pub(super) fn root(&self) -> &str {
        self.root
    }

    /// Innermost first.
    pub(super) fn steps(&self) -> &[Step] {
        self.steps.as_slice()
    }

    /// Whether outer steps were dropped.
    pub(super) fn is_cut(&self) -> bool {
        cfg_select! {
            feature = "alloc" => false,
            _ => self.steps.dropped_any(),
        }
    }
}
