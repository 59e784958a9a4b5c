//! The macro that declares a format together with its random values.

/// Declares structs and enums with both derives and a [`Model`](crate::model::Model).
///
/// `field: Type = expression` draws the field from the expression, which sees the earlier fields.
/// An enum's last variant must not recurse.
macro_rules! zoo {
    ($(
        $(#[$($attr:tt)*])*
        $keyword:ident $name:ident $(<$($life:lifetime),* $(,)? $($param:ident),*>)?
        { $($body:tt)* }
    )*) => {$(
        declare!($keyword $name [$(#[$($attr)*])*] [$($($life)*)?] [$($($param)*)?] { $($body)* });
    )*};
}

macro_rules! declare {
    (
        struct $name:ident [$($outer:tt)*] [$($life:lifetime)*] [$($param:ident)*]
        { $($(#[$($attr:tt)*])* $field:ident: $ty:ty $(= $draw:expr)?),* $(,)? }
    ) => {
        #[derive(binform::BinRead, binform::BinWrite, Clone, Debug, PartialEq)]
        $($outer)*
        pub struct $name<$($life,)* $($param),*> { $($(#[$($attr)*])* pub $field: $ty),* }

        impl<$($life,)* $($param: Model),*> Model for $name<$($life,)* $($param),*> {
            fn draw() -> Self {
                $(let $field: $ty = draw!($($draw)?);)*
                Self { $($field),* }
            }

            fn print(&self, print: &mut Print) {
                $(print.field(&self.$field, is_filled!($([$($attr)*])*));)*
            }
        }
    };
    (
        enum $name:ident [$($outer:tt)*] [$($life:lifetime)*] [$($param:ident)*]
        { $(
            $(#[$($inner:tt)*])* $variant:ident
            $({ $($(#[$($attr:tt)*])* $field:ident: $ty:ty $(= $draw:expr)?),* $(,)? })?
        ),* $(,)? }
    ) => {
        #[derive(binform::BinRead, binform::BinWrite, Clone, Debug, PartialEq)]
        $($outer)*
        pub enum $name<$($life,)* $($param),*> {
            $($(#[$($inner)*])* $variant $({ $($(#[$($attr)*])* $field: $ty),* })?),*
        }

        impl<$($life,)* $($param: Model),*> Model for $name<$($life,)* $($param),*> {
            fn draw() -> Self {
                variant(&[$(|| {
                    $($(let $field: $ty = draw!($($draw)?);)*)?
                    Self::$variant $({ $($field),* })?
                }),*])
            }

            fn print(&self, print: &mut Print) {
                match self {$(
                    Self::$variant $({ $($field),* })? => {
                        print.bytes(stringify!($variant).as_bytes());
                        $($(print.field($field, is_filled!($([$($attr)*])*));)*)?
                    }
                )*}
            }
        }
    };
}

macro_rules! draw {
    () => {
        Model::draw()
    };
    ($draw:expr) => {
        if breaks_a_rule() { Model::draw() } else { $draw }
    };
}

/// Whether a field with these attributes is read back as something other than what it held.
macro_rules! is_filled {
    () => { false };
    ([auto] $($rest:tt)*) => { true };
    ([checksum $($args:tt)*] $($rest:tt)*) => { true };
    ([skip $($args:tt)*] $($rest:tt)*) => { true };
    ([removed_in $($args:tt)*] $($rest:tt)*) => { true };
    ($other:tt $($rest:tt)*) => { is_filled!($($rest)*) };
}
