//! Solving for a number that its users describe.

use core::any::type_name;

use crate::{
    Error, ErrorKind, Integer, Result,
    base::{
        num::{Line, Num},
        show::ShortName,
    },
};

/// What is settled of a number. It keeps the value that it holds until a user gives it another,
/// and later users are then checked against that.
///
/// Each method says whether it changed the number.
#[derive(Clone, Copy, PartialEq)]
pub enum Unknown {
    Held,
    /// Large enough for the padded windows so far.
    AtLeast,
    Exact,
    /// An item of a table, which is one of the last two.
    Named,
}

/// The bits of a number that an expression looks at.
pub trait Part: Copy {
    fn get(self, whole: Num) -> Num;

    /// The number with `part` in these bits, if it fits there.
    fn put(self, whole: Num, part: Num) -> Num;
}

#[derive(Clone, Copy)]
pub struct AllBits;

impl Part for AllBits {
    #[inline]
    fn get(self, whole: Num) -> Num {
        whole
    }

    #[inline]
    fn put(self, _: Num, part: Num) -> Num {
        part
    }
}

/// `(number & mask) >> shift`.
#[derive(Clone, Copy)]
pub struct SomeBits {
    mask: Num,
    shift: Num,
}

impl SomeBits {
    pub const ALL: Self = Self { mask: Num::new(-1), shift: Num::new(0) };

    #[inline]
    pub fn and(self, mask: Num) -> Self {
        Self { mask: self.mask.and(mask.shift_left(self.shift)), ..self }
    }

    #[inline]
    pub fn shift_right(self, by: Num) -> Self {
        Self { shift: self.shift.plus(by), ..self }.and(Num::new(-1))
    }
}

impl Part for SomeBits {
    #[inline]
    fn get(self, whole: Num) -> Num {
        whole.and(self.mask).shift_right(self.shift)
    }

    #[inline]
    fn put(self, whole: Num, part: Num) -> Num {
        let bits = part.shift_left(self.shift);
        if bits.and(self.mask) == bits {
            whole.xor(whole.and(self.mask)).or(bits)
        } else {
            Num(None)
        }
    }
}

#[inline]
fn replace<T: Integer>(slot: &mut T, value: T) -> bool {
    let differs = Num::of(slot) != Num::of(&value);
    if differs || !T::HOLDS_SPELLING {
        *slot = value;
    }
    differs
}

impl Unknown {
    pub const NEW: Self = Self::Held;

    pub fn settle(&mut self) {
        *self = Self::Exact;
    }

    #[inline]
    fn is_settled(self) -> bool {
        matches!(self, Self::Exact | Self::Named)
    }

    /// For a field that holds a tag, of whatever type.
    #[inline]
    pub fn set_tag<T: TryFrom<Tag>, Tag: Clone + PartialEq + TryFrom<T>>(
        &mut self,
        slot: &mut T,
        _: &'static str,
        tag: &Tag,
    ) -> Result<bool> {
        let value = crate::layer::variant::convert_tag(tag)?;
        if self.is_settled() {
            return Ok(false);
        }
        *self = Self::Exact;
        Ok(!Tag::try_from(core::mem::replace(slot, value)).is_ok_and(|held| held == *tag))
    }

    /// Makes `line` equal `actual`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn solve<T: Integer>(
        &mut self,
        slot: &mut T,
        name: &'static str,
        bits: impl Part,
        line: Line,
        actual: Num,
    ) -> Result<bool> {
        let slope = line.1.minus(line.0);
        if self.is_settled() || slope == Num::new(0) {
            return Ok(false);
        }
        let distance = actual.minus(line.0);
        let exact = distance.modulo(slope) == Num::new(0);
        match bits.put(Num::of(slot), distance.over(slope)).narrow() {
            Some(value) if exact => {
                *self = Self::Exact;
                Ok(replace(slot, value))
            }
            _ => Err(unsolvable(name, type_name::<T>(), line.2, actual)),
        }
    }

    /// Makes `line` the least that is no less than `actual`, here and for the users before.
    #[inline]
    pub fn cover<T: Integer>(
        &mut self,
        slot: &mut T,
        name: &'static str,
        bits: impl Part,
        line: Line,
        actual: Num,
    ) -> Result<bool> {
        let slope = line.1.minus(line.0).value(line.2)?;
        let distance = actual.minus(line.0).value(line.2)?;
        let held = Num::of(slot);
        let now = bits.get(held).times(Num::new(slope)).0;
        let enough = *self != Self::Held && now.is_some_and(|now| now >= distance);
        if *self == Self::Exact || slope == 0 || enough {
            return Ok(false);
        }
        let (quotient, short) =
            (distance.checked_div_euclid(slope), distance.checked_rem_euclid(slope));
        let step = if short == Some(0) { 0 } else { slope.signum() };
        let least = Num(quotient).plus(Num::new(step));
        let floor = if slope > 0 { least.max(Num::new(0)) } else { least };
        let value = bits.put(held, least).narrow().or_else(|| bits.put(held, floor).narrow());
        let value = value.ok_or_else(|| unsolvable(name, type_name::<T>(), line.2, actual))?;
        *self = Self::AtLeast;
        Ok(replace(slot, value))
    }

    /// Turns a `when` condition that `holds` or not into one that is `on`. It sets or clears
    /// `mask`, or without one makes the number 1 or 0. A condition that is right changes nothing.
    #[inline]
    pub fn flag<T: Integer>(
        &mut self,
        slot: &mut T,
        name: &'static str,
        holds: bool,
        on: bool,
        mask: Option<Num>,
    ) -> Result<bool> {
        if self.is_settled() || holds == on {
            return Ok(false);
        }
        let held = Num::of(slot);
        let value = match mask {
            Some(mask) if on => held.or(mask),
            Some(mask) => held.xor(held.and(mask)),
            None => Num::of(&on),
        };
        Ok(replace(slot, value.to(name)?))
    }

    /// For `when(field == 1)`, which leaves no choice if it is `on`.
    #[inline]
    pub fn one<T: Integer>(&mut self, slot: &mut T, name: &'static str, on: bool) -> Result<bool> {
        let holds = Num::of(slot) == Num::new(1);
        let changed = self.flag(slot, name, holds, on, None)?;
        if on {
            *self = Self::Exact;
        }
        Ok(changed)
    }
}

#[cold]
pub(super) fn unsolvable(name: &str, ty: &str, text: &str, actual: Num) -> Error {
    let (kind, ty) = (ErrorKind::DoesNotFit, ShortName(ty));
    if name == text {
        Error::new(kind, format_args!("{actual} does not fit in `{name}`, a {ty}"))
    } else {
        Error::new(kind, format_args!("no {ty} in `{name}` makes `{text}` equal {actual}"))
    }
}
