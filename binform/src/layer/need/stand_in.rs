//! What the derive's aliases of a user's types ask of them.

use crate::{
    Integer,
    traits::sequence::{Items, Sealed},
};

/// `T` itself, unless the constant fails to compile. Then the compiler says no more of the type.
pub type StandIn<T, const OK: bool> = <T as Same<OK>>::Type;

pub trait Same<const OK: bool> {
    type Type: ?Sized;
}

impl<T: ?Sized> Same<true> for T {
    type Type = T;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list",
    label = "make the field a list, as in `Vec<{Self}>`, or remove the attribute that wants one",
    note = "`#[each]`, `#[until]`, `#[terminator]` and `#[while_valid]` take `Vec<T>`, `Box<[T]>`, \
        slices and the lists of `binform::collection`",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait List {
    const OK: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Items + ?Sized> List for T {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an array, nor a list that says where it ends",
    label = "for a list add `#[count(n)]` or `#[rest]`; for one value, take the attributes out of `#[each]`"
)]
pub trait Array {
    const OK: () = ();
}

#[diagnostic::do_not_recommend]
impl<T, const N: usize> Array for [T; N] {}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot order its keys",
    label = "give their type `#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]`",
    note = "maps and sets are written in the order of their keys"
)]
pub trait Keyed {
    const OK: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Sealed + ?Sized> Keyed for T {}

#[diagnostic::on_unimplemented(
    message = "the tags are numbers, but `{Self}` is not an integer",
    label = "make this an integer such as `u8`, or write each tag as a `{Self}`, as in `#[tag({Self}::First)]`",
    note = "or implement `binform::Integer` for it"
)]
pub trait Numbered {
    const OK: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: Integer> Numbered for T {}

pub fn is_tag<Tag, T: TagOf<Tag>>(_: &T) {}

#[diagnostic::on_unimplemented(
    message = "this tag is a `{Self}`, but the `#[tag_type]` is `{Tag}`",
    label = "give a `{Tag}` here, or change the `#[tag_type]`"
)]
pub trait TagOf<Tag> {}

#[diagnostic::do_not_recommend]
impl<T> TagOf<T> for T {}

/// A pattern sees through a reference.
#[diagnostic::do_not_recommend]
impl<T> TagOf<&T> for T {}
