//! The standard types that pass a method call on to what they hold.

use core::ops::Deref;

/// It has no methods of its own under the names that are checked.
pub trait Pointer: Deref {}

macro_rules! pointers {
    ($($(#[$gate:meta])? [$($generics:tt)*] $ty:ty;)*) => {$(
        $(#[$gate])?
        impl<$($generics)*> Pointer for $ty {}
    )*};
}

pointers! {
    [T: ?Sized] &T;
    [T: ?Sized] &mut T;
    [T: ?Sized] core::cell::Ref<'_, T>;
    [T: ?Sized] core::cell::RefMut<'_, T>;
    [T, F: FnOnce() -> T] core::cell::LazyCell<T, F>;
    #[cfg(feature = "std")] [T, F: FnOnce() -> T] std::sync::LazyLock<T, F>;
    #[cfg(feature = "alloc")] [T] alloc::vec::Vec<T>;
    #[cfg(feature = "alloc")] [] alloc::string::String;
    #[cfg(feature = "alloc")] [T, B] crate::Kept<T, B>;
    #[cfg(feature = "alloc")] [T: ?Sized] alloc::boxed::Box<T>;
    #[cfg(feature = "alloc")] [T: ?Sized] alloc::rc::Rc<T>;
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))] [T: ?Sized] alloc::sync::Arc<T>;
    #[cfg(feature = "alloc")] [T: alloc::borrow::ToOwned + ?Sized] alloc::borrow::Cow<'_, T>;
}
