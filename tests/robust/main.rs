//! The laws, on every source and on hostile input.
