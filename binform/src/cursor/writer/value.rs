//! What surrounds the writing of one value: limits, layout and the error's place.

use core::any::type_name;

use super::{Window, Writer};
use crate::{
    BinWrite, Endian, ErrorKind, Result,
    layer::{layout, window},
};

/// The one value of an entry point, behind a pointer so that the entry points are compiled once.
pub(crate) struct Top<'v> {
    value: &'v dyn Erased,
    type_name: &'static str,
}

trait Erased {
    fn write(&self, writer: &mut Writer<'_>, endian: Endian) -> Result<()>;
}

impl<T: BinWrite + ?Sized> Erased for &T {
    fn write(&self, writer: &mut Writer<'_>, endian: Endian) -> Result<()> {
        T::__write(self, writer, endian)
    }
}

impl<'v> Top<'v> {
    #[inline]
    pub(crate) fn new<T: BinWrite + ?Sized>(value: &'v &T) -> Self {
        Self { value, type_name: type_name::<T>() }
    }

    /// Writes it in the writer's byte order, and completes an error.
    pub(crate) fn write(self, writer: &mut Writer<'_>) -> Result<()> {
        let endian = writer.endian;
        let written = writer.top_level(&mut |writer| self.value.write(writer, endian));
        written.map_err(|error| error.in_value(self.type_name, 0))
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn into_bytes(self, hint: usize) -> Result<alloc::vec::Vec<u8>> {
        let mut writer = Writer::with_capacity(hint);
        self.write(&mut writer)?;
        writer.into_bytes()
    }
}

impl Writer<'_> {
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
            if core::mem::take(&mut self.overran) && !self.output.counts() {
                return self.find_overrun(start, body).and(result);
            }
        }
        result
    }

    /// Fails in the field that passed a window's ceiling, if counting can find it.
    ///
    /// Only counting checks the ceiling at every step, which would slow down a real write.
    #[cold]
    fn find_overrun(
        &self,
        start: u64,
        body: &mut dyn FnMut(&mut Writer<'_>) -> Result<()>,
    ) -> Result<()> {
        let mut counter = Writer::counting().with_endian(self.endian).with_limits(self.limits);
        counter.output.revisit(start);
        match counter.top_level(body) {
            Err(error) if error.kind() == ErrorKind::Inconsistent => Err(error),
            _ => Ok(()),
        }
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
}
