//! Structs with a type parameter, whose writers cannot read back what they hold, and `untagged`
//! enums with one, whose writers must.
//!
//! The struct `F1T2Of<T>` goes by the alias `F1T2`, but in other generic structs by its own name.

use crate::{
    content::list_of,
    dice::{chance, pick},
    model::{Declaration, End, Family, Field, Record, Role, Shape, Variant},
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

/// Starts the first variant of an enum with a `T`, which mostly stands alone.
pub fn parameterize_enum(family: &mut Family, own: &mut Declaration) {
    let mut shape = choose! {
        1 => Shape::new("bool", "d.coin()"),
        1 => Shape::new("Colour", "Colour::draw(d)"),
        1 => Shape::new("(u8, Box<bool>)", "(d.byte(), Box::new(d.coin()))"),
        1 => Shape::new("String", "{ let n = d.len(); d.text(n) }").ending(End::Window),
        3 => {
            let (name, mut record) = (family.type_name(), Record { flat: true, ..Record::new(family) });
            record.fill(1, None);
            let (end, fields) = (record.end(), record.finish());
            let (variants, uses) = (vec![Variant { fields, ..Variant::default() }], record.uses);
            let shape = Shape::new(&name, format!("{name}::draw(d)")).ending(end);
            own.uses.push(family.add(Declaration { name, variants, end, uses, ..Declaration::default() }));
            shape
        },
    };
    own.argument = Some((pick(&["T", "T: PartialEq"]), shape.ty.clone()));
    if shape.end != End::Closed || chance(15) {
        shape = shape.with("size_prefix(u8)");
    }
    if chance(25) {
        shape = list_of(&shape, "d.len()").with("len_prefix(u8)");
    }
    let first = &mut own.variants[0];
    if chance(70) {
        *first = Variant { tags: first.tags.clone(), ..Variant::default() };
    }
    first.fields.insert(0, Field { name: "t".into(), shape, role: Role::Stored });
}

/// The type of a field as its declaration spells it.
pub fn spelled(own: &Declaration, field: &Field) -> String {
    let (ty, lent) = (&field.shape.ty, format!("&{})", field.name));
    let mut attrs = own.variants[0].fields.iter().flat_map(|field| &field.shape.attrs);
    if field.name == "t" {
        return if ty.starts_with("Vec<") { "Vec<T>" } else { "T" }.into();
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
