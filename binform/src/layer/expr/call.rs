//! The other standard methods that can panic: those of slices, iterators, `Option` and `Result`.
//!
//! As for integers, the call itself stays Rust's, and the question before it lets other types pass.

use core::{
    any::type_name,
    iter::{Product, Sum},
};

use super::{
    fault::Fault,
    operator::{Operands, Primitive},
    pointer::Pointer,
};
use crate::{Error, ErrorKind, Result, base::num::Num};

/// A slice or text, perhaps behind pointers.
pub trait Cut {
    fn splits_at(&self, index: usize) -> bool;
}

impl<T> Cut for [T] {
    #[inline]
    fn splits_at(&self, index: usize) -> bool {
        index <= self.len()
    }
}

impl<T, const N: usize> Cut for [T; N] {
    #[inline]
    fn splits_at(&self, index: usize) -> bool {
        index <= N
    }
}

impl Cut for str {
    #[inline]
    fn splits_at(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }
}

impl<P: Pointer<Target: Cut>> Cut for P {
    #[inline]
    fn splits_at(&self, index: usize) -> bool {
        (**self).splits_at(index)
    }
}

/// `split_at`, or else `chunks` and its like.
pub trait SliceCall {
    fn __cuts(&self, splits: bool, text: &'static str) -> Result<()>;
}

impl<T: Cut> SliceCall for &Operands<'_, T, usize> {
    #[inline]
    fn __cuts(&self, splits: bool, text: &'static str) -> Result<()> {
        match splits {
            true if !self.0.splits_at(*self.1) => {
                Err(refused(text, "has no such place to split at"))
            }
            false if *self.1 == 0 => Err(refused(text, "has a step of zero")),
            _ => Ok(()),
        }
    }
}

/// An argument that is evaluated apart from its call takes its type from here, if it has none.
pub trait OtherSliceCall {
    #[inline]
    fn __cuts(&self, _: bool, _: &str) -> Result<()> {
        Ok(())
    }
}

impl<T> OtherSliceCall for &&Operands<'_, T, usize> {}

pub trait IteratorCall {
    fn __steps(&self, text: &'static str) -> Result<()>;
}

impl<I: Iterator> IteratorCall for &Operands<'_, &I, usize> {
    #[inline]
    fn __steps(&self, text: &'static str) -> Result<()> {
        if *self.1 == 0 { Err(refused(text, "has a step of zero")) } else { Ok(()) }
    }
}

/// An `Option` or a `Result`, perhaps behind pointers.
pub trait Wrapper {
    fn has_value(&self) -> bool;
}

impl<T> Wrapper for Option<T> {
    #[inline]
    fn has_value(&self) -> bool {
        self.is_some()
    }
}

impl<T, E> Wrapper for core::result::Result<T, E> {
    #[inline]
    fn has_value(&self) -> bool {
        self.is_ok()
    }
}

impl<P: Pointer<Target: Wrapper>> Wrapper for P {
    #[inline]
    fn has_value(&self) -> bool {
        (**self).has_value()
    }
}

pub trait WrapperCall {
    fn __unwraps(&self, text: &'static str) -> Result<()>;
}

impl<T: Wrapper> WrapperCall for &Operands<'_, T, ()> {
    #[inline]
    fn __unwraps(&self, text: &'static str) -> Result<()> {
        if self.0.has_value() { Ok(()) } else { Err(refused(text, "has no value")) }
    }
}

/// An integer or a reference to one, as an iterator gives it. Floats only have `clamp`.
pub trait Term {
    type Number: Primitive;

    fn number(&self) -> Self::Number;
}

pub trait Clamped {}

impl<P: Pointer<Target: Clamped>> Clamped for P {}
impl Clamped for char {}
impl Clamped for f32 {}
impl Clamped for f64 {}

macro_rules! terms {
    ($($ty:ty)*) => {$(
        impl Clamped for $ty {}

        impl Term for $ty {
            type Number = $ty;

            #[inline]
            fn number(&self) -> $ty {
                *self
            }
        }

        impl Term for &$ty {
            type Number = $ty;

            #[inline]
            fn number(&self) -> $ty {
                **self
            }
        }
    )*};
}

terms!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

pub trait ClampCall {
    fn __clamps(&self, text: &'static str) -> Result<()>;
}

impl<T: Clamped, A: PartialOrd> ClampCall for &Operands<'_, T, (&A, &A)> {
    #[inline]
    fn __clamps(&self, text: &'static str) -> Result<()> {
        let (least, most) = self.1;
        if least <= most { Ok(()) } else { Err(refused(text, "has its bounds out of order")) }
    }
}

pub trait TotalCall {
    #[inline]
    fn __totals(&self) -> Integers {
        Integers
    }
}

impl<I: Iterator<Item: Term>> TotalCall for &Operands<'_, I, ()> {}

pub trait AnyCall {
    #[inline]
    fn __cuts(&self, _: bool, _: &str) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn __steps(&self, _: &str) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn __unwraps(&self, _: &str) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn __clamps(&self, _: &str) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn __totals(&self) -> Others {
        Others
    }
}

impl<T, A> AnyCall for Operands<'_, T, A> {}

/// Gives the receiver of `sum` or `product`.
pub struct Integers;

pub struct Others;

impl Integers {
    #[inline]
    pub fn of<'f, I>(self, terms: I, fault: &'f Fault, text: &'static str) -> Terms<'f, I> {
        Terms { terms, fault, text }
    }
}

impl Others {
    #[inline]
    pub fn of<T>(self, receiver: T, _: &Fault, _: &str) -> T {
        receiver
    }
}

/// Integers that stop short of an overflow, and leave its error in `fault`.
pub struct Terms<'f, I> {
    terms: I,
    fault: &'f Fault,
    text: &'static str,
}

impl<I: Iterator<Item: Term>> Terms<'_, I> {
    #[inline]
    pub fn sum<S: Sum<I::Item>>(self) -> S {
        self.checked::<S>('+').sum()
    }

    #[inline]
    pub fn product<P: Product<I::Item>>(self) -> P {
        self.checked::<P>('*').product()
    }

    #[inline]
    fn checked<T>(self, sign: char) -> impl Iterator<Item = I::Item> {
        // A total of the user's own type may hold more than a term.
        let is_free = type_name::<T>() != type_name::<<I::Item as Term>::Number>();
        let mut total: Option<<I::Item as Term>::Number> = None;
        self.terms.take_while(move |term| {
            total = total.map_or(Some(term.number()), |total| total.apply(sign, term.number()));
            is_free || total.is_some() || !self.fault.keeps(Err(Num(None).unusable(self.text, "")))
        })
    }
}

#[cold]
fn refused(text: &str, why: &str) -> Error {
    Error::new(ErrorKind::Arithmetic, format_args!("`{text}` {why}"))
}
