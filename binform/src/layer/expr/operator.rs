//! The operators of expressions that are not widened, such as those in `check` and `args`.
//!
//! They keep Rust's types, but on primitive integers an overflow is an error and not a panic.
//! `(&Operands(&a, &b)).arithmetic()` resolves to [`Checked`] for those, and else to [`Native`].

use core::ops;

use crate::{Integer, Result, base::num::Num};

pub struct Operands<'a, L, R>(pub &'a L, pub &'a R);

pub trait Primitive: Integer + Copy {
    fn apply(self, operator: char, right: Self) -> Option<Self>;

    fn shift(self, operator: char, bits: u32) -> Option<Self>;
}

macro_rules! primitives {
    ($($ty:ty)*) => {$(
        impl Primitive for $ty {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn apply(self, operator: char, right: Self) -> Option<Self> {
                match operator {
                    '+' => self.checked_add(right),
                    '-' => self.checked_sub(right),
                    '*' => self.checked_mul(right),
                    '/' => self.checked_div(right),
                    _ => self.checked_rem(right),
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn shift(self, operator: char, bits: u32) -> Option<Self> {
                if operator == '<' { self.checked_shl(bits) } else { self.checked_shr(bits) }
            }
        }
    )*};
}

primitives!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

pub struct Checked;

pub struct Native;

pub trait SameIntegers {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn arithmetic(&self) -> Checked {
        Checked
    }
}

impl<T: Primitive> SameIntegers for Operands<'_, T, T> {}

pub trait AnyIntegers {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shifting(&self) -> Checked {
        Checked
    }
}

impl<L: Primitive, R: Primitive> AnyIntegers for Operands<'_, L, R> {}

pub trait OtherOperands {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn arithmetic(&self) -> Native {
        Native
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shifting(&self) -> Native {
        Native
    }
}

impl<L, R> OtherOperands for &Operands<'_, L, R> {}

impl Native {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn negate<T: ops::Neg>(self, value: T, _: &str) -> Result<T::Output> {
        Ok(-value)
    }
}

impl Checked {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn negate<T: Primitive + ops::Neg>(self, value: T, text: &'static str) -> Result<T> {
        Num::new(0).minus(Num::of(&value)).to(text)
    }
}

macro_rules! operators {
    ($($name:ident $native:ident $method:ident $sign:literal $right:ident;)*) => {
        impl Native {$(
            #[cfg_attr(not(debug_assertions), inline(always))]
            pub fn $name<L: ops::$native<R>,
                R>(self, left: L, right: R, _: &str) -> Result<L::Output> {
                Ok(left.$method(right))
            }
        )*}

        impl Checked {
            $(operators!(@checked $name $sign $right);)*
        }
    };
    (@checked $name:ident $sign:literal same) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name<T: Primitive>(self, left: T, right: T, text: &'static str) -> Result<T> {
            left.apply($sign, right).ok_or_else(|| Num(None).unusable(text, ""))
        }
    };
    (@checked $name:ident $sign:literal any) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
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
