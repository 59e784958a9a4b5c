//! What the expressions in attributes are rewritten to.

mod bit_magic;
mod call;
pub mod capitalized;
pub(crate) mod closure;
pub(crate) mod fault;
pub(crate) mod halting;
mod index;
mod method;
pub(crate) mod operator;
mod pointer;
mod sort;
pub(crate) mod stored;

pub(crate) use crate::traits::names;

/// Traits whose methods generated code calls through auto-reference.
pub(crate) mod probe {
    pub use super::{
        bit_magic::{NumberMagic as _, OtherMagic as _},
        call::{
            AnyCall as _, ClampCall as _, IteratorCall as _, OtherSliceCall as _, SliceCall as _,
            TotalCall as _, WrapperCall as _,
        },
        closure::{HasDefault as _, HasLast as _, HasNoDefault as _},
        halting::{
            HeldPlace as _, IsHeld as _, IsIterator as _, IsOther as _, IteratorPlace as _,
            OtherPlace as _,
        },
        index::{Bounded as _, Indexed as _, IndexedCopy as _, Unbounded as _},
        method::{IntegerCall as _, Operand as _, OperandCopy as _, OtherCall as _},
        operator::{
            AnyBorrowed as _, AnyIntegers as _, OtherOperands as _, SameBorrowed as _,
            SameIntegers as _,
        },
        sort::{IsSortable as _, NotSortable as _, SortedPlace as _},
        stored::{NotClaimed as _, Otherwise as _, Passed as _, PassedRange as _},
    };
}
