//! `#[auto(n = value)]`.

use core::{any::type_name, fmt::Display};

use super::unknown::unsolvable;
use crate::{
    Error, ErrorKind, Integer, Result,
    base::{num::Num, show::Text},
    layer::expr::operator::Operands,
};

/// A number as the type of the field that it is for.
#[inline]
pub fn number_for<T: Integer>(_: &T, value: Num, name: &'static str) -> Result<T> {
    value.narrow().ok_or_else(|| match value.0 {
        Some(_) => unsolvable(name, type_name::<T>(), name, value),
        None => value.unusable(name, "a number"),
    })
}

/// The operands are the field and the value that is computed for it.
pub trait NumberFor<T> {
    fn __value_for(&self, name: &'static str) -> Result<T>;

    fn __differ(&self) -> bool;
}

impl<T: Integer, V: Integer> NumberFor<T> for &Operands<'_, T, V> {
    #[inline]
    fn __value_for(&self, name: &'static str) -> Result<T> {
        number_for(self.0, Num::of(self.1), name)
    }

    #[inline]
    fn __differ(&self) -> bool {
        Num::of(self.0) != Num::of(self.1)
    }
}

pub trait ValueFor<T, V> {
    fn __value_for(&self, _: &'static str) -> Result<T>
    where
        V: Clone + Into<T>;

    fn __differ(&self) -> bool
    where
        T: PartialEq<V>;
}

impl<T, V> ValueFor<T, V> for Operands<'_, T, V> {
    #[inline]
    fn __value_for(&self, _: &'static str) -> Result<T>
    where
        V: Clone + Into<T>,
    {
        Ok(self.1.clone().into())
    }

    #[inline]
    fn __differ(&self) -> bool
    where
        T: PartialEq<V>,
    {
        self.0 != self.1
    }
}

/// Holds the field `name` to the expression `text`.
#[inline]
pub fn agree_computed(
    found: Num,
    wanted: Num,
    name: &'static str,
    text: &'static str,
    is_read: bool,
) -> Result<()> {
    if found == wanted {
        return Ok(());
    }
    Err(miscomputed(&{ found }, &{ wanted }, name, text, is_read))
}

#[cold]
pub fn miscomputed(
    found: &dyn Display,
    wanted: &dyn Display,
    name: &str,
    text: &str,
    is_read: bool,
) -> Error {
    let kind = if is_read { ErrorKind::CheckFailed } else { ErrorKind::Inconsistent };
    if text.starts_with(|first: char| first.is_ascii_digit()) && !text.contains(' ') {
        return Error::new(kind, format_args!("`{}` is {found}, but must be {wanted}", Text(name)));
    }
    let (name, text) = (Text(name), Text(text));
    Error::new(kind, format_args!("`{name}` is {found}, but `{text}` is {wanted}"))
}
