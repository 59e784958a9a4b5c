//! Writing a `Lazy`: its bytes if they still read as the value, and else the value.

use core::{any::Any, mem::take};

use super::{
    Lazy, State,
    manner::{Keepable, Plain, Variant, With},
    read::has_no_items,
    stored::Stored,
};
use crate::{
    BinWrite, BinWriteWith, Encoding, Endian, Error, Result, WriteSequence, WriteVariant, Writer,
    base::{
        end::{End, Reach},
        shape::Shape,
    },
    cursor::writer::{Body, Stale},
    layer::expr::names::WriteNames,
    traits::{
        offer::{FillLink, Offered, TakesSequence, TakesValue, Then},
        sequence::{ReadFill, WriteFill},
    },
    types::write_with_order,
};

impl<T> Lazy<T> {
    fn write(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        manner: &dyn Any,
        encode: impl Fn(&T, &mut Writer<'_>) -> Result<()>,
    ) -> Result<()> {
        let (reach, loaded) = (take(&mut writer.seen.reach), self.loaded());
        if reach == Reach::Open {
            writer.end_window_with_origin();
        }
        let fresh;
        let value = match (&self.0, loaded) {
            (State::Stored(stored, ..), _) if copy(stored, writer, reach, endian, manner)? => {
                return Ok(());
            }
            (State::Stored(stored, load, _), None) => {
                fresh = stored.read(*load).map_err(Error::out_of_source)?;
                &*fresh
            }
            _ => self.load()?,
        };
        write_content(writer, reach, &mut |writer| encode(value, writer))
    }
}

/// Writes the stored bytes if they mean the same in their new place, and says whether it did.
fn copy(
    stored: &Stored,
    writer: &mut Writer<'_>,
    reach: Reach,
    endian: Endian,
    manner: &dyn Any,
) -> Result<bool> {
    // Content that had a window may need one.
    if !stored.is_read_as(endian, manner) || reach != Reach::Window && stored.reach == Reach::Window
    {
        return Ok(false);
    }
    let bytes = stored.bytes().map_err(Error::out_of_source)?;
    writer.put_span(&bytes)?;
    if reach == Reach::Window || stored.takes_the_rest() {
        writer.take_the_rest(0);
    }
    Ok(true)
}

fn write_content(writer: &mut Writer<'_>, reach: Reach, body: Body<'_>) -> Result<()> {
    let content =
        writer.in_window(u64::MAX, |writer| writer.nested(|writer| writer.origin(body)))?;
    writer.seen.stale |= Stale::ENCODED;
    writer.take_the_rest(if reach == Reach::Window { 0 } else { content.slack });
    Ok(())
}

macro_rules! links {
    ($($number:literal $taker:ident)*) => {$(
        impl<T, K: $taker<Self>> FillLink<$number, T, K> for Lazy<T> {
            fn run(taker: K) -> Offered
            where
                T: for<'de> ReadFill<'de>,
            {
                taker.run()
            }
        }
    )*};
}

links!(0 TakesValue 1 TakesSequence);

impl<T: WriteFill> BinWrite for Lazy<T> {
    fn __offer_value(taker: impl TakesValue<Self>) -> Offered {
        T::__offer_fill(Then::<Self, 0, _>::new(taker))
    }

    write_with_order!(Shape::VARIABLE, |self, writer, endian| {
        self.write(writer, endian, &Plain, |value, writer| {
            value.write_fill(writer, endian, End::Rest)
        })
    });

    fn __size_hint(&self, depth: u8) -> usize {
        match self.changed() {
            Some(value) => depth.checked_sub(1).map_or(0, |depth| value.fill_hint(depth)),
            None => self.stored_len().and_then(|len| len.try_into().ok()).unwrap_or(0),
        }
    }
}

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<T: WriteFill> WriteSequence for Lazy<T> {
    fn __offer_sequence(taker: impl TakesSequence<Self>) -> Offered {
        T::__offer_fill(Then::<Self, 1, _>::new(taker))
    }

    fn __count(&self, _: Encoding) -> Result<u64> {
        Err(has_no_items())
    }

    fn __write_seq(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        end: End,
        _: Encoding,
    ) -> Result<()> {
        if matches!(end, End::Rest) { self.__write(writer, endian) } else { Err(has_no_items()) }
    }

    fn __seq_hint(&self, depth: u8) -> usize {
        self.__size_hint(depth)
    }
}

#[diagnostic::do_not_recommend]
impl<T, A: Keepable> BinWriteWith for Lazy<T>
where
    T: for<'a> BinWriteWith<Args<'a> = A>,
{
    type Args<'a> = A;

    fn __write_with(&self, writer: &mut Writer<'_>, endian: Endian, args: A) -> Result<()> {
        let manner = With(args);
        self.write(writer, endian, &manner, |value, writer| {
            value.__write_with(writer, endian, manner.0.clone())
        })
    }
}

#[diagnostic::do_not_recommend]
impl<T, G: Keepable, A: Keepable> WriteVariant for Lazy<T>
where
    T: for<'a> WriteVariant<Tag = G, Args<'a> = A>,
{
    type Tag = G;
    type Args<'a> = A;

    fn variant_tag(&self) -> Result<G> {
        if let State::Stored(stored, ..) = &self.0
            && let Some(Variant::<G, A>(Some(tag), _)) = stored.manner()
        {
            return Ok(tag.clone());
        }
        self.peek(T::variant_tag).map_err(Error::out_of_source)?
    }

    fn __write_variant(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        with_tag: bool,
        args: A,
    ) -> Result<()> {
        let manner = Variant((!with_tag).then(|| self.variant_tag()).transpose()?, args);
        self.write(writer, endian, &manner, |value, writer| {
            value.__write_variant(writer, endian, with_tag, manner.1.clone())
        })
    }
}

#[diagnostic::do_not_recommend]
impl<T: WriteNames> WriteNames for Lazy<T> {
    type Named<'a> = T::Named<'a>;
    type Tuple<'a> = T::Tuple<'a>;

    fn order(named: Self::Named<'_>) -> Self::Tuple<'_> {
        T::order(named)
    }
}
