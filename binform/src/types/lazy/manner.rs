//! What the content of a `Lazy` is read with, beside its bytes.

use core::{
    any::Any,
    panic::{RefUnwindSafe, UnwindSafe},
};

use crate::{
    BinReadWith, Endian, ReadVariant, Reader, Result, Source,
    base::end::{End, Reach},
    traits::sequence::ReadFill,
};

/// Arguments or a tag, which are kept for loading and compared on writing.
#[diagnostic::on_unimplemented(
    message = "a `Lazy` cannot keep `{Self}` until it is loaded",
    note = "its arguments must borrow nothing, and be `Clone`, `PartialEq`, `Send` and `Sync`"
)]
pub trait Keepable: Clone + PartialEq + Send + Sync + RefUnwindSafe + UnwindSafe + 'static {}

impl<T: Clone + PartialEq + Send + Sync + RefUnwindSafe + UnwindSafe + 'static> Keepable for T {}

/// A manner whose type is forgotten.
pub(crate) trait Key: Any + Send + Sync + RefUnwindSafe + UnwindSafe {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<M: Keepable> Key for M {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

pub(super) trait Manner<T>: Keepable {
    fn read<S: Source>(
        &self,
        reader: &mut Reader<'_, S>,
        endian: Endian,
        reach: Reach,
    ) -> Result<T>;
}

#[derive(Clone, PartialEq)]
pub(super) struct Plain;

#[derive(Clone, PartialEq)]
pub(super) struct With<A>(pub(super) A);

/// With no tag, the bytes hold it.
#[derive(Clone, PartialEq)]
pub(super) struct Variant<G, A>(pub(super) Option<G>, pub(super) A);

impl<T: for<'de> ReadFill<'de>> Manner<T> for Plain {
    fn read<S: Source>(
        &self,
        reader: &mut Reader<'_, S>,
        endian: Endian,
        reach: Reach,
    ) -> Result<T> {
        match reach {
            Reach::Window => T::read_fill(reader, endian, End::Rest),
            Reach::Open | Reach::Measured => T::read_unbounded(reader, endian),
        }
    }
}

impl<T, A: Keepable> Manner<T> for With<A>
where
    T: for<'de, 'a> BinReadWith<'de, Args<'a> = A>,
{
    fn read<S: Source>(&self, reader: &mut Reader<'_, S>, endian: Endian, _: Reach) -> Result<T> {
        T::__read_with(reader, endian, self.0.clone())
    }
}

impl<T, G: Keepable, A: Keepable> Manner<T> for Variant<G, A>
where
    T: for<'de, 'a> ReadVariant<'de, Tag = G, Args<'a> = A>,
{
    fn read<S: Source>(&self, reader: &mut Reader<'_, S>, endian: Endian, _: Reach) -> Result<T> {
        T::__read_variant(reader, endian, self.0.clone(), self.1.clone())
    }
}
