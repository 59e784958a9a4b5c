//! What surrounds the writing of one value: limits, layout and the error's place.

use core::any::type_name;

use super::{Window, Writer};
use crate::{
    BinWrite, Endian, Result,
    layer::{layout, window},
};

impl Writer<'_> {
    /// Writes the one value of an entry point.
    #[inline]
    pub(crate) fn write_top<T: BinWrite + ?Sized>(
        &mut self,
        value: &T,
        endian: Endian,
    ) -> Result<()> {
        self.top_level(&mut |writer| value.__write(writer, endian))
            .map_err(|error| error.in_value(type_name::<T>(), 0))
    }

    #[inline]
    pub(crate) fn write_value<T: BinWrite + ?Sized>(
        &mut self,
        value: &T,
        endian: Endian,
    ) -> Result<()> {
        self.value(
            type_name::<T>(),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |writer| value.__write(writer, endian),
        )
    }

    /// Writes a value on behalf of the user's code. Outside any other, it is a top-level value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value(
        &mut self,
        type_name: &'static str,
        mut body: impl FnMut(&mut Writer<'_>) -> Result<()> + Copy,
    ) -> Result<()> {
        let start = self.position();
        let result = if self.nesting.is_top() {
            self.top_level(&mut { body })
        } else {
            self.nested(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |writer| body(writer),
            )
        };
        result.map_err(|error| error.in_value(type_name, start))
    }

    fn top_level(&mut self, body: &mut dyn FnMut(&mut Writer<'_>) -> Result<()>) -> Result<()> {
        self.let_go()?;
        let (start, end) = (self.position(), self.output.end());
        let (holds, unpatched) = (self.holds, self.unpatched);
        let outer = core::mem::replace(&mut self.window, Window::starting(start));
        (self.filled, self.memo.doubts) = (0, 0);
        let result = self
            .nested(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |writer| layout::lay_out_origin(writer, body),
            )
            .and_then(|()| window::check_greedy(self));
        self.window = outer;
        self.filled = 0;
        if result.is_err() {
            (self.holds, self.unpatched) = (holds, unpatched);
            #[cfg(feature = "std")]
            self.abandon(start);
            if self.output.revisit(start) {
                self.output.high = end.saturating_sub(self.output.base) as usize;
            }
        }
        result
    }

    /// The bytes that `body` writes from `position` on, apart from the output.
    ///
    /// They are final even if the pass that asks for them is not.
    #[cfg(feature = "alloc")]
    pub(crate) fn render(
        &mut self,
        position: u64,
        body: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<alloc::vec::Vec<u8>> {
        let apart = super::Output::growing(alloc::vec::Vec::new(), position);
        let output = core::mem::replace(&mut self.output, apart);
        let provisional = core::mem::replace(&mut self.provisional, false);
        self.holds += 1;
        let result = body(self);
        (self.holds, self.provisional) = (self.holds.saturating_sub(1), provisional);
        let bytes = core::mem::replace(&mut self.output, output).take_bytes();
        result.map(|()| bytes)
    }

    /// Runs `body` one level deeper.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn nested(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.nesting.descend(&self.limits)?;
        let result = body(self);
        self.nesting.ascend();
        result
    }

    /// Writes a part that has no step in the path. An error lies at its start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn part(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let start = self.position();
        match body(self) {
            Ok(()) => Ok(()),
            Err(error) => Err(error.at(start)),
        }
    }
}
