//! Values that remember their bytes.

use alloc::vec::Vec;
use core::{
    cmp::Ordering,
    fmt,
    hash::{Hash, Hasher},
    ops::{Deref, DerefMut},
};

use crate::Integer;

/// A `T` that is written as the bytes it was read from, until it is changed.
///
/// It serves where reading loses something: a compressor's choices, an over-long number, the
/// contents of padding, a wrong checksum. It takes the attributes that the `T` would take.
///
/// ```
/// use binform::{BinRead, BinWrite, Kept};
///
/// #[derive(BinRead, BinWrite)]
/// struct Name(#[size(4)] #[nul_terminated] Kept<String>);
///
/// let mut name = Name::from_bytes(b"a\0??")?;
/// assert_eq!(name.to_bytes()?, b"a\0??");
/// name.0.push('b');
/// assert_eq!(name.to_bytes()?, b"ab\0\0");
/// # Ok::<(), binform::Error>(())
/// ```
///
/// Any mutable access forgets the bytes. And before they are written, they are read once more, with
/// the byte order, arguments, keys and alignment of their new place. Unless that gives an equal
/// value, with the same `prefix` for its checksums, the value is encoded anew. So `T` needs
/// `PartialEq`, and the type that has the field needs both derives. A value whose `#[at]` targets
/// lie outside it is always encoded anew: make it an `#[origin]`.
///
/// `B` holds the bytes. `Kept<T, Cow<'a, [u8]>>` borrows them from a slice.
#[derive(Clone)]
pub struct Kept<T, B = Vec<u8>> {
    value: T,
    /// With the reader's `prefixes` for them.
    pub(crate) source: Option<(B, u32)>,
    /// It is the writer's own copy, in which filling in a number may well change nothing.
    pub(crate) is_pinned: bool,
}

impl<T, B> Kept<T, B> {
    /// A value that has no bytes yet.
    pub const fn new(value: T) -> Self {
        Self { value, source: None, is_pinned: false }
    }

    #[inline]
    pub(crate) fn read_as(value: T, bytes: B, prefixes: u32) -> Self {
        Self { value, source: Some((bytes, prefixes)), is_pinned: false }
    }

    /// The value alone. Like `bytes`, it is no method, so that it hides none of the `T`'s.
    pub fn into_inner(this: Self) -> T {
        this.value
    }

    /// The bytes that the value was read from, unless it has been changed.
    pub fn bytes(this: &Self) -> Option<&[u8]>
    where
        B: AsRef<[u8]>,
    {
        this.source.as_ref().map(|(bytes, _)| bytes.as_ref())
    }
}

impl<T, B> From<T> for Kept<T, B> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: Default, B> Default for Kept<T, B> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T, B> Deref for Kept<T, B> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T, B> DerefMut for Kept<T, B> {
    /// Forgets the bytes, so that the value is encoded anew.
    fn deref_mut(&mut self) -> &mut T {
        self.source.take_if(|_| !self.is_pinned);
        &mut self.value
    }
}

impl<T: PartialEq, B> PartialEq for Kept<T, B> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T: Eq, B> Eq for Kept<T, B> {}

impl<T: PartialOrd, B> PartialOrd for Kept<T, B> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl<T: Ord, B> Ord for Kept<T, B> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<T: Hash, B> Hash for Kept<T, B> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<T: fmt::Debug, B> fmt::Debug for Kept<T, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}

impl<T: Integer, B> Integer for Kept<T, B> {
    const HOLDS_SPELLING: bool = true;

    fn to_i128(&self) -> Option<i128> {
        self.value.to_i128()
    }

    fn from_i128(value: i128) -> Option<Self> {
        T::from_i128(value).map(Self::new)
    }
}
