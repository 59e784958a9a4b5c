//! A sort for an order that may fail. The standard ones may panic once its answers stop agreeing.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
use core::cmp::Ordering;

use super::{closure::Halts, fault::Fault, halting::OtherKind, operator::Operands};

/// A standard list that can be sorted, perhaps behind references.
pub trait Sortable {
    type Item;

    fn items(&mut self) -> &mut [Self::Item];
}

impl<T> Sortable for [T] {
    type Item = T;

    #[inline]
    fn items(&mut self) -> &mut [T] {
        self
    }
}

macro_rules! sortable {
    ($($(#[$gate:meta])? [$($generics:tt)*] $ty:ty => $inner:ty;)*) => {$(
        $(#[$gate])?
        impl<$($generics)*> Sortable for $ty {
            type Item = <$inner as Sortable>::Item;

            #[inline]
            fn items(&mut self) -> &mut [Self::Item] {
                <$inner>::items(self)
            }
        }
    )*};
}

sortable! {
    [L: Sortable + ?Sized] &mut L => L;
    [T, const N: usize] [T; N] => [T];
    #[cfg(feature = "alloc")] [T] Vec<T> => [T];
    #[cfg(feature = "alloc")] [L: Sortable + ?Sized] Box<L> => L;
}

/// Borrows a place as a sort would.
pub trait SortedPlace {
    #[inline]
    fn __sorted(&mut self) -> &mut Self {
        self
    }
}

impl<T: ?Sized> SortedPlace for T {}

/// `__sort_kind` is the `__kind` of `halting` for the receiver of a sort.
pub trait IsSortable {
    #[inline]
    fn __sort_kind(&self) -> SortableKind {
        SortableKind
    }
}

impl<L: Sortable> IsSortable for &Operands<'_, L, ()> {}

pub trait NotSortable {
    #[inline]
    fn __sort_kind(&self) -> OtherKind {
        OtherKind
    }
}

impl<T> NotSortable for Operands<'_, T, ()> {}

pub struct SortableKind;

impl SortableKind {
    #[inline]
    pub fn of<L: Sortable>(self, list: L, _: &Halts<0>) -> Sorting<L> {
        Sorting(list)
    }
}

pub struct Sorting<L>(L);

impl<L: Sortable> Sorting<L> {
    pub fn sort_by<F>(mut self, mut order: F) -> Option<()>
    where
        F: FnMut(&L::Item, &L::Item) -> Option<Ordering>,
    {
        let mut is_whole = true;
        sort(self.0.items(), &mut |a, b| {
            let answer = is_whole.then(|| order(a, b)).flatten();
            is_whole = answer.is_some();
            answer == Some(Ordering::Less)
        });
        is_whole.then_some(())
    }

    /// Where it can be left by unwinding it is the standard one, whose order of ties is its own.
    pub fn sort_unstable_by<F>(mut self, mut order: F) -> Option<()>
    where
        F: FnMut(&L::Item, &L::Item) -> Option<Ordering>,
    {
        if cfg!(not(all(feature = "std", panic = "unwind"))) {
            return self.sort_by(order);
        }
        let fault = Fault::new();
        let order = |a: &L::Item, b: &L::Item| order(a, b).unwrap_or_else(|| fault.abandon());
        fault.catch(|| self.0.items().sort_unstable_by(order))
    }
}

/// It is stable, needs no memory, and ends whatever `is_less` says.
fn sort<T>(items: &mut [T], is_less: &mut impl FnMut(&T, &T) -> bool) {
    let middle = items.len() / 2;
    if middle > 0 {
        sort(&mut items[..middle], is_less);
        sort(&mut items[middle..], is_less);
        merge(items, middle, is_less);
    }
}

/// Halves the longer of the two sorted runs that meet at `middle`, and cuts the other to match.
fn merge<T>(items: &mut [T], middle: usize, is_less: &mut impl FnMut(&T, &T) -> bool) {
    let (left, right) = items.split_at(middle);
    let (Some(last), Some(first)) = (left.last(), right.first()) else { return };
    if !is_less(first, last) {
        return;
    } else if items.len() == 2 {
        return items.swap(0, 1);
    }
    let (staying, moving) = if left.len() >= right.len() {
        (middle / 2, right.partition_point(|item| is_less(item, &left[middle / 2])))
    } else {
        let half = right.len() / 2;
        (left.partition_point(|item| !is_less(&right[half], item)), half)
    };
    items[staying..middle + moving].rotate_right(moving);
    let (low, high) = items.split_at_mut(staying + moving);
    merge(low, staying, is_less);
    merge(high, middle - staying, is_less);
}
