//! The methods of the primitive integers that can panic, such as `abs` and `pow`.
//!
//! The call itself stays Rust's. `__permits` is asked first, and lets every other type pass.

use super::{
    operator::{Operands, Primitive},
    pointer::Pointer,
};
use crate::{Result, base::num::Num};

/// Copies a number or an `Option`, since one in a packed struct cannot be borrowed.
pub trait OperandCopy: Sized {
    #[inline]
    fn __operand(self) -> Self {
        self
    }
}

impl OperandCopy for f32 {}
impl OperandCopy for f64 {}
impl<T: Copy> OperandCopy for Option<T> {}

pub trait Operand {
    #[inline]
    fn __operand(&self) -> &Self {
        self
    }
}

impl<T: ?Sized> Operand for T {}

/// An integer, perhaps behind pointers.
pub trait Receiver {
    fn has_result(&self, method: &str, argument: Num) -> bool;
}

impl<P: Pointer<Target: Receiver>> Receiver for P {
    #[inline]
    fn has_result(&self, method: &str, argument: Num) -> bool {
        (**self).has_result(method, argument)
    }
}

macro_rules! receivers {
    ($($ty:ty)*) => {$(
        impl OperandCopy for $ty {}

        impl Receiver for $ty {
            #[inline]
            fn has_result(&self, method: &str, argument: Num) -> bool {
                match (method, argument.narrow::<Self>()) {
                    ("abs", _) => *self > 0 || self.checked_neg().is_some(),
                    ("ilog2" | "ilog10", _) => *self > 0,
                    ("ilog", base) => base.is_none_or(|base| self.checked_ilog(base).is_some()),
                    ("isqrt", _) => self.checked_ilog2().is_some() || *self == 0,
                    ("next_power_of_two", _) => *self <= Self::MAX / 2 + 1,
                    ("pow", _) => argument.narrow().and_then(|n| self.checked_pow(n)).is_some(),
                    ("next_multiple_of", Some(step)) => self.checked_rem(step).is_some_and(|over| {
                        over == 0 || self.checked_add(step.wrapping_sub(over)).is_some()
                    }),
                    // The wrapping, saturating and overflowing ones mind only a zero.
                    (_, divisor) if method.contains("ing_") => divisor != Some(0),
                    (_, divisor) => divisor.is_none_or(|by| self.checked_div(by).is_some()),
                }
            }
        }
    )*};
}

receivers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

pub trait IntegerCall {
    fn __permits(&self, method: &str, text: &'static str) -> Result<()>;
}

impl<T: Receiver, A: Primitive> IntegerCall for Operands<'_, T, A> {
    #[inline]
    fn __permits(&self, method: &str, text: &'static str) -> Result<()> {
        if self.0.has_result(method, Num::of(self.1)) {
            return Ok(());
        }
        Err(Num(None).unusable(text, ""))
    }
}

pub trait OtherCall {
    #[inline]
    fn __permits(&self, _: &str, _: &str) -> Result<()> {
        Ok(())
    }
}

impl<T, A> OtherCall for &Operands<'_, T, A> {}
