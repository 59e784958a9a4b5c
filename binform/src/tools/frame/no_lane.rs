//! Where stacks cannot be switched, no parse is suspended.

use std::{boxed::Box, vec::Vec};

pub(super) type NextPiece<'a> = &'a dyn Fn() -> Option<Vec<u8>>;

pub(super) enum Seat {}

impl Seat {
    pub(super) fn new(_: usize, _: Box<dyn FnOnce(NextPiece<'_>) + Send>) -> Option<Self> {
        None
    }

    pub(super) fn send(&self, _: Vec<u8>) {
        match *self {}
    }
}
