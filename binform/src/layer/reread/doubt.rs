//! Whether an expression could tell that a value is stale, if the value cannot be read back.
//!
//! The derive follows each path of members that an expression names, such as `row.head.len`, and
//! asks the type at each step.

use core::marker::PhantomData;

use super::mark;
use crate::{BinWrite, BinWriteWith, Error, ErrorKind, Result, cursor::writer::Stale};

/// The ways of being stale that an expression could see.
#[derive(Clone, Copy)]
pub struct Doubt {
    sees: Stale,
    /// It has followed a path to a member of which nothing is known yet.
    is_open: bool,
}

impl Doubt {
    pub const NONE: Self = Self { sees: Stale::NONE, is_open: false };
    pub const WHOLE: Self = Self { sees: Stale::FILLED.and(Stale::DEEPER), is_open: false };

    /// The member `name` of a value that has these `members`, if they are known.
    #[inline]
    pub fn at(members: Option<&str>, name: &str) -> Self {
        let Some(members) = members else { return Self::WHOLE };
        // What the value fills in itself is noted last, and so can be told from the rest.
        let own = Stale::FILLED.only_if(members.as_bytes().contains(&b'!'));
        match mark(members.as_bytes(), name.as_bytes()) {
            b'!' => Self::WHOLE,
            b'=' => Self::NONE,
            _ => Self { sees: Self::WHOLE.sees.without(own), is_open: true },
        }
    }

    /// A member of that. A type that tells of no members may be a pointer to one that has some.
    #[inline]
    pub fn then(self, members: Option<&str>, name: &str) -> Self {
        let members = members.unwrap_or_default();
        match mark(members.as_bytes(), name.as_bytes()) {
            b'=' if self.is_open => Self::NONE,
            b'!' => Self { is_open: false, ..self },
            _ => Self { is_open: self.is_open && !members.is_empty(), ..self },
        }
    }

    /// Ends a path. It `is_harmless` if nothing that the expression sees there can be filled in.
    #[inline]
    pub fn end(self, is_harmless: bool) -> Self {
        if self.is_open && is_harmless { Self::NONE } else { self }
    }

    /// A path of no members.
    #[inline]
    pub fn unless(is_harmless: bool) -> Self {
        if is_harmless { Self::NONE } else { Self::WHOLE }
    }

    #[inline]
    pub fn or(self, other: Self) -> Self {
        Self { sees: self.sees.and(other.sees), is_open: false }
    }

    #[inline]
    pub(super) fn judge(self, stale: Stale, is_named: bool) -> Result<()> {
        if stale.has(self.sees) { Err(unseen(is_named)) } else { Ok(()) }
    }
}

#[cold]
fn unseen(is_named: bool) -> Error {
    let text = match is_named {
        true => {
            "an expression names a field of this value that is filled in, and the value cannot be \
             read back to see it; give its `#[auto]` fields their right values, or test what they \
             describe"
        }
        false => {
            "an expression may see a field of this value that is out of date, and the value cannot \
             be read back; give its `#[auto]` fields their right values, or name only the members \
             that you need"
        }
    };
    Error::of(ErrorKind::Inconsistent, text)
}

/// The type `T` at a step of a path. Its methods are called as `(&&step).method()`.
pub struct Step<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Step<T> {
    /// The closure is never run. It gives a pointer, since a packed member cannot be borrowed.
    #[inline]
    pub fn of<R: ?Sized>(_: impl FnOnce(&R) -> *const T) -> Self {
        Self(PhantomData)
    }
}

pub trait WrittenStep {
    fn __members(&self) -> Option<&'static str>;
    fn __is_inert(&self) -> bool;
}

impl<T: BinWrite + ?Sized> WrittenStep for &Step<T> {
    #[inline]
    fn __members(&self) -> Option<&'static str> {
        Some(T::__MEMBERS)
    }

    #[inline]
    fn __is_inert(&self) -> bool {
        let shape = T::__WRITE_SHAPE;
        shape.is_simple() || shape.stride() > 0 && !shape.fills()
    }
}

pub trait StepWithParams {
    fn __members(&self) -> Option<&'static str>;
}

impl<T: BinWriteWith> StepWithParams for &&Step<T> {
    #[inline]
    fn __members(&self) -> Option<&'static str> {
        Some(T::__MEMBERS)
    }
}

/// A standard container, whose `len` and `is_some` are blind to what it holds.
pub trait CountedStep {
    #[inline]
    fn __only_counts(&self) -> bool {
        true
    }
}

macro_rules! counted {
    ($($(#[$gate:meta])? [$($generics:tt)*] $ty:ty;)*) => {$(
        $(#[$gate])?
        impl<$($generics)*> CountedStep for &Step<$ty> {}
    )*};
}

counted! {
    [T] Option<T>;
    [T] &[T];
    [T, const N: usize] [T; N];
    #[cfg(feature = "alloc")] [T] alloc::vec::Vec<T>;
    #[cfg(feature = "alloc")] [T] alloc::boxed::Box<[T]>;
    #[cfg(feature = "alloc")] [T] alloc::collections::VecDeque<T>;
    #[cfg(feature = "alloc")] [K, V] alloc::collections::BTreeMap<K, V>;
    #[cfg(feature = "std")] [K, V, H] std::collections::HashMap<K, V, H>;
}

pub trait UnknownStep {
    #[inline]
    fn __members(&self) -> Option<&'static str> {
        None
    }

    #[inline]
    fn __is_inert(&self) -> bool {
        false
    }

    #[inline]
    fn __only_counts(&self) -> bool {
        false
    }
}

impl<T: ?Sized> UnknownStep for Step<T> {}
