//! A list whose items are filled in by the users that name them.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

use super::Unknown;
#[cfg(feature = "alloc")]
use crate::Integer;
use crate::{Error, ErrorKind, Result, base::num::Num};

/// Which items of a table are settled. They mostly come in order.
pub struct Column {
    run: core::ops::Range<usize>,
    others: Bits,
}

/// A bit for each item that is settled outside the run.
#[cfg(feature = "alloc")]
type Bits = Vec<u64>;
#[cfg(not(feature = "alloc"))]
type Bits = [u64; 4];

impl Column {
    pub const NEW: Self = Self {
        run: 0..0,
        #[cfg(feature = "alloc")]
        others: Vec::new(),
        #[cfg(not(feature = "alloc"))]
        others: [0; 4],
    };

    #[inline]
    pub fn at(&self, index: usize) -> Unknown {
        let is_other =
            self.others.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 != 0);
        if is_other || self.run.contains(&index) { Unknown::Named } else { Unknown::Held }
    }

    #[inline]
    pub fn keep(&mut self, index: usize, state: Unknown) -> Result<()> {
        match state {
            Unknown::Held | Unknown::Named => {}
            _ if self.run.end == index => self.run.end = index.wrapping_add(1),
            _ if self.run.is_empty() => self.run = index..index.wrapping_add(1),
            _ => self.others = with_bit(core::mem::take(&mut self.others), index)?,
        }
        Ok(())
    }

    pub fn settle(&mut self) {
        self.run = 0..usize::MAX;
    }
}

/// A `Column` of which no item is named twice.
pub struct Untracked;

impl Untracked {
    pub const NEW: Self = Self;

    #[inline]
    pub fn at(&self, _: usize) -> Unknown {
        Unknown::Held
    }

    #[inline]
    pub fn keep(&mut self, _: usize, _: Unknown) -> Result<()> {
        Ok(())
    }
}

/// Takes them by value, so that the column can stay in registers.
#[cold]
fn with_bit(mut bits: Bits, index: usize) -> Result<Bits> {
    #[cfg(feature = "alloc")]
    bits.resize(bits.len().max(index / 64 + 1), 0);
    let text = "filling in more than 256 items out of order needs the `alloc` feature";
    let word = bits.get_mut(index / 64);
    *word.ok_or_else(|| Error::of(ErrorKind::Unsupported, text))? |= 1 << (index % 64);
    Ok(bits)
}

/// Looks at the users of a table ahead of their turn.
#[inline]
pub fn each_ahead<T>(
    items: impl IntoIterator<Item = T>,
    mut look: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    for (index, item) in items.into_iter().enumerate() {
        look(item).map_err(|error| error.in_item(index, 0).unplaced())?;
    }
    Ok(())
}

/// Notes that each of `count` users names the item at its own index plus `shift`.
#[inline]
pub fn name_items(len: &mut Option<usize>, count: usize, shift: i128) {
    *len = (*len).max(Some(usize::try_from(count as i128 + shift).unwrap_or(0)));
}

/// A table, which is resized if it owns its numbers.
pub struct Table<'t, T>(pub &'t mut T);

/// Gives a table the `named` items, and no more of those it has than `kept`. Says if it changed.
pub trait Resizable {
    fn __resize(&mut self, named: Option<usize>, kept: Num) -> bool;
}

#[cfg(feature = "alloc")]
impl<T: Integer> Resizable for Table<'_, Vec<T>> {
    #[inline]
    fn __resize(&mut self, named: Option<usize>, kept: Num) -> bool {
        let held = self.0.len();
        let len = named.map_or(held, |named| named.max(held.min(kept.narrow().unwrap_or(0))));
        self.0.truncate(len);
        if len > held {
            let blank = || T::from_i128(0).or_else(|| T::from_i128(1));
            if blank().is_some() {
                self.0.reserve_exact(len - held);
                self.0.resize_with(len, || blank().unwrap_or_else(|| unreachable!("it was some")));
            }
        }
        len != held
    }
}

#[cfg(feature = "alloc")]
impl<T: Integer> Resizable for Table<'_, Box<[T]>> {
    fn __resize(&mut self, named: Option<usize>, kept: Num) -> bool {
        let mut items = core::mem::take(self.0).into_vec();
        let changed = Table(&mut items).__resize(named, kept);
        *self.0 = items.into();
        changed
    }
}

pub trait Rigid {
    #[inline]
    fn __resize(&self, _: Option<usize>, _: Num) -> bool {
        false
    }
}

impl<T> Rigid for &mut Table<'_, T> {}
