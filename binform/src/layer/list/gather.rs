//! The two ways in which the items of a list are gathered.

use crate::{Error, Reader, Result, Source, base::end::End};

/// A list that can be read with attributes on its items.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list that owns its items",
    note = "use a `Vec`, or implement `binform::collection::List` for it"
)]
pub trait Gather: Sized {
    type Item;
    type By: Way<Self, <Self as Gather>::Item>;
}

/// Reads items of type `T` into an `L`, for each function below.
pub trait Way<L, T> {
    fn list<'de, S: Source>(
        reader: &mut Reader<'de, S>,
        end: End,
        item: impl ReadItem<'de, S, T>,
    ) -> Result<L>;

    fn until<'de, S: Source>(
        reader: &mut Reader<'de, S>,
        keep_last: bool,
        is_last: impl FnMut(&T) -> bool,
        item: impl ReadItem<'de, S, T>,
    ) -> Result<L>;

    fn while_valid<'de, S: Source>(
        reader: &mut Reader<'de, S>,
        accepts: impl FnMut(&Error) -> bool,
        item: impl ReadItem<'de, S, T>,
    ) -> Result<L>;
}

pub trait ReadItem<'de, S, T>: FnMut(&mut Reader<'de, S>) -> Result<T> {}

impl<'de, S, T, F: FnMut(&mut Reader<'de, S>) -> Result<T>> ReadItem<'de, S, T> for F {}

/// A list whose items have attributes.
#[inline]
pub fn read_list<'de, S: Source, L: Gather>(
    reader: &mut Reader<'de, S>,
    end: End,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    L::By::list(reader, end, item)
}

/// `#[until]`, which keeps the last item, and `#[terminator]`, which does not.
#[inline]
pub fn read_until<'de, S: Source, L: Gather>(
    reader: &mut Reader<'de, S>,
    keep_last: bool,
    is_last: impl FnMut(&L::Item) -> bool,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    L::By::until(reader, keep_last, is_last, item)
}

/// `#[while_valid]`: ends with the window, or gives back the first item whose error `accepts`.
#[inline]
pub fn read_while_valid<'de, S: Source, L: Gather>(
    reader: &mut Reader<'de, S>,
    accepts: impl FnMut(&Error) -> bool,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    L::By::while_valid(reader, accepts, item)
}

/// Takes the error by value: a reference into the item's `Result` would keep that in memory.
#[cold]
#[inline(never)]
pub(super) fn recover<S: Source>(
    reader: &mut Reader<'_, S>,
    error: Error,
    accepts: &mut dyn FnMut(&Error) -> bool,
) -> Result<()> {
    if !reader.can_recover(&error) || !accepts(&error) {
        return Err(error);
    }
    reader.budget.ran_out |= error.is_incomplete();
    Ok(())
}
