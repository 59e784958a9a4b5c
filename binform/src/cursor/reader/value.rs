//! What surrounds the reading of one value: limits, origin, tracing and the error's place.

use core::any::type_name;

use super::{Budget, Reader, Source};
use crate::{
    Endian, Error, ErrorKind, Result,
    base::{
        error::placed,
        show::Plural,
        trace::{Event, Label},
    },
};

/// A value that is being read. Little here is generic over its type, to keep builds short.
#[derive(Clone, Copy)]
pub(crate) struct Opened {
    type_name: &'static str,
    start: u64,
    pin: u64,
    /// It must end where the window or the input does.
    whole: bool,
    /// It may have targets, which the cursor must pass.
    pub(crate) points: bool,
}

impl<'de, S: Source> Reader<'de, S> {
    /// Fails unless the window or the input has ended.
    pub fn expect_end(&mut self) -> Result<()> {
        match self.is_at_end() {
            Ok(true) => Ok(()),
            Ok(false) => Err(left_over(self.remaining()).at(self.position())),
            Err(error) => Err(error.at(self.position())),
        }
    }

    /// Reads a value on behalf of the user's code. Outside any other, it is a top-level value.
    #[inline]
    pub(crate) fn value<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let opened = self.open_value(type_name::<T>(), false)?;
        let result = body(self);
        self.close_value(opened, result)
    }

    #[inline]
    pub(crate) fn open_value(&mut self, type_name: &'static str, whole: bool) -> Result<Opened> {
        let start = self.position();
        if S::TRACES
            && let Err(error) = self.check_tree()
        {
            return Err(error.in_value(type_name, start));
        }
        // Asked again at the end and not kept, or the compiler copies the value's code for each
        // answer.
        if !self.budget.nesting.try_descend(&self.limits) {
            if !self.budget.nesting.is_top() {
                return Err(self.budget.nesting.refusal(&self.limits).in_value(type_name, start));
            }
            if self.window.is_open() {
                self.window.start = start;
            }
            self.origin = super::Origin::new(start, self.window);
            self.budget = Budget::new(start);
            self.budget.nesting.leave_top(&self.limits);
        }
        self.enter(Label::Value(type_name));
        Ok(Opened { type_name, start, pin: self.pin, whole, points: true })
    }

    #[inline]
    pub(crate) fn close_value<T>(&mut self, opened: Opened, result: Result<T>) -> Result<T> {
        match result {
            Ok(value) => match self.accept(opened) {
                None => Ok(value),
                Some(error) => Err(error),
            },
            Err(error) => Err(self.reject(opened, error)),
        }
    }

    /// Ends a value that was read well, unless what surrounds it is wrong.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn accept(&mut self, opened: Opened) -> Option<Error> {
        if opened.whole || self.budget.nesting.is_in_top() {
            let Opened { type_name, start, pin, whole, points } = opened;
            return self.accept_outermost(Opened { type_name, start, pin, whole, points });
        }
        self.budget.nesting.ascend();
        self.leave(true);
        None
    }

    /// Its argument is built anew, so that a nested value need not keep one in memory.
    #[inline]
    fn accept_outermost(&mut self, opened: Opened) -> Option<Error> {
        if !self.budget.nesting.is_in_top() {
            self.budget.nesting.ascend();
            self.leave(true);
        } else if opened.points
            && let Err(error) = super::leap::pass_targets(self)
        {
            return Some(self.reject(opened, error));
        } else {
            self.ascend_from_value(true);
        }
        match opened.whole.then(|| self.resumable_from(opened.start, Self::expect_end)) {
            Some(Err(error)) => Some(self.conclude(opened.type_name, opened.start, error)),
            _ => None,
        }
    }

    #[inline]
    fn reject(&mut self, opened: Opened, error: Error) -> Error {
        self.ascend_from_value(false);
        self.pin = opened.pin;
        if S::STREAMS && self.budget.nesting.is_top() {
            self.resume_at(opened.start);
        }
        self.conclude(opened.type_name, opened.start, error)
    }

    #[inline]
    fn ascend_from_value(&mut self, succeeded: bool) {
        self.budget.nesting.ascend();
        if self.budget.nesting.is_top() && self.window.is_open() {
            self.window.start = 0;
        }
        self.leave(succeeded);
    }

    /// Takes the parts of an `Opened`, which a call would need in memory on the fast path too.
    #[inline]
    fn conclude(&self, type_name: &'static str, start: u64, error: Error) -> Error {
        let error = error.in_value(type_name, start);
        let curable = self.budget.ran_out && self.budget.nesting.is_top() && !error.is_fatal();
        if curable { error.curable() } else { error }
    }

    /// Reads a part that has no step in the path. An error lies at its start.
    #[inline]
    pub(crate) fn part<T>(
        &mut self,
        label: Label,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        placed(self.position(), self.traced(label, body))
    }

    /// Reads a part that an inspection shows as a node.
    #[inline]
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

    #[inline]
    pub(crate) fn enter(&mut self, label: Label) {
        if S::TRACES {
            self.source.record(Event::Offset(self.bits.offset));
            self.source.record(Event::Order(self.bits.order == crate::BitOrder::Msb));
            self.source.record(Event::Enter(label, self.position()));
        }
    }

    #[inline]
    pub(crate) fn leave(&mut self, succeeded: bool) {
        if S::TRACES {
            self.source.record(Event::Offset(self.bits.offset));
            self.source.record(Event::Leave(self.position(), succeeded));
        }
    }

    /// Gives the open node its value.
    #[inline]
    pub(crate) fn note(&mut self, value: &impl core::fmt::Debug) {
        if S::TRACES {
            self.source.record(Event::Value(format_args!("{value:?}")));
        }
    }

    /// Gives the open node the next `count` numbers as its value, or with `None` the next one.
    #[inline]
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
