//! State that few values need, and whose code for dropping is long.

use core::{mem::ManuallyDrop, ops::Deref};

/// An `Option` that links the code to drop a `T` only into a program that can make one.
pub(crate) struct Optional<T> {
    value: ManuallyDrop<Option<T>>,
    /// It takes the value, since an address would keep a writer from dissolving.
    #[cfg(feature = "alloc")]
    drop: Option<fn(Option<T>)>,
}

impl<T> Optional<T> {
    pub(crate) const NONE: Self = Self {
        value: ManuallyDrop::new(None),
        #[cfg(feature = "alloc")]
        drop: None,
    };

    #[inline]
    pub(crate) fn get_or_insert_with(&mut self, make: impl FnOnce() -> T) -> &mut T {
        #[cfg(feature = "alloc")]
        {
            self.drop = Some(drop);
        }
        self.value.get_or_insert_with(make)
    }

    #[inline]
    pub(crate) fn as_mut(&mut self) -> Option<&mut T> {
        self.value.as_mut()
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn take(&mut self) -> Option<T> {
        self.value.take()
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        #[cfg(feature = "alloc")]
        if let Some(drop) = self.drop.take() {
            drop(self.value.take());
        }
        #[cfg(not(feature = "alloc"))]
        {
            *self.value = None;
        }
    }
}

#[cfg(feature = "alloc")]
impl<T> Drop for Optional<T> {
    #[inline]
    fn drop(&mut self) {
        self.clear();
    }
}

impl<T> Deref for Optional<T> {
    type Target = Option<T>;

    #[inline]
    fn deref(&self) -> &Option<T> {
        &self.value
    }
}
