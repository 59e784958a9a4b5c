//! Values that must suit another's type, where the compiler would report a mismatch twice, or
//! with no fix.

use core::{
    marker::PhantomData,
    ops::{BitAnd, BitOr, BitXor, Deref},
};

use crate::{
    Result,
    layer::{auto::computed::ValueFor, expr::operator::Operands},
};

macro_rules! bitwise {
    ($($function:ident $need:ident $operator:ident $sign:tt;)*) => {$(
        #[inline]
        pub fn $function<L: $need<R>, R>(left: L, right: R) -> L::Output {
            left.apply(right)
        }

        #[diagnostic::on_unimplemented(
            message = "the bits of a `{Self}` cannot be combined with those of a `{R}`",
            label = "give both sides one type, as in `(flags as u16) & MASK`"
        )]
        pub trait $need<R> {
            type Output;

            fn apply(self, right: R) -> Self::Output;
        }

        #[diagnostic::do_not_recommend]
        impl<L: $operator<R>, R> $need<R> for L {
            type Output = L::Output;

            #[inline]
            fn apply(self, right: R) -> L::Output {
                self $sign right
            }
        }
    )*};
}

bitwise! {
    and And BitAnd &;
    or Or BitOr |;
    xor Xor BitXor ^;
}

/// A value that is given where a `T` belongs.
pub struct Given<T, V>(V, PhantomData<T>);

impl<T, V> Given<T, V> {
    #[inline]
    pub fn new(value: V) -> Self {
        Self(value, PhantomData)
    }
}

impl<T> Given<T, T> {
    #[inline]
    pub fn __fitted(self) -> T {
        self.0
    }
}

/// For a value of another type, which the writer borrows and so may coerce.
pub trait Coerced<V> {
    fn __fitted(self) -> V;
}

impl<T, V: Deref> Coerced<V> for Given<T, V> {
    #[inline]
    fn __fitted(self) -> V {
        self.0
    }
}

/// For any other value.
pub trait Misfit<T, V> {
    fn __fitted(&self) -> T
    where
        V: ValueOf<T>;
}

impl<T, V> Misfit<T, V> for Given<T, V> {
    fn __fitted(&self) -> T
    where
        V: ValueOf<T>,
    {
        self.0.never()
    }
}

/// Nothing implements it.
#[diagnostic::on_unimplemented(
    message = "this value is a `{Self}`, but what is stored here is a `{T}`",
    label = "give a `{T}`, or store a `{Self}`"
)]
pub trait ValueOf<T> {
    fn never(&self) -> T;
}

/// For `#[auto(n = value)]`. It is found after `NumberFor`, and ahead of the trait that it calls.
pub trait ComputedFor<T, V> {
    fn __value_for(&self, name: &'static str) -> Result<T>
    where
        V: Computes<T>;
}

impl<T, V> ComputedFor<T, V> for &&Operands<'_, T, V> {
    #[inline]
    fn __value_for(&self, name: &'static str) -> Result<T>
    where
        V: Computes<T>,
    {
        ValueFor::__value_for(**self, name)
    }
}

#[diagnostic::on_unimplemented(
    message = "this value is a `{Self}`, which cannot fill in a `{T}`",
    label = "make the field an integer, or name its member, as in `#[auto(head.len = ...)]`",
    note = "a value of another type needs `Clone` and `Into<{T}>`, and the field `PartialEq` with it"
)]
pub trait Computes<T>: Clone + Into<T> {}

#[diagnostic::do_not_recommend]
impl<T, V: Clone + Into<T>> Computes<T> for V {}
