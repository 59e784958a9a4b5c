//! What surrounds the reading of one value: limits, origin, tracing and the error's place.

use core::any::type_name;

use super::{Budget, Reader, Source};
use crate::{
    BinRead, Endian, Error, ErrorKind, Result,
    layer::at,
    show::Plural,
    trace::{Event, Label},
};

impl<'de, S: Source> Reader<'de, S> {
    #[inline]
    pub(crate) fn read_value<T: BinRead<'de>>(&mut self, endian: Endian) -> Result<T> {
        self.value(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |reader| T::__read(reader, endian),
        )
    }

    /// Reads a value that must end where the window or the input does, as
    /// [`from_bytes`](BinRead::from_bytes) does.
    #[inline]
    pub fn read_whole<T: BinRead<'de>>(&mut self) -> Result<T> {
        let value = self.read_value(self.endian())?;
        self.expect_end().map_err(|error| self.conclude::<T>(error, self.position()))?;
        Ok(value)
    }

    /// Fails unless the window or the input has ended.
    pub fn expect_end(&mut self) -> Result<()> {
        match self.is_at_end() {
            Ok(true) => Ok(()),
            Ok(false) => Err(left_over(self.remaining()).at(self.position())),
            Err(error) => Err(error.at(self.position())),
        }
    }

    /// Reads a value on behalf of the user's code. Outside any other, it is a top-level value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn value<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (start, pin) = (self.position(), self.pin);
        // Asked twice and not kept in a local, or the compiler copies `body` for each answer.
        if self.budget.nesting.is_top() {
            self.begin_top();
        }
        self.enter(Label::Value(type_name::<T>()));
        let result = self.nested(body);
        let ended =
            if self.budget.nesting.is_top() { self.end_top(result.is_ok()) } else { Ok(()) };
        self.leave(result.is_ok() && ended.is_ok());
        match (result, ended) {
            (Ok(value), Ok(())) => Ok(value),
            (Err(error), _) | (_, Err(error)) => {
                self.pin = pin;
                Err(self.conclude::<T>(error, start))
            }
        }
    }

    /// Completes the error of a value that began at `start`.
    #[inline]
    fn conclude<T>(&self, error: Error, start: u64) -> Error {
        let error = error.in_value(type_name::<T>(), start);
        if self.budget.ran_out && self.budget.nesting.is_top() && !error.is_fatal() {
            error.curable()
        } else {
            error
        }
    }

    #[inline]
    fn begin_top(&mut self) {
        let start = self.position();
        if self.window.is_open() {
            self.window.start = start;
        }
        self.origin = super::Origin { start, window: self.window, furthest: 0 };
        self.budget = Budget::new(start);
    }

    #[inline]
    fn end_top(&mut self, succeeded: bool) -> Result<()> {
        if self.window.is_open() {
            self.window.start = 0;
        }
        if succeeded { at::pass_targets(self) } else { Ok(()) }
    }

    /// Reads a part that has no step in the path. An error lies at its start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn part<T>(
        &mut self,
        label: Label,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let start = self.position();
        match self.traced(label, body) {
            Ok(value) => Ok(value),
            Err(error) => Err(error.at(start)),
        }
    }

    /// Reads a part that an inspection shows as a node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn traced<T>(
        &mut self,
        label: Label,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.enter(label);
        let result = body(self);
        self.leave(result.is_ok());
        result
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn enter(&mut self, label: Label) {
        if S::TRACES {
            self.source.record(Event::Enter(label, self.position()));
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn leave(&mut self, succeeded: bool) {
        if S::TRACES {
            self.source.record(Event::Leave(self.position(), succeeded));
        }
    }

    /// Gives the open node its value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn note(&mut self, value: &impl core::fmt::Debug) {
        if S::TRACES {
            self.source.record(Event::Value(format_args!("{value:?}")));
        }
    }

    /// Gives the open node the next `count` numbers as its value, or with `None` the next one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn note_numbers(
        &mut self,
        ty: &'static str,
        count: impl Into<Option<usize>>,
        endian: Endian,
    ) {
        if S::TRACES {
            let mut head = [0; 128];
            let len = head.len().min(self.available().len());
            head[..len].copy_from_slice(&self.available()[..len]);
            self.source.record(Event::Numbers(ty, &head[..len], endian, count.into()));
        }
    }
}

#[cold]
fn left_over(count: Option<u64>) -> Error {
    let kind = ErrorKind::TrailingBytes;
    match count {
        Some(count) => Error::new(kind, format_args!("{} left over", Plural(count, "byte"))),
        None => Error::of(kind, "bytes left over"),
    }
}
