//! Wording for warnings and summaries.

use std::fmt;

/// Displays as `1 byte` or `2 bytes`.
#[derive(Clone, Copy, Debug)]
pub struct Plural(pub usize, pub &'static str);

impl fmt::Display for Plural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}
