//! The standard methods that run a closure, in forms that stop when it gives `None`.
//!
//! The receiver of such a method is wrapped if it is standard, and else left as it is. Which it was
//! decides the closure's [manner](super::closure).

use core::iter::{Flatten, Map};

use super::{
    closure::{Completes, Flow, Halts},
    operator::Operands,
};

/// A standard type that is no iterator, perhaps behind references.
pub trait Held {
    type Own;
    type Manner;

    fn own(self) -> Self::Own;
}

macro_rules! references {
    ($($ty:ty),*) => {$(
        impl<T: Held + Copy> Held for $ty {
            type Own = T::Own;
            type Manner = T::Manner;

            #[inline]
            fn own(self) -> T::Own {
                T::own(*self)
            }
        }
    )*};
}

references!(&T, &mut T);

/// `place.__receiver()` takes a standard type by value, as its method would, and borrows any other.
/// `__variable` borrows mutably.
pub trait HeldPlace: Sized {
    #[inline]
    fn __receiver(self) -> Self {
        self
    }

    #[inline]
    fn __variable(self) -> Self {
        self
    }
}

macro_rules! held {
    ($([$($generics:tt)*] $ty:ty, $fallback:literal;)*) => {$(
        impl<$($generics)*> HeldPlace for $ty {}

        impl<$($generics)*> Held for $ty {
            type Own = Self;
            type Manner = Halts<$fallback>;

            #[inline]
            fn own(self) -> Self {
                self
            }
        }
    )*};
}

held! {
    [T] Option<T>, 0;
    [T, E] Result<T, E>, 1;
    [T, const N: usize] [T; N], 0;
    [] bool, 0;
}

pub trait IteratorPlace: Sized {
    #[inline]
    fn __receiver(self) -> Self {
        self
    }

    #[inline]
    fn __variable(self) -> Self {
        self
    }
}

impl<I: Iterator> IteratorPlace for I {}

pub trait OtherPlace {
    #[inline]
    fn __receiver(&self) -> &Self {
        self
    }

    #[inline]
    fn __variable(&mut self) -> &mut Self {
        self
    }
}

impl<T: ?Sized> OtherPlace for T {}

/// `(&&Operands(&receiver, &())).__kind()` has a method `of`, which wraps the receiver or not.
macro_rules! kinds {
    ($($name:ident for $ty:ty, $kind:ident [$($bound:tt)*] $manner:ty:
        |$receiver:ident| -> $wrapped:ty { $body:expr })*) => {$(
        pub struct $kind;

        impl $kind {
            #[inline]
            pub fn of<T: $($bound)*>(self, $receiver: T, _: &$manner) -> $wrapped {
                $body
            }
        }

        pub trait $name {
            #[inline]
            fn __kind(&self) -> $kind {
                $kind
            }
        }

        impl<T: $($bound)*> $name for $ty {}
    )*};
}

kinds! {
    IsHeld for &Operands<'_, T, ()>, HeldKind [Held] T::Manner:
        |receiver| -> Holding<T::Own> { Holding(receiver.own()) }
    IsIterator for &&Operands<'_, T, ()>, IteratorKind [Iterator] Halts<0>:
        |receiver| -> Iterating<T> { Iterating(receiver) }
    IsOther for Operands<'_, T, ()>, OtherKind [Sized] Completes:
        |receiver| -> T { receiver }
}

/// What a method has returned, or `None` if it has been stopped.
#[inline]
pub fn outcome<M: Outcome<R>, R>(_: &M, returned: R) -> Option<M::Value> {
    M::of(returned)
}

pub trait Outcome<R> {
    type Value;

    fn of(returned: R) -> Option<Self::Value>;
}

impl<T, const FALLBACK: usize> Outcome<Option<T>> for Halts<FALLBACK> {
    type Value = T;

    #[inline]
    fn of(returned: Option<T>) -> Option<T> {
        returned
    }
}

impl<T> Outcome<T> for Completes {
    type Value = T;

    #[inline]
    fn of(returned: T) -> Option<T> {
        Some(returned)
    }
}

/// Each method has the generic parameters of its namesake. All but `map_or` have an `outcome`.
pub struct Holding<T>(T);

impl<T> Holding<Option<T>> {
    pub fn map<U, F: FnOnce(T) -> Option<U>>(self, f: F) -> Option<Option<U>> {
        self.and_then(|value| f(value).map(Some))
    }

    pub fn and_then<U, F: FnOnce(T) -> Option<Option<U>>>(self, f: F) -> Option<Option<U>> {
        self.0.map_or(Some(None), f)
    }

    pub fn or_else<F: FnOnce() -> Option<Option<T>>>(self, f: F) -> Option<Option<T>> {
        self.0.map(Some).or_else(f)
    }

    pub fn map_or<U, F: FnOnce(T) -> Option<U>>(self, default: U, f: F) -> U {
        self.0.and_then(f).unwrap_or(default)
    }

    pub fn map_or_else<U, D, F>(self, default: D, f: F) -> Option<U>
    where
        D: FnOnce() -> Option<U>,
        F: FnOnce(T) -> Option<U>,
    {
        self.0.map_or_else(default, f)
    }

    pub fn unwrap_or_else<F: FnOnce() -> Option<T>>(self, f: F) -> Option<T> {
        self.0.or_else(f)
    }

    pub fn ok_or_else<E, F: FnOnce() -> Option<E>>(self, f: F) -> Option<Result<T, E>> {
        self.0.map(Ok).or_else(|| f().map(Err))
    }
}

impl<T, E> Holding<Result<T, E>> {
    pub fn map<U, F: FnOnce(T) -> Option<U>>(self, f: F) -> Option<Result<U, E>> {
        self.0.map(f).transpose()
    }

    pub fn map_err<G, F: FnOnce(E) -> Option<G>>(self, f: F) -> Option<Result<T, G>> {
        self.or_else(|error| f(error).map(Err))
    }

    pub fn and_then<U, F: FnOnce(T) -> Option<Result<U, E>>>(self, f: F) -> Option<Result<U, E>> {
        self.0.map_or_else(|error| Some(Err(error)), f)
    }

    pub fn or_else<G, F: FnOnce(E) -> Option<Result<T, G>>>(self, f: F) -> Option<Result<T, G>> {
        self.0.map_or_else(f, |value| Some(Ok(value)))
    }

    pub fn map_or<U, F: FnOnce(T) -> Option<U>>(self, default: U, f: F) -> U {
        self.0.ok().and_then(f).unwrap_or(default)
    }

    pub fn map_or_else<U, D, F>(self, default: D, f: F) -> Option<U>
    where
        D: FnOnce(E) -> Option<U>,
        F: FnOnce(T) -> Option<U>,
    {
        self.0.map_or_else(default, f)
    }

    pub fn unwrap_or_else<F: FnOnce(E) -> Option<T>>(self, f: F) -> Option<T> {
        self.0.map_or_else(f, Some)
    }
}

impl<T, const N: usize> Holding<[T; N]> {
    pub fn map<F: FnMut(T) -> Option<U>, U>(self, f: F) -> Option<[U; N]> {
        let items = self.0.map(f);
        let is_whole = items.iter().all(Option::is_some);
        is_whole.then(|| items.map(|item| item.unwrap_or_else(|| unreachable!())))
    }
}

impl Holding<bool> {
    pub fn then<T, F: FnOnce() -> Option<T>>(self, f: F) -> Option<Option<T>> {
        if self.0 { f().map(Some) } else { Some(None) }
    }
}

/// As [`Holding`].
pub struct Iterating<I>(I);

impl<I: Iterator> Iterating<I> {
    pub fn map<B, F: FnMut(I::Item) -> Option<B>>(self, f: F) -> Option<Halting<Map<I, F>>> {
        Some(Halting(self.0.map(f)))
    }

    pub fn flat_map<U: IntoIterator, F>(self, f: F) -> Option<Flatten<Halting<Map<I, F>>>>
    where
        F: FnMut(I::Item) -> Option<U>,
    {
        self.map(f).map(Iterator::flatten)
    }

    pub fn filter_map<B, F>(self, f: F) -> Option<Flatten<Halting<Map<I, F>>>>
    where
        F: FnMut(I::Item) -> Option<Option<B>>,
    {
        self.flat_map(f)
    }

    pub fn find_map<B, F: FnMut(I::Item) -> Option<Option<B>>>(self, f: F) -> Option<Option<B>> {
        self.filter_map(f).map(|mut found| found.next())
    }

    pub fn fold<B, F: FnMut(B, I::Item) -> Option<B>>(mut self, init: B, f: F) -> Option<B> {
        self.0.try_fold(init, f)
    }

    pub fn rfold<B, F: FnMut(B, I::Item) -> Option<B>>(mut self, init: B, f: F) -> Option<B>
    where
        I: DoubleEndedIterator,
    {
        self.0.try_rfold(init, f)
    }

    pub fn reduce<F>(mut self, f: F) -> Option<Option<I::Item>>
    where
        F: FnMut(I::Item, I::Item) -> Option<I::Item>,
    {
        self.0.next().map_or(Some(None), |first| self.fold(first, f).map(Some))
    }

    pub fn try_fold<B, F, R: Flow<Value = B>>(self, mut total: B, mut f: F) -> Option<R>
    where
        F: FnMut(B, I::Item) -> Option<R>,
    {
        for item in self.0 {
            match f(total, item)?.split() {
                Ok(value) => total = value,
                rest => return Some(R::join(rest)),
            }
        }
        Some(R::join(Ok(total)))
    }

    pub fn try_for_each<F, R: Flow<Value = ()>>(self, mut f: F) -> Option<R>
    where
        F: FnMut(I::Item) -> Option<R>,
    {
        self.try_fold((), |(), item| f(item))
    }

    pub fn max_by_key<B: Ord, F: FnMut(&I::Item) -> Option<B>>(
        self,
        f: F,
    ) -> Option<Option<I::Item>> {
        Some(self.0.max_by_key(f))
    }

    pub fn min_by_key<B: Ord, F: FnMut(&I::Item) -> Option<B>>(
        self,
        f: F,
    ) -> Option<Option<I::Item>> {
        Some(self.0.min_by_key(f))
    }
}

/// Ends at an item that is `None`, and may then have promised more than it gave.
#[derive(Clone, Debug)]
pub struct Halting<I>(I);

impl<T, I: Iterator<Item = Option<T>>> Iterator for Halting<I> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.0.next()?
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T, I: DoubleEndedIterator<Item = Option<T>>> DoubleEndedIterator for Halting<I> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        self.0.next_back()?
    }
}

impl<T, I: ExactSizeIterator<Item = Option<T>>> ExactSizeIterator for Halting<I> {}
