//! Structs with a type parameter, whose writers cannot read back what they hold.
//!
//! The struct `F1T2Of<T>` goes by the alias `F1T2`, but in other generic structs by its own name.

use crate::{
    dice::chance,
    model::{Declaration, Field, Role, Shape},
};

/// What `T` is in the end.
pub const ARGUMENT: &str = "u16";

/// Now and then gives the fields of a struct one of the type `T`, and says whether it did.
pub fn parameterize(fields: &mut Vec<Field>) -> bool {
    let is_generic = chance(80);
    let shape = Shape::new(ARGUMENT, "d.number() as u16");
    let field = Field { name: "t".into(), shape, role: Role::Stored };
    fields.splice(..0, is_generic.then_some(field));
    is_generic
}

/// The type of a field as its declaration spells it.
pub fn spelled(own: &Declaration, field: &Field) -> String {
    let (ty, lent) = (&field.shape.ty, format!("&{})", field.name));
    let mut attrs = own.variants[0].fields.iter().flat_map(|field| &field.shape.attrs);
    if own.is_generic && field.name == "t" {
        return "T".into();
    } else if !own.is_generic || attrs.any(|attr| attr.contains(&lent)) {
        return ty.clone();
    }
    let bare = ["Option<", "Vec<", "Box<"].iter().fold(&ty[..], |ty, by| ty.trim_start_matches(by));
    let bare = bare.trim_end_matches('>');
    match own.uses.iter().any(|inner| inner.is_generic && inner.name == bare) {
        true => ty.replace(bare, &format!("{bare}Of<T>")),
        false => ty.clone(),
    }
}
