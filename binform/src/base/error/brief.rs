//! What stands for the message and the path under `small-errors`.
//!
//! Both ignore all that they are given, so the code that would make it is never linked.

use core::fmt;

use super::{ErrorKind, path::Step};

pub(super) struct Message;

impl Message {
    #[inline(always)]
    pub(super) fn new(_: fmt::Arguments<'_>) -> Self {
        Self
    }

    pub(super) fn text(&self, kind: ErrorKind) -> &str {
        match kind {
            ErrorKind::UnexpectedEnd => "input ended",
            ErrorKind::WindowEnd => "window ended",
            ErrorKind::TrailingBytes => "bytes left over",
            ErrorKind::BadMagic => "bad magic",
            ErrorKind::UnknownTag => "unknown tag",
            ErrorKind::CheckFailed => "check failed",
            ErrorKind::BadChecksum => "bad checksum",
            ErrorKind::UnsupportedVersion { .. } => "unsupported version",
            ErrorKind::InvalidValue => "invalid value",
            ErrorKind::InvalidText => "invalid text",
            ErrorKind::Arithmetic => "arithmetic failed",
            ErrorKind::DoesNotFit => "does not fit",
            ErrorKind::Inconsistent => "inconsistent value",
            ErrorKind::Transform => "transform failed",
            ErrorKind::Limit(_) => "limit reached",
            ErrorKind::BufferTooSmall => "buffer too small",
            ErrorKind::Unsupported => "unsupported",
            ErrorKind::Io => "I/O failed",
            ErrorKind::Custom => "custom error",
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Trail;

impl Trail {
    #[inline(always)]
    pub(super) fn push(&mut self, _: Step) {}

    #[inline(always)]
    pub(super) fn set_root(&mut self, _: &'static str) {}

    pub(super) fn root(&self) -> &str {
        ""
    }

    pub(super) fn steps(&self) -> &[Step] {
        &[]
    }

    pub(super) fn is_cut(&self) -> bool {
        false
    }
}
