//! What a field needs of its type, asked so that a type which lacks it gives one error.
//!
//! Each derive checks its own direction, and the compiler folds only errors that are alike to the
//! letter. So generated code first names one of the traits here, which serve both directions. The
//! compiler then keeps quiet about the same lack at the same place.

mod operand;
mod stand_in;
mod value;

pub use self::{operand::*, stand_in::*, value::*};
use crate::{
    BinRead, BinReadWith, BinWrite, BinWriteWith, ReadSequence, ReadVariant, WriteSequence,
    WriteVariant,
    layer::{
        bits::{FromBits, ToBits},
        expr::names::{ReadNames, WriteNames},
    },
    traits::sequence::{ReadFill, WriteFill},
};

/// `Part` is the type itself, or the one type of the user's in a standard container.
#[diagnostic::on_unimplemented(
    message = "`{Part}` needs a derive or an attribute to be stored here",
    label = "give `{Part}` the same derives as this type, or add `#[args(...)]` if it has `#[params]`",
    note = "a string or list needs `#[len_prefix(T)]`, `#[count(n)]`, `#[size_prefix(T)]`, \
        `#[size(n)]`, `#[nul_terminated]`, `#[terminator(v)]`, `#[until(f)]` or `#[rest]`",
    note = "for a foreign type, add `#[wire(T)]` or `#[with(codec)]`"
)]
pub trait Stored<Way, Part: ?Sized = Self> {
    const OK: () = ();
}

/// For a type with type arguments, in any of which the fault may lie.
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs a derive or an attribute to be stored here",
    label = "give it and its type arguments the same derives as this type",
    note = "for a foreign type, add `#[wire(T)]` or `#[with(codec)]`"
)]
pub trait StoredWhole<Way> {
    const OK: () = ();
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a string or list that can be stored here",
    label = "to bound another type, use `#[size]` or `#[size_prefix]`",
    note = "the items of a list need the same derives as this type, and only `&[u8]` and `&str` \
        can be borrowed",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait Listed<Way> {
    const OK: () = ();
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a bit field",
    label = "give it the same derives as this type, or convert it with `#[wire(u8)]`",
    note = "`#[bits]` takes integers, `bool`, field-less enums, and types with `#[bit_stream]`"
)]
pub trait InBits<Way> {
    const OK: () = ();
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` has no tag to store elsewhere",
    label = "not an enum with a `#[tag_type]` and the same derives as this type",
    note = "add those to the enum, or remove `#[tag_from]`"
)]
pub trait Tagged<Way> {
    const OK: () = ();
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` takes no arguments",
    label = "has no `#[params]`, or lacks a derive that this type has",
    note = "declare them on the type, as in `#[params(version: u8)]`, or remove `#[args]`",
    note = "attributes do not see through a type alias; if this is one, write the type out"
)]
pub trait Parametric<Way> {
    const OK: () = ();
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be borrowed from the input",
    label = "remove the `&`, so that the field holds the value",
    note = "only bytes and text can be borrowed, as `&[u8]` and `&str`"
)]
pub trait Borrowed<Way> {
    const OK: () = ();
}

#[diagnostic::on_unimplemented(
    message = "a `{Self}` has no encoding of its own",
    label = "add `#[wire(u8)]` for Latin-1, or `#[wire(u32)]` for any character"
)]
pub trait Character<Way> {
    const OK: () = ();
}

#[diagnostic::on_unimplemented(
    message = "the first field of this variant holds its tag, which `{Self}` cannot",
    label = "put a `{Tag}` before this one",
    note = "or have it convert to and from `{Tag}`, with `TryFrom` and `Clone`"
)]
pub trait HoldsTag<Way, Tag> {
    const OK: () = ();
}

#[diagnostic::do_not_recommend]
impl<T: TryFrom<Tag>, Tag> HoldsTag<Way<ReadsValue>, Tag> for T {}

#[diagnostic::do_not_recommend]
impl<T: Clone, Tag: TryFrom<T>> HoldsTag<Way<WritesValue>, Tag> for T {}

/// A call to `assert!` would tell the derives apart.
#[track_caller]
pub const fn ensure(holds: bool, message: &str) {
    assert!(holds, "{}", message);
}

/// Leads to a type that has no name of its own.
pub trait Sign {
    type Way;
}

/// An error prints the `Way`, so all of them have the same name, each in a scope of its own.
macro_rules! ways {
    ($($sign:ident: $need:ident$(<$part:ident>)? if $subject:ident: $bound:path;)*) => {$(
        pub struct $sign;

        const _: () = {
            pub struct Way;

            impl Sign for $sign {
                type Way = Way;
            }

            #[diagnostic::do_not_recommend]
            impl<'de, T: ?Sized, $($part: ?Sized)?> $need<Way, $($part)?> for T
            where
                $subject: $bound,
            {
            }
        };
    )*};
}

ways! {
    ReadsValue: Stored<P> if P: BinRead<'de>;
    WritesValue: Stored<P> if P: BinWrite;
    ReadsFill: Stored<P> if T: ReadFill<'de>;
    WritesFill: Stored<P> if T: WriteFill;
    ReadsWhole: StoredWhole if T: BinRead<'de>;
    WritesWhole: StoredWhole if T: BinWrite;
    ReadsList: Listed if T: ReadSequence<'de>;
    WritesList: Listed if T: WriteSequence;
    ReadsBits: InBits if T: FromBits;
    WritesBits: InBits if T: ToBits;
    ReadsVariant: Tagged if T: ReadVariant<'de>;
    WritesVariant: Tagged if T: WriteVariant;
    ReadsWith: Parametric if T: BinReadWith<'de>;
    WritesWith: Parametric if T: BinWriteWith;
    ReadsNamed: Parametric if T: ReadNames;
    WritesNamed: Parametric if T: WriteNames;
}

#[diagnostic::do_not_recommend]
impl<'de, T: BinRead<'de>> Borrowed<Way<ReadsValue>> for T {}

#[diagnostic::do_not_recommend]
impl<'de, T: BinRead<'de>> Character<Way<ReadsValue>> for T {}

#[diagnostic::do_not_recommend]
impl<T: BinWrite> Character<Way<WritesValue>> for T {}

pub type Way<S> = <S as Sign>::Way;
