//! Errors that arise in a closure, which cannot return them.

use core::cell::Cell;

use crate::{Error, ErrorKind, Result};

/// The first error of an expression's closures.
#[derive(Default)]
pub struct Fault {
    error: Cell<Option<Error>>,
    is_set: Cell<bool>,
}

impl Fault {
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Says whether `result` is an error, and keeps it if it is the first.
    #[inline]
    pub fn keeps(&self, result: Result<()>) -> bool {
        let Err(error) = result else { return false };
        if !self.is_set.replace(true) {
            self.error.set(Some(error));
        }
        true
    }

    /// A collection that is cut short if a step has failed.
    #[inline]
    pub fn if_whole<T>(&self, collection: T) -> Option<T> {
        (!self.is_set.get()).then_some(collection)
    }

    /// The answer of a list's condition, which ends the list if it has failed.
    #[inline]
    pub fn ends(&self, answer: bool) -> bool {
        answer || self.is_set.get()
    }

    #[inline]
    pub fn unless_set<T>(&self, value: T) -> Result<T> {
        self.before(Ok(value))
    }

    /// Leaves a closure that has no value to return, for `catch`.
    #[cold]
    #[track_caller]
    pub fn abandon(&self) -> ! {
        #[cfg(feature = "std")]
        if cfg!(panic = "unwind") {
            std::panic::resume_unwind(std::boxed::Box::new(Abandoned));
        }
        panic!("{:?}", self.error.take())
    }

    /// Runs an expression with a closure that may have no stand-in, and gives `None` if that has
    /// had to unwind.
    #[inline]
    pub fn catch<T>(&self, expression: impl FnOnce() -> T) -> Option<T> {
        #[cfg(feature = "std")]
        return match std::panic::catch_unwind(std::panic::AssertUnwindSafe(expression)) {
            Ok(value) => Some(value),
            Err(payload) if payload.is::<Abandoned>() => None,
            Err(payload) => std::panic::resume_unwind(payload),
        };
        #[cfg(not(feature = "std"))]
        Some(expression())
    }

    /// `unless_set` for such an expression.
    #[inline]
    pub fn unless_caught<T>(&self, expression: impl FnOnce() -> Result<T>) -> Result<T> {
        self.unless_left(self.catch(expression))?
    }

    /// The error kept, or else a value that is `None` if a closure was left half-way.
    #[inline]
    pub fn unless_left<T>(&self, value: Option<T>) -> Result<T> {
        self.before(value.ok_or_else(|| Error::of(ErrorKind::Arithmetic, "a closure has failed")))
    }

    /// The error kept, or else `result`.
    #[inline]
    pub fn before<T>(&self, result: Result<T>) -> Result<T> {
        self.error.take().map_or(result, Err)
    }
}

/// What a closure unwinds with. It is no panic: no hook runs, and nothing is printed.
#[cfg(feature = "std")]
struct Abandoned;
