//! Noting where a `Lazy` lies.

use core::{any::type_name, mem::take};
use std::{
    boxed::Box,
    sync::{Arc, OnceLock},
};

use super::{
    Lazy, State,
    manner::{Keepable, Manner, Plain, Variant, With},
    stored::{Stored, load},
};
use crate::{
    BinRead, BinReadWith, Endian, Error, ErrorKind, Limit, ReadSequence, ReadVariant, Reader,
    Result, Source,
    base::{
        encoding::Text,
        end::{End, Reach},
        shape::Shape,
        span::{Backing, Span},
        trace::Event,
    },
    cursor::reader::{Window, attempt::tentatively},
    layer::{
        expr::names::ReadNames,
        offset::{cannot_seek, read_origin},
    },
    traits::sequence::{ReadFill, Sealed},
    types::read_with_order,
};

impl<T> Lazy<T> {
    fn read<S: Source, M: Manner<T>>(
        reader: &mut Reader<'_, S>,
        endian: Endian,
        manner: M,
    ) -> Result<Self> {
        let (reach, start) = (take(&mut reader.budget.reach), reader.position());
        let mut content = |reader: &mut Reader<'_, S>| {
            let outer = reader.swap_window(Window { start, ..reader.window });
            let result = read_origin(reader, |reader| {
                reader.boxed::<T, Box<T>>(|reader| manner.read(reader, endian, reach))
            });
            reader.swap_window(outer);
            result.map(drop)
        };
        let span = locate(reader, reach, &mut content)?;
        let is_followed = reach == Reach::Measured && !reader.is_at_end()?;
        if reader.is_metered() {
            reader.build(size_of::<Stored<M>>() + size_of::<Backing>())?;
        }
        let stored = Arc::new(Stored {
            span,
            terms: reader.terms(),
            endian,
            reach,
            len: OnceLock::new(),
            is_greedy: if is_followed { OnceLock::from(false) } else { OnceLock::new() },
            type_name: type_name::<T>(),
            skim: |reader, stored| load::<T, M>(reader, stored).map(|_| Box::new(())),
            manner,
        });
        if reach == Reach::Open {
            reader.leave_claim_open(stored.clone());
        }
        Ok(Self(State::Stored(stored, load::<T, M>, OnceLock::new())))
    }
}

/// Reads the content where it lies, and drops it.
type Content<'c, 'de, S> = &'c mut dyn FnMut(&mut Reader<'de, S>) -> Result<()>;

#[inline]
fn locate<'de, S: Source>(
    reader: &mut Reader<'de, S>,
    reach: Reach,
    content: Content<'_, 'de, S>,
) -> Result<Span> {
    let start = reader.position();
    if reach == Reach::Window {
        let span = reader.take_span()?;
        if S::TRACES {
            reader.reuse(&span);
            reader.move_to(start)?;
            show(reader, content)?;
            reader.move_to(span.end)?;
        }
        return Ok(span);
    }
    if reach == Reach::Measured {
        content(reader)?;
        return reader.span(start..reader.position(), start..start);
    }
    let end = start + reader.remaining().ok_or_else(cannot_seek)?;
    // Its end is not known, so its origin reaches as far as it may.
    reader.origin.furthest = reader.origin.furthest.max(end);
    reader.charge_leaps(0, 0, end)?;
    let span = reader.span(start..end, reader.window.start..end)?;
    if S::TRACES {
        show(reader, content)?;
    }
    Ok(span)
}

/// Gives an inspection the content's fields, or else why it cannot be loaded.
fn show<'de, S: Source>(reader: &mut Reader<'de, S>, content: Content<'_, 'de, S>) -> Result<()> {
    let is_spent = |error: &Error| error.kind() == ErrorKind::Limit(Limit::Work);
    match reader.aside(|reader| tentatively(reader, true, content)) {
        Ok(()) => Ok(()),
        Err(error) if is_spent(&error) && reader.is_aside() => Err(error),
        Err(error) => {
            let what = if is_spent(&error) { "not shown" } else { "does not load" };
            reader.source.record(Event::Value(format_args!("{what}: {}", error.message())));
            Ok(())
        }
    }
}

#[cold]
pub(super) fn has_no_items() -> Error {
    Error::of(ErrorKind::Unsupported, "a `Lazy` has no count or terminator; give it a size")
}

/// It takes the rest of the window.
impl<'de, T: for<'any> ReadFill<'any>> BinRead<'de> for Lazy<T> {
    read_with_order!(Shape::VARIABLE, |reader, endian| Self::read(reader, endian, Plain));
}

impl<T> Sealed for Lazy<T> {}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<'de, T: for<'any> ReadFill<'any>> ReadSequence<'de> for Lazy<T> {
    fn __read_seq<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        end: End,
        _: Text,
    ) -> Result<Self> {
        if matches!(end, End::Rest) { Self::__read(reader, endian) } else { Err(has_no_items()) }
    }
}

#[diagnostic::do_not_recommend]
impl<'de, T, A: Keepable> BinReadWith<'de> for Lazy<T>
where
    T: for<'any, 'a> BinReadWith<'any, Args<'a> = A>,
{
    type Args<'a> = A;

    fn __read_with<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        args: A,
    ) -> Result<Self> {
        Self::read(reader, endian, With(args))
    }
}

#[diagnostic::do_not_recommend]
impl<'de, T, G: Keepable, A: Keepable> ReadVariant<'de> for Lazy<T>
where
    T: for<'any, 'a> ReadVariant<'any, Tag = G, Args<'a> = A>,
{
    type Tag = G;
    type Args<'a> = A;

    fn __read_variant<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        tag: Option<G>,
        args: A,
    ) -> Result<Self> {
        Self::read(reader, endian, Variant(tag, args))
    }
}

#[diagnostic::do_not_recommend]
impl<T: ReadNames> ReadNames for Lazy<T> {
    type Named<'a> = T::Named<'a>;
    type Tuple<'a> = T::Tuple<'a>;

    fn order(named: Self::Named<'_>) -> Self::Tuple<'_> {
        T::order(named)
    }
}
