//! Writing bytes away from the output.

use alloc::vec::Vec;
use core::mem::{replace, swap};

use super::{Body, Output, Writer, rewrite::Rewriting};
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
        let rewriting = self.exchange(other, Rewriting::default());
        let result = body(self);
        self.exchange(other, rewriting);
        self.release();
        result?;
        take(other)
    }

    #[inline(never)]
    fn exchange(&mut self, other: &mut Output<'a>, rewriting: Rewriting) -> Rewriting {
        swap(&mut self.output, other);
        replace(&mut self.notes().rewriting, rewriting)
    }
}

fn empty_at<'a>(position: u64) -> Output<'a> {
    Output::growing(Vec::new(), position)
}
