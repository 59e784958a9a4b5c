//! A type that holds itself. The compiler says so, and code that used it would add errors.

use syn::{Data, DeriveInput, Field, Type};

use crate::ty::{self, Kind};

/// Whether it does, which is looked for inside an `Option` only if `in_options`.
pub fn is_endless(input: &DeriveInput, in_options: bool) -> bool {
    // With these, the derive has not taken an `Option` for the standard one.
    let is_opaque = |field: &Field| {
        let names = ["skip", "wire", "with"];
        field.attrs.iter().any(|own| names.iter().any(|name| own.path().is_ident(name)))
    };
    let is_cause = |field: &Field| !is_opaque(field) && holds(&field.ty, input, in_options);
    match &input.data {
        _ if input.attrs.iter().any(|own| own.path().is_ident("wire")) => false,
        _ if input.generics.type_params().any(|param| param.ident == input.ident) => false,
        Data::Struct(data) => data.fields.iter().any(is_cause),
        Data::Enum(data) => data.variants.iter().flat_map(|own| &own.fields).any(is_cause),
        Data::Union(_) => false,
    }
}

fn holds(ty: &Type, input: &DeriveInput, in_options: bool) -> bool {
    match (ty::kind(ty), ty::bare(ty)) {
        (Kind::Option(inner), _) => in_options && holds(inner, input, in_options),
        (Kind::Array(inner), _) => holds(inner, input, in_options),
        (_, Type::Path(syn::TypePath { qself: None, path, .. })) => {
            let is_own = |own: &syn::PathSegment| own.ident == input.ident || own.ident == "Self";
            path.leading_colon.is_none() && path.segments.len() == 1 && is_own(&path.segments[0])
        }
        _ => false,
    }
}
