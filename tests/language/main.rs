//! The golden bytes of every type and attribute. A release never changes them.

mod auto;
mod composition;
