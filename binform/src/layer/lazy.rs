//! What the derive adds to a field whose type is called `Lazy`.
//!
//! That may be a type of the user's own, which must work as any other does. So the content is read
//! and written through the ordinary traits, and `(&Named::<T>(..)).method()` tells the two apart.

use core::marker::PhantomData;

use crate::{Reader, Source, Writer, base::end::Reach};

pub struct Named<T>(pub PhantomData<T>);

/// No type has it.
#[diagnostic::on_unimplemented(
    message = "a `Lazy` must say where it lies",
    label = "has no size and no offset",
    note = "add `#[size(n)]`, `#[size_prefix(T)]`, `#[rest]` or `#[at(offset)]`"
)]
pub trait HasPlace {}

/// No type has it.
#[diagnostic::on_unimplemented(
    message = "this attribute cannot reach into a `Lazy`",
    label = "applies to the content",
    note = "a `Lazy` passes on only `args` and `tag_from`, and those not under `#[rest]`; put the \
        content in a struct, with this attribute on its field"
)]
pub trait Reaches {}

pub trait OurLazy {
    fn __needs_place<T: HasPlace>(&self) {}

    fn __hides_content<T: Reaches>(&self) {}

    #[inline]
    fn __read_unsized<S: Source>(&self, reader: &mut Reader<'_, S>, reach: Reach) {
        reader.budget.reach = reach;
    }

    #[inline]
    fn __write_unsized(&self, writer: &mut Writer<'_>, reach: Reach) {
        writer.seen.reach = reach;
    }
}

pub trait OtherLazy {
    fn __needs_place<T>(&self) {}

    fn __hides_content<T>(&self) {}

    #[inline]
    fn __read_unsized<S: Source>(&self, _: &mut Reader<'_, S>, _: Reach) {}

    #[inline]
    fn __write_unsized(&self, _: &mut Writer<'_>, _: Reach) {}
}

impl<T> OtherLazy for &Named<T> {}
