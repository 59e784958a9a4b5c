//! The writing trait and its entry points.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::any::type_name;

use crate::{
    Endian, Reader, Result, Source, Writer,
    base::shape::Shape,
    traits::{
        offer::{Offered, TakesValue, TakesVariant, TakesWith},
        top::{Held, Top},
    },
};

/// How many levels of lists a guess at the length looks into.
#[cfg(feature = "alloc")]
pub(crate) const HINT_DEPTH: u8 = 3;

/// A type that can be written as bytes.
///
/// Derive it, or write its one required method:
///
/// ```
/// use binform::{BinWrite, Result, Writer};
///
/// struct Percent(f32);
///
/// impl BinWrite for Percent {
///     fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
///         writer.write(&((self.0 * 2.0) as u8))
///     }
/// }
///
/// assert_eq!(Percent(12.5).to_bytes()?, [25]);
/// # Ok::<(), binform::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs a derive or an attribute to be written",
    label = "add `#[derive(BinWrite)]` to this type, or `#[args(...)]` here if it has `#[params]`",
    note = "a string or list needs `#[len_prefix(T)]`, `#[count(n)]`, `#[size_prefix(T)]`, \
        `#[size(n)]`, `#[nul_terminated]`, `#[terminator(v)]`, `#[until(f)]` or `#[rest]`",
    note = "for `usize` or a foreign type, add `#[wire(T)]` or `#[with(codec)]`"
)]
pub trait BinWrite {
    /// The encoded length, if it is the same for every value.
    const BYTE_LEN: Option<usize> = None;

    /// Writes the value at the cursor, in the writer's byte order unless the type has its own.
    ///
    /// This is the method to implement. It may run more than once for one value, since offsets and
    /// some sizes are measured first, and must write the same each time. To write a value, call
    /// [`Writer::write`], which also applies the limits and completes the error.
    fn write_to(&self, writer: &mut Writer<'_>) -> Result<()>;

    /// The encoded bytes.
    #[cfg(feature = "alloc")]
    #[inline]
    fn to_bytes(&self) -> Result<Vec<u8>> {
        Top::new(&Held(self)).into_bytes()
    }

    /// Writes to the start of `buffer` and returns the length written. Too small a buffer is an
    /// error.
    ///
    /// It allocates only in [a few cases](crate::guide::limits#the-costs-of-writing).
    #[inline]
    fn to_slice(&self, buffer: &mut [u8]) -> Result<usize> {
        let written = Writer::try_slice(
            buffer,
            const { Self::__WRITE_SHAPE.is_simple() },
            #[cfg_attr(not(debug_assertions), inline(always))]
            |writer| self.__write(writer, Endian::Little),
        );
        match written {
            // Said outright, so that a simple type does not link the general writer.
            (_, false) if const { !Self::__WRITE_SHAPE.is_simple() } => {
                Top::new(&Held(self)).into_slice(buffer)
            }
            (written, _) => written.map_err(|error| error.in_value(type_name::<Self>(), 0)),
        }
    }

    /// Writes to a stream in blocks, and flushes it.
    ///
    /// Bytes are held back only while a size, offset or checksum before them is still to be filled
    /// in. After an error the stream may hold the first part of the value.
    #[cfg(feature = "std")]
    fn to_writer(&self, sink: impl std::io::Write) -> Result<()> {
        let mut writer = Writer::from_stream(sink);
        Top::new(&Held(self)).write(&mut writer)?;
        writer.finish().map(drop)
    }

    /// Replaces a file, atomically and durably: after any failure the old file is intact.
    ///
    /// It refuses a file that you may not write, keeps the permissions, owner and extended
    /// attributes, and writes through a symbolic link. The new file is made beside the old one, so
    /// the directory must be writable, and other hard links keep the old content.
    ///
    /// Where a new file cannot be given all that, and for `/dev/fd/N`, the finished bytes are copied
    /// into the old file, which a crash can then leave half written. A pipe, a device and
    /// `/dev/stdout` are written to in place.
    #[cfg(feature = "std")]
    fn to_path(&self, path: impl AsRef<std::path::Path>) -> Result<()> {
        let path = path.as_ref();
        crate::cursor::file::replace(path, &mut |file| self.to_writer(file))
            .map_err(|e| e.in_file(path))
    }

    /// The encoded length, without keeping the bytes. It fails where writing would. See also [`BYTE_LEN`](Self::BYTE_LEN).
    fn byte_len(&self) -> Result<usize> {
        Top::new(&Held(self)).byte_len()
    }

    #[doc(hidden)]
    const __WRITE_SHAPE: Shape = Shape::opaque(Self::BYTE_LEN);

    /// Whether one pass on a bare slice writes it as it would be anywhere, with code that is all
    /// inlined. A call that got the writer would make that slower than the ordinary way.
    #[doc(hidden)]
    const __IS_BRIEF: bool = Self::__WRITE_SHAPE.is_number();

    /// Which fields are written as they are held: see `Look::at`.
    #[doc(hidden)]
    const __MEMBERS: &'static str = "";

    /// `write_to` with the byte order as an argument, where the optimiser can see it.
    #[doc(hidden)]
    #[inline]
    fn __write(&self, writer: &mut Writer<'_>, endian: Endian) -> Result<()> {
        writer.in_order(
            endian,
            #[inline]
            |writer| self.write_to(writer),
        )
    }

    /// Whether a bit stream around it goes on inside it.
    #[doc(hidden)]
    const __WRITES_BITS: bool = false;

    /// Its shape inside a bit stream, with the length in bits.
    #[doc(hidden)]
    const __WRITE_BITS: Shape = Self::__WRITE_SHAPE.times(8);

    /// `__write` inside a bit stream.
    #[doc(hidden)]
    #[inline]
    fn __write_bits(&self, writer: &mut Writer<'_>, endian: Endian) -> Result<()> {
        writer.whole_bytes(|writer| self.__write(writer, endian))
    }

    #[doc(hidden)]
    #[inline]
    fn __write_slice(items: &[Self], writer: &mut Writer<'_>, endian: Endian) -> Result<()>
    where
        Self: Sized,
    {
        crate::traits::bulk::write_slice(items, writer, endian)
    }

    /// The items as they are written, if they are bytes.
    #[doc(hidden)]
    #[inline]
    fn __slice_bytes(_: &[Self]) -> Option<&[u8]>
    where
        Self: Sized,
    {
        None
    }

    /// Runs the taker if the type can be read from any input.
    #[doc(hidden)]
    #[inline]
    fn __offer_value(_: impl TakesValue<Self>) -> Offered {
        None
    }

    /// Reads a value and drops it, for a type that makes no offer since it may borrow.
    #[doc(hidden)]
    #[inline]
    fn __skim<S: Source>(_: &mut Reader<'_, S>, _: Endian) -> Offered {
        None
    }

    /// A guess at the encoded length that samples lists to `depth` levels, and looks into no `Box`.
    #[doc(hidden)]
    #[inline]
    fn __size_hint(&self, _depth: u8) -> usize {
        Self::BYTE_LEN.unwrap_or(0)
    }
}

/// A type with `#[params]` that can be written. Only the derive implements it, in place of
/// [`BinWrite`].
///
/// Write one with [`Writer::write_with`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` takes no arguments when written",
    label = "has no `#[params]`, or does not derive `BinWrite`",
    note = "declare them on the type, as in `#[params(version: u8)]`, or remove `#[args]`",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait BinWriteWith {
    /// The parameter, or a tuple of the parameters in their declared order.
    type Args<'a>;

    /// Which fields are written as they are held: see `Look::at`.
    #[doc(hidden)]
    const __MEMBERS: &'static str = "";

    /// As `BinWrite::__offer_value`.
    #[doc(hidden)]
    #[inline]
    fn __offer_with(_: impl TakesWith<Self>) -> Offered {
        None
    }

    #[doc(hidden)]
    fn __write_with(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        args: Self::Args<'_>,
    ) -> Result<()>;

    #[doc(hidden)]
    #[inline]
    fn __write_with_bits(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        args: Self::Args<'_>,
    ) -> Result<()> {
        writer.whole_bytes(|writer| self.__write_with(writer, endian, args))
    }
}

/// An enum whose tag can be written apart from its fields. Only the derive implements it.
///
/// Write one with `#[tag_from]` or [`Writer::write_variant`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no tag to store elsewhere",
    label = "not an enum that derives `BinWrite` and has a `#[tag_type]`",
    note = "add those to the enum, or remove `#[tag_from]`"
)]
pub trait WriteVariant {
    /// The enum's `#[tag_type]`.
    type Tag;

    /// This variant's tag. It is an error if the variant holds a tag that is not its own.
    fn variant_tag(&self) -> Result<Self::Tag>;

    /// As for a type with `#[params]`, or `()` if it has none.
    type Args<'a>;

    /// As `BinWrite::__IS_BRIEF`.
    #[doc(hidden)]
    const __HAS_BRIEF_VARIANTS: bool = false;

    /// As `BinWrite::__offer_value`.
    #[doc(hidden)]
    #[inline]
    fn __offer_variant(_: impl TakesVariant<Self>) -> Offered {
        None
    }

    /// As `BinWrite::__size_hint`.
    #[doc(hidden)]
    #[inline]
    fn __variant_hint(&self, _depth: u8) -> usize {
        0
    }

    #[doc(hidden)]
    fn __write_variant(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        with_tag: bool,
        args: Self::Args<'_>,
    ) -> Result<()>;

    #[doc(hidden)]
    #[inline]
    fn __write_variant_bits(
        &self,
        writer: &mut Writer<'_>,
        endian: Endian,
        with_tag: bool,
        args: Self::Args<'_>,
    ) -> Result<()> {
        writer.whole_bytes(|writer| self.__write_variant(writer, endian, with_tag, args))
    }
}
