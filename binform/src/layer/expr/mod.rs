//! What the expressions in attributes are rewritten to.

pub(crate) mod names;
pub(crate) mod operator;
