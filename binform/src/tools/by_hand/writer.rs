//! What hand-written code can ask of a writer.

use core::any::type_name;

use crate::{
    BinWrite, BinWriteWith, Encoding, Endian, Extent, Integer, Result, WriteSequence, WriteVariant,
    Writer,
    base::end::End,
    layer::{self, field::write_here},
};

impl Writer<'_> {
    /// Writes a value in the writer's byte order.
    #[inline]
    pub fn write<T: BinWrite + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write_endian(value, self.endian)
    }

    /// Writes a value in big-endian order.
    #[inline]
    pub fn write_be<T: BinWrite + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write_endian(value, Endian::Big)
    }

    /// Writes a value in little-endian order.
    #[inline]
    pub fn write_le<T: BinWrite + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write_endian(value, Endian::Little)
    }

    /// Writes a value in the given byte order.
    #[inline]
    pub fn write_endian<T: BinWrite + ?Sized>(&mut self, value: &T, endian: Endian) -> Result<()> {
        if crate::traits::bulk::try_write_one(value, self, endian) {
            return Ok(());
        }
        if const { T::__WRITE_SHAPE.stride() > 0 } {
            return self.write_rarely(value, endian);
        }
        self.write_value(value, endian)
    }

    #[inline]
    fn write_value<T: BinWrite + ?Sized>(&mut self, value: &T, endian: Endian) -> Result<()> {
        self.value(type_name::<T>(), |writer| value.__write(writer, endian))
    }

    /// A fixed-size value that is invalid, or for which the buffer must grow.
    #[cold]
    #[inline(never)]
    fn write_rarely<T: BinWrite + ?Sized>(&mut self, value: &T, endian: Endian) -> Result<()> {
        self.write_value(value, endian)
    }

    /// Writes a type that has `#[params]`: give one parameter as it is, and several as a tuple.
    #[inline]
    pub fn write_with<'p, T>(&mut self, value: &T, args: T::Args<'p>) -> Result<()>
    where
        T: BinWriteWith<Args<'p>: Clone>,
    {
        self.value(
            type_name::<T>(),
            #[inline]
            |writer| value.__write_with(writer, writer.endian, args.clone()),
        )
    }

    /// Writes a variant's fields without its tag, as `#[tag_from]` does.
    #[inline]
    pub fn write_variant<T>(&mut self, value: &T) -> Result<()>
    where
        T: for<'a> WriteVariant<Args<'a> = ()>,
    {
        self.value(
            type_name::<T>(),
            #[inline]
            |writer| value.__write_variant(writer, writer.endian, false, ()),
        )
    }

    /// Runs `body` as a field of this name, which errors then show.
    pub fn field(
        &mut self,
        name: &'static str,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        layer::field::write_field(self, name, body)
    }

    /// Writes bytes as they are.
    #[inline]
    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        crate::base::error::placed(self.position(), self.put(bytes))
    }

    /// Writes a list or UTF-8 text, such as a `[T]` or a `str`. It is an error if the value does
    /// not suit the extent, such as a wrong count or a NUL in NUL-terminated text.
    #[inline]
    pub fn write_seq<T: WriteSequence + ?Sized>(
        &mut self,
        value: &T,
        extent: Extent,
    ) -> Result<()> {
        self.write_text(value, extent, Encoding::Utf8)
    }

    /// Writes text in an encoding.
    #[inline]
    pub fn write_text<T: WriteSequence + ?Sized>(
        &mut self,
        value: &T,
        extent: Extent,
        encoding: Encoding,
    ) -> Result<()> {
        self.value(
            type_name::<T>(),
            #[inline]
            |writer| extent.write(value, writer, encoding),
        )
    }

    /// Writes the number of items or code units as a `P`, and then the list or UTF-8 text, as
    /// `#[len_prefix(P)]` does.
    pub fn write_prefixed<P: BinWrite + Integer, T: WriteSequence + ?Sized>(
        &mut self,
        value: &T,
    ) -> Result<()> {
        self.write_prefixed_text::<P, T>(value, Encoding::Utf8)
    }

    /// As [`write_prefixed`](Self::write_prefixed), for text in an encoding.
    pub fn write_prefixed_text<P: BinWrite + Integer, T: WriteSequence + ?Sized>(
        &mut self,
        value: &T,
        encoding: Encoding,
    ) -> Result<()> {
        self.value(
            type_name::<T>(),
            #[inline]
            |writer| {
                let count = value.__count(encoding)?;
                layer::prefix::write_prefix::<P>(writer, writer.endian, count, "length")?;
                value.__write_seq(writer, writer.endian, End::Count(count), encoding)
            },
        )
    }

    /// Writes `byte`, `len` times. One call is bound by [`Limits::fill`](crate::Limits::fill).
    pub fn fill(&mut self, byte: u8, len: u64) -> Result<()> {
        self.padding(
            #[inline]
            |writer| writer.pad(len, byte),
        )
    }

    /// Writes `byte` up to the next multiple of `boundary`, counted from the start of the innermost
    /// window, else of the top-level value or the output.
    pub fn align(&mut self, boundary: u64, byte: u8) -> Result<()> {
        self.padding(
            #[inline]
            |writer| layer::padding::pad_to_boundary(writer, boundary, byte),
        )
    }

    /// Moves to `position`, counted from the start of the output. A gap is filled with zeros.
    ///
    /// A stream that cannot seek moves back only over bytes that are still in its buffer.
    pub fn seek(&mut self, position: u64) -> Result<()> {
        self.padding(
            #[inline]
            |writer| {
                #[cfg(feature = "std")]
                if writer.can_seek() && writer.nesting.is_top() && !writer.output.revisit(position)
                {
                    return writer.seek_stream(position);
                }
                let end = writer.output.end();
                writer.move_to(position.min(end))?;
                writer.pad(position.saturating_sub(end), 0)
            },
        )
    }

    /// Outside a value, each call has the limit on padding to itself.
    fn padding(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.nesting.is_top() {
            self.filled = 0;
        }
        write_here(self, body)
    }
}
