//! Comparing a view with what it reads back as.

use crate::{Endian, Error, ErrorKind, Result, layer::expr::operator::Operands};

/// Fails for a view that `differs`, or of which that is not known. Expressions see one that
/// `is_named`.
#[inline]
pub fn agree_view(differs: Option<bool>, is_named: bool) -> Result<()> {
    let (kind, text) = match (differs, is_named) {
        (Some(false), _) => return Ok(()),
        (Some(true), true) => (
            ErrorKind::Inconsistent,
            "the view differs from the bytes that it looks at, and later fields depend on it",
        ),
        (Some(true), false) => (
            ErrorKind::Inconsistent,
            "the view differs from the bytes that it looks at, and is not written; edit the field \
             that owns them, and reset the view to its default or mark it `#[auto]`",
        ),
        (None, true) => (
            ErrorKind::Unsupported,
            "later fields depend on the view, so it must be compared; give its type `PartialEq`",
        ),
        (None, false) => (
            ErrorKind::Unsupported,
            "the view cannot be compared with the bytes that it looks at; give its type \
             `PartialEq`, or mark it `#[auto]`",
        ),
    };
    Err(Error::of(kind, text))
}

/// Refuses a view that the type's lifetimes keep from being read back.
#[cold]
pub fn pinned_view() -> Result<()> {
    let text = "writing must read the view back to check it; keep `'static` out of its type, and \
                lifetimes out of the bounds";
    Err(Error::of(ErrorKind::Unsupported, text))
}

/// `(&&Operands(read, held)).__differs(..)` resolves to this, else to [`WritableView`], else to
/// [`OtherView`].
pub trait ComparableView {
    fn __is_edited(&self) -> bool;

    #[inline]
    fn __differs(&self, _: Endian, _: bool) -> Option<bool> {
        Some(self.__is_edited())
    }
}

impl<T: PartialEq> ComparableView for &Operands<'_, T, T> {
    #[inline]
    fn __is_edited(&self) -> bool {
        // A value with a NaN in it equals nothing.
        self.0 != self.1 && (T::eq(self.0, self.0) || T::eq(self.1, self.1))
    }
}

/// A type with no `PartialEq`, whose values are equal if they have the same bytes.
pub trait WritableView {
    fn __differs(&self, endian: Endian, is_named: bool) -> Option<bool>;
}

#[cfg(feature = "alloc")]
mod by_bytes {
    use alloc::vec::Vec;

    use super::{Endian, Operands, WritableView};
    use crate::{Writer, base::end::End, traits::sequence::WriteFill};

    impl<T: WriteFill> WritableView for &&Operands<'_, T, T> {
        fn __differs(&self, endian: Endian, is_named: bool) -> Option<bool> {
            // An expression could see a field that the bytes do not tell of.
            let read = bytes(self.0, endian).filter(|_| !is_named)?;
            Some(bytes(self.1, endian) != Some(read))
        }
    }

    fn bytes(value: &impl WriteFill, endian: Endian) -> Option<Vec<u8>> {
        let mut writer = Writer::new();
        writer.top_level(&mut |writer| value.write_fill(writer, endian, End::Rest)).ok()?;
        writer.into_bytes().ok()
    }
}

pub trait DefaultView<T> {
    fn __blank(&self) -> Option<T>;
}

impl<T: Default> DefaultView<T> for &Operands<'_, T, T> {
    #[inline]
    fn __blank(&self) -> Option<T> {
        Some(T::default())
    }
}

pub trait OtherView<T> {
    #[inline]
    fn __is_edited(&self) -> bool {
        false
    }

    #[inline]
    fn __differs(&self, _: Endian, _: bool) -> Option<bool> {
        None
    }

    #[inline]
    fn __blank(&self) -> Option<T> {
        None
    }
}

impl<T, R> OtherView<T> for Operands<'_, T, R> {}
