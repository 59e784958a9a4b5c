//! Writing bytes away from the output.

use alloc::vec::Vec;
use core::mem::{replace, swap};

use super::{Body, Output, Writer};
use crate::Result;

impl<'a> Writer<'a> {
    /// What `take` makes of the bytes that `body` writes from `position` on.
    pub(super) fn apart<T>(
        &mut self,
        position: u64,
        take: fn(&mut Output<'_>) -> Result<T>,
        body: Body<'_>,
    ) -> Result<T> {
        let other = &mut empty_at(position);
        self.hold();
        let provisional = self.exchange(other, false);
        let result = body(self);
        self.exchange(other, provisional);
        self.release();
        result?;
        take(other)
    }

    #[inline(never)]
    fn exchange(&mut self, other: &mut Output<'a>, provisional: bool) -> bool {
        swap(&mut self.output, other);
        replace(&mut self.notes().provisional, provisional)
    }
}

fn empty_at<'a>(position: u64) -> Output<'a> {
    Output::growing(Vec::new(), position)
}
