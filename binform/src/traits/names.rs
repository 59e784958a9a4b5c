//! How `#[args(name = value)]` becomes the tuple that a type with `#[params]` takes.
//!
//! Each derive declares a struct of the names, and so needs a trait of its own. The traits stand
//! apart from the reading and writing ones because a `where` clause on those would hide the struct.

macro_rules! names {
    ($($name:ident $alias:ident)*) => {$(
        #[diagnostic::on_unimplemented(
            message = "`{Self}` takes no arguments",
            label = "has no `#[params]`, or lacks the derive",
            note = "declare them on the type, as in `#[params(version: u8)]`, or remove `#[args]`",
            note = "attributes do not see through a type alias; if this is one, write the type out"
        )]
        pub trait $name {
            type Named<'a>;
            type Tuple<'a>;

            fn order(named: Self::Named<'_>) -> Self::Tuple<'_>;
        }

        /// A struct literal cannot name an associated type, but it can name an alias of one.
        pub type $alias<'a, T> = <T as $name>::Named<'a>;
    )*};
}

names!(ReadNames ReadArgs WriteNames WriteArgs);
