//! What a closure returns when it is left half-way.
//!
//! That depends on its *manner*, which follows from the method that runs it. One of [`Halts`] gives
//! an `Option`, and any other a stand-in for its result.

use core::{cmp::Ordering, convert::Infallible, marker::PhantomData, ops::ControlFlow};

use super::{fault::Fault, operator::Operands};

/// Its method takes `None` for an answer. That of a `Result` gives a `FALLBACK` its error.
#[derive(Default)]
pub struct Halts<const FALLBACK: usize>;

/// Its method needs a value. If that is an `H`, a certain one ends the method soonest.
#[derive(Default)]
pub struct Completes<H = ()>(PhantomData<H>);

/// It gives the key of a binary search.
pub struct Searches;

/// A manner that is left to inference.
#[inline]
pub fn manner<M: Default>() -> M {
    M::default()
}

impl<const FALLBACK: usize> Halts<FALLBACK> {
    #[inline]
    pub fn give<T>(&self, result: Option<T>, _: StandIn<T>, _: &Fault) -> Option<T> {
        result
    }

    /// A function that is no closure of the expression, beside one that is.
    #[inline]
    pub fn function<A, T>(&self, function: impl FnOnce(A) -> T) -> impl FnOnce(A) -> Option<T> {
        |argument| Some(function(argument))
    }
}

impl Halts<0> {
    #[inline]
    pub fn fallback<T>(&self, function: impl FnOnce() -> T) -> impl FnOnce() -> Option<T> {
        || Some(function())
    }
}

impl Halts<1> {
    #[inline]
    pub fn fallback<A, T>(&self, function: impl FnOnce(A) -> T) -> impl FnOnce(A) -> Option<T> {
        self.function(function)
    }
}

impl<H> Completes<H> {
    pub const NEW: Self = Self(PhantomData);

    #[inline]
    #[track_caller]
    pub fn give<T>(&self, result: Option<T>, stand_in: StandIn<T>, fault: &Fault) -> T {
        match result.or_else(|| stand_in.0.map(|make| make())) {
            Some(value) => value,
            None => fault.abandon(),
        }
    }

    #[inline]
    pub fn function<F>(&self, function: F) -> F {
        function
    }

    #[inline]
    pub fn fallback<F>(&self, function: F) -> F {
        function
    }
}

impl Searches {
    #[inline]
    pub fn give<'k, K>(&self, result: Option<K>, _: StandIn<K>, _: &Fault) -> Key<'k, K> {
        Key::Found(result)
    }
}

pub enum Key<'k, K> {
    Sought(&'k K),
    Found(Option<K>),
}

impl<K: Ord> Ord for Key<'_, K> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let [own, other] = [self, other].map(|key| match key {
            Self::Sought(key) => Some(*key),
            Self::Found(key) => key.as_ref(),
        });
        own.cmp(&other)
    }
}

impl<K: Ord> PartialOrd for Key<'_, K> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<K: Ord> PartialEq for Key<'_, K> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<K: Ord> Eq for Key<'_, K> {}

/// Makes the result of a closure, if that can be done. An empty one also serves to learn its type.
pub struct StandIn<T>(Option<fn() -> T>);

impl<T> StandIn<T> {
    pub const NONE: Self = Self(None);

    #[inline]
    pub fn beside(&self, result: Option<T>) -> Option<T> {
        result
    }
}

/// `(&&Operands(manner, &StandIn::NONE)).__stand_in()` resolves to this, else to [`HasDefault`], else
/// to [`HasNoDefault`].
pub trait HasLast<T> {
    fn __stand_in(&self) -> StandIn<T>;
}

impl HasLast<bool> for &Operands<'_, Completes<bool>, StandIn<bool>> {
    #[inline]
    fn __stand_in(&self) -> StandIn<bool> {
        StandIn(Some(|| true))
    }
}

impl HasLast<Ordering> for &Operands<'_, Completes<Ordering>, StandIn<Ordering>> {
    #[inline]
    fn __stand_in(&self) -> StandIn<Ordering> {
        StandIn(Some(|| Ordering::Equal))
    }
}

pub trait HasDefault<T: Default> {
    #[inline]
    fn __stand_in(&self) -> StandIn<T> {
        StandIn(Some(T::default))
    }
}

impl<H, T: Default> HasDefault<T> for &&Operands<'_, Completes<H>, StandIn<T>> {}

pub trait HasNoDefault<T> {
    #[inline]
    fn __stand_in(&self) -> StandIn<T> {
        StandIn::NONE
    }
}

impl<M, T> HasNoDefault<T> for Operands<'_, M, StandIn<T>> {}

/// What `?` works on, since the standard trait for that cannot be named.
pub trait Flow: Sized {
    type Value;
    /// The same type with no value in it.
    type Rest;

    fn split(self) -> Result<Self::Value, Self::Rest>;
    fn join(parts: Result<Self::Value, Self::Rest>) -> Self;
}

macro_rules! flows {
    ($([$($generics:tt)*] $ty:ty, $rest:ty: $value:path, $($stop:ident)::+ $(($cause:ident))?;)*) => {$(
        impl<$($generics)*> Flow for $ty {
            type Value = T;
            type Rest = $rest;

            #[inline]
            fn split(self) -> Result<T, $rest> {
                match self {
                    $value(value) => Ok(value),
                    $($stop)::+ $(($cause))? => Err($($stop)::+ $(($cause))?),
                }
            }

            #[inline]
            fn join(parts: Result<T, $rest>) -> Self {
                match parts {
                    Ok(value) => $value(value),
                    Err($($stop)::+ $(($cause))?) => $($stop)::+ $(($cause))?,
                }
            }
        }
    )*};
}

flows! {
    [T] Option<T>, Option<Infallible>: Some, None;
    [T, E] Result<T, E>, Result<Infallible, E>: Ok, Err(cause);
    [T, B] ControlFlow<B, T>, ControlFlow<B, Infallible>: ControlFlow::Continue,
        ControlFlow::Break(cause);
}

/// Gives a `?` a scope of its own.
#[inline]
pub fn early<T>(result: impl FnOnce() -> T) -> T {
    result()
}

/// The other branch of an `if true` around a body that may never end.
#[cold]
pub fn untaken<T>() -> T {
    unreachable!("the condition is `true`")
}
