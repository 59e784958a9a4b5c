//! The operators of expressions that are not widened, such as those in `check` and `args`.
//!
//! They keep Rust's types, but on primitive integers an overflow is an error and not a panic.
//! `(&Operands(&a, &b)).arithmetic()` resolves to [`Checked`] for those, to [`Borrowed`] for
//! references to them, and else to [`Native`].

use core::{borrow::Borrow, marker::PhantomData, ops};

use super::fault::Fault;
use crate::{Integer, Result, base::num::Num};

pub struct Operands<'a, L, R>(pub &'a L, pub &'a R);

pub trait Primitive: Integer + Copy {
    const ONE: Self;

    fn apply(self, operator: char, right: Self) -> Option<Self>;

    fn shift(self, operator: char, bits: u32) -> Option<Self>;
}

macro_rules! primitives {
    ($($ty:ty)*) => {$(
        impl Primitive for $ty {
            const ONE: Self = 1;

            #[inline]
            fn apply(self, operator: char, right: Self) -> Option<Self> {
                match operator {
                    '+' => self.checked_add(right),
                    '-' => self.checked_sub(right),
                    '*' => self.checked_mul(right),
                    '/' => self.checked_div(right),
                    _ => self.checked_rem(right),
                }
            }

            #[inline]
            fn shift(self, operator: char, bits: u32) -> Option<Self> {
                if operator == '<' { self.checked_shl(bits) } else { self.checked_shr(bits) }
            }
        }
    )*};
}

primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

#[derive(Clone, Copy)]
pub struct Checked;

/// The operands are an `L` and an `R`, and at least one is behind a reference.
#[derive(Clone, Copy)]
pub struct Borrowed<L, R>(PhantomData<(L, R)>);

#[derive(Clone, Copy)]
pub struct Native;

pub trait SameIntegers {
    #[inline]
    fn arithmetic(&self) -> Checked {
        Checked
    }
}

impl<T: Primitive> SameIntegers for Operands<'_, T, T> {}

pub trait AnyIntegers {
    #[inline]
    fn shifting(&self) -> Checked {
        Checked
    }
}

impl<L: Primitive, R: Primitive> AnyIntegers for Operands<'_, L, R> {}

pub trait SameBorrowed<T> {
    #[inline]
    fn arithmetic(&self) -> Borrowed<T, T> {
        Borrowed(PhantomData)
    }
}

impl<T: Primitive> SameBorrowed<T> for &Operands<'_, &T, T> {}
impl<T: Primitive> SameBorrowed<T> for &Operands<'_, T, &T> {}
impl<T: Primitive> SameBorrowed<T> for &Operands<'_, &T, &T> {}

pub trait AnyBorrowed<L, R> {
    #[inline]
    fn shifting(&self) -> Borrowed<L, R> {
        Borrowed(PhantomData)
    }
}

impl<L: Primitive, R: Primitive> AnyBorrowed<L, R> for &Operands<'_, &L, R> {}
impl<L: Primitive, R: Primitive> AnyBorrowed<L, R> for &Operands<'_, L, &R> {}
impl<L: Primitive, R: Primitive> AnyBorrowed<L, R> for &Operands<'_, &L, &R> {}

pub trait OtherOperands {
    #[inline]
    fn arithmetic(&mut self) -> Native {
        Native
    }

    #[inline]
    fn shifting(&mut self) -> Native {
        Native
    }
}

impl<L, R> OtherOperands for &Operands<'_, L, R> {}

impl Native {
    #[inline]
    pub fn negate<T: ops::Neg>(self, value: T, _: &str) -> Result<T::Output> {
        Ok(-value)
    }

    #[inline]
    pub fn allows<L, R>(self, _: &L, _: char, _: &R, _: &str) -> Result<()> {
        Ok(())
    }

    #[inline]
    pub fn or_stand_in<T>(self, result: Result<T>, _: &Fault) -> T {
        result.unwrap_or_else(|_| unreachable!("a native operator returns no error"))
    }
}

impl Checked {
    #[inline]
    pub fn negate<T: Primitive + ops::Neg>(self, value: T, text: &'static str) -> Result<T> {
        Num::new(0).minus(Num::of(&value)).to(text)
    }

    /// Fails if the assignment with the operator `sign` would.
    #[inline]
    pub fn allows<L: Primitive, R: Primitive>(
        self,
        left: &L,
        sign: char,
        right: &R,
        text: &'static str,
    ) -> Result<()> {
        let result = match sign {
            '<' | '>' => Num::of(right).narrow().and_then(|bits| left.shift(sign, bits)),
            // A `u128` that cannot be widened is left to the operator.
            _ => Num::of(right).narrow().map_or(Some(*left), |right| left.apply(sign, right)),
        };
        result.map(drop).ok_or_else(|| Num(None).unusable(text, ""))
    }

    /// Leaves an error in `fault`, and goes on with a harmless number.
    #[inline]
    pub fn or_stand_in<T: Primitive>(self, result: Result<T>, fault: &Fault) -> T {
        result.unwrap_or_else(|error| {
            fault.keeps(Err(error));
            T::ONE
        })
    }
}

impl<L: Primitive, R: Primitive> Borrowed<L, R> {
    #[inline]
    pub fn negate(self, value: &L, text: &'static str) -> Result<L> {
        Num::new(0).minus(Num::of(value)).to(text)
    }

    #[inline]
    pub fn allows(self, left: &L, sign: char, right: &R, text: &'static str) -> Result<()> {
        Checked.allows(left, sign, right, text)
    }

    #[inline]
    pub fn or_stand_in(self, result: Result<L>, fault: &Fault) -> L {
        Checked.or_stand_in(result, fault)
    }
}

macro_rules! operators {
    ($($name:ident $native:ident $method:ident $sign:literal $right:ident;)*) => {
        impl Native {$(
            #[inline]
            pub fn $name<L: ops::$native<R>,
                R>(self, left: L, right: R, _: &str) -> Result<L::Output> {
                Ok(left.$method(right))
            }
        )*}

        impl Checked {
            $(operators!(@checked $name $sign $right);)*
        }

        $(operators!(@borrowed $name $right);)*
    };
    (@borrowed $name:ident same) => {
        impl<T: Primitive> Borrowed<T, T> {
            #[inline]
            pub fn $name(self, left: impl Borrow<T>, right: impl Borrow<T>,
                text: &'static str) -> Result<T> {
                Checked.$name(*left.borrow(), *right.borrow(), text)
            }
        }
    };
    (@borrowed $name:ident any) => {
        impl<L: Primitive, R: Primitive> Borrowed<L, R> {
            #[inline]
            pub fn $name(self, left: impl Borrow<L>, right: impl Borrow<R>,
                text: &'static str) -> Result<L> {
                Checked.$name(*left.borrow(), *right.borrow(), text)
            }
        }
    };
    (@checked $name:ident $sign:literal same) => {
        #[inline]
        pub fn $name<T: Primitive>(self, left: T, right: T, text: &'static str) -> Result<T> {
            left.apply($sign, right).ok_or_else(|| Num(None).unusable(text, ""))
        }
    };
    (@checked $name:ident $sign:literal any) => {
        #[inline]
        pub fn $name<T: Primitive>(self, left: T, right: impl Primitive,
            text: &'static str) -> Result<T> {
            let shifted = Num::of(&right).narrow().and_then(|bits| left.shift($sign, bits));
            shifted.ok_or_else(|| Num(None).unusable(text, ""))
        }
    };
}

operators! {
    plus Add add '+' same;
    minus Sub sub '-' same;
    times Mul mul '*' same;
    over Div div '/' same;
    modulo Rem rem '%' same;
    shift_left Shl shl '<' any;
    shift_right Shr shr '>' any;
}
