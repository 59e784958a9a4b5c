//! The reading trait and its entry points.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

use crate::{Endian, Reader, Result, Source, base::shape::Shape, cursor::reader::shifted::any_bit};

/// A type that can be read from bytes. `'de` is the lifetime of input that it may borrow from.
///
/// Derive it, or write its one required method:
///
/// ```
/// use binform::{BinRead, Reader, Result, Source};
///
/// struct Percent(f32);
///
/// impl<'de> BinRead<'de> for Percent {
///     fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
///         Ok(Self(f32::from(reader.read::<u8>()?) / 2.0))
///     }
/// }
///
/// assert_eq!(Percent::from_bytes(&[25])?.0, 12.5);
/// # Ok::<(), binform::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs a derive or an attribute to be read",
    label = "add `#[derive(BinRead)]` to this type, or `#[args(...)]` here if it has `#[params]`",
    note = "a string or list needs `#[len_prefix(T)]`, `#[count(n)]`, `#[size_prefix(T)]`, \
        `#[size(n)]`, `#[nul_terminated]`, `#[terminator(v)]`, `#[until(f)]` or `#[rest]`",
    note = "for `usize` or a foreign type, add `#[wire(T)]` or `#[with(codec)]`"
)]
pub trait BinRead<'de>: Sized {
    /// Reads the value at the cursor, in the reader's byte order unless the type has its own.
    ///
    /// This is the method to implement. To read a value, call [`Reader::read`], which also applies
    /// the limits and completes the error.
    fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self>;

    /// Reads the whole of `bytes`. Left-over bytes are an error.
    #[inline]
    fn from_bytes(bytes: &'de [u8]) -> Result<Self> {
        if const { Self::__READ_SHAPE.is_long() } {
            super::long::from_bytes(bytes)
        } else {
            Reader::new(bytes).read_whole()
        }
    }

    /// Reads a value from the start of `bytes`, and returns it with what follows it.
    #[inline]
    fn from_prefix(bytes: &'de [u8]) -> Result<(Self, &'de [u8])> {
        let mut reader = Reader::new(bytes);
        let value = reader.read_value(Endian::Little)?;
        Ok((value, reader.unread()))
    }

    /// Reads a value from a stream, and takes no byte beyond it, so that calls can follow each
    /// other.
    ///
    /// Windows and lists of fixed-size items are read in blocks, and other fields with one `read`
    /// each: give it a `BufReader` if there are many. `#[at]` fields, `&str` and `&[u8]` need
    /// another source; `Cow` works here.
    #[cfg(feature = "std")]
    fn from_reader(mut source: impl std::io::Read) -> Result<Self> {
        Reader::exact(&mut source).read_exactly()
    }

    /// Reads a whole file, a block at a time. The error names the path.
    #[cfg(feature = "std")]
    fn from_path(path: impl AsRef<std::path::Path>) -> Result<Self> {
        let path = path.as_ref();
        Reader::open(path).and_then(|mut file| file.read_whole()).map_err(|e| e.in_file(path))
    }

    #[doc(hidden)]
    const __READ_SHAPE: Shape = Shape::VARIABLE;

    /// It has a `Layout`, which keeps what follows it in a window that it has to itself.
    #[doc(hidden)]
    const __KEEPS_REST: bool = false;

    /// `read_from` with the byte order as an argument, where the optimiser can see it.
    #[doc(hidden)]
    #[inline]
    fn __read<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Self> {
        reader.in_order(
            endian,
            #[inline]
            |reader| Self::read_from(reader),
        )
    }

    /// Whether a bit stream around it goes on inside it.
    #[doc(hidden)]
    const __READS_BITS: bool = false;

    /// Its shape inside a bit stream, with the length in bits.
    #[doc(hidden)]
    const __READ_BITS: Shape = Self::__READ_SHAPE.times(8);

    /// `__read` inside a bit stream.
    #[doc(hidden)]
    #[inline]
    fn __read_bits<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Self> {
        super::whole::read(reader, endian)
    }

    /// What an inspection calls it as a prefix.
    #[doc(hidden)]
    #[inline]
    fn __name() -> &'static str {
        core::any::type_name::<Self>()
    }

    #[doc(hidden)]
    #[inline]
    fn __read_array<S: Source, const N: usize>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
    ) -> Result<[Self; N]> {
        crate::cursor::reader::items::read_array(
            reader,
            #[inline]
            |reader| Self::__read(reader, endian),
        )
    }

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[inline]
    fn __read_boxed<S: Source>(reader: &mut Reader<'de, S>, endian: Endian) -> Result<Box<Self>> {
        reader.boxed(
            #[inline]
            |reader| Self::__read(reader, endian),
        )
    }

    /// Whether `__extend` puts no item on the stack.
    #[doc(hidden)]
    const __EXTENDS_IN_PLACE: bool = false;

    /// `__extend` for arrays of this type, if it is a number.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    fn __extend_arrays<const N: usize>(_: &mut Vec<[Self; N]>, _: &[u8], _: Endian) {}

    /// Appends the items that `bytes` hold, up to the first that is invalid.
    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[inline]
    fn __extend(items: &mut Vec<Self>, bytes: &[u8], endian: Endian) {
        crate::traits::bulk::extend(items, bytes, endian);
    }
}

/// A type with `#[params]` that can be read. Only the derive implements it, in place of
/// [`BinRead`].
///
/// Read one with [`Reader::read_with`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` takes no arguments when read",
    label = "has no `#[params]`, or does not derive `BinRead`",
    note = "declare them on the type, as in `#[params(version: u8)]`, or remove `#[args]`",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait BinReadWith<'de>: Sized {
    /// The parameter, or a tuple of the parameters in their declared order.
    type Args<'a>;

    #[doc(hidden)]
    fn __read_with<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        args: Self::Args<'_>,
    ) -> Result<Self>;

    #[doc(hidden)]
    #[inline]
    fn __read_with_bits<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        args: Self::Args<'_>,
    ) -> Result<Self> {
        any_bit!(reader, Self::__read_with(reader, endian, args))
    }
}

/// An enum that can be read when its tag is already known. Only the derive implements it.
///
/// Read one with `#[tag_from]` or [`Reader::read_variant`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no tag to take from elsewhere",
    label = "not an enum that derives `BinRead` and has a `#[tag_type]`",
    note = "add those to the enum, or remove `#[tag_from]`"
)]
pub trait ReadVariant<'de>: Sized {
    /// The enum's `#[tag_type]`.
    type Tag;

    /// As for a type with `#[params]`, or `()` if it has none.
    type Args<'a>;

    /// Reads the tag too if it is `None`.
    #[doc(hidden)]
    fn __read_variant<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        tag: Option<Self::Tag>,
        args: Self::Args<'_>,
    ) -> Result<Self>;

    #[doc(hidden)]
    #[inline]
    fn __read_variant_bits<S: Source>(
        reader: &mut Reader<'de, S>,
        endian: Endian,
        tag: Option<Self::Tag>,
        args: Self::Args<'_>,
    ) -> Result<Self> {
        any_bit!(reader, Self::__read_variant(reader, endian, tag, args))
    }
}
