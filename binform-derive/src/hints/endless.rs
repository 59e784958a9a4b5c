//! A type that holds itself. The compiler says so, and code that used it would add errors.

use syn::{Data, DeriveInput, Field, Type};

use crate::ty::{self, Kind};

pub fn is_endless(input: &DeriveInput) -> bool {
    // With these, the derive has not taken an `Option` for the standard one.
    let is_opaque = |field: &Field| {
        let names = ["skip", "wire", "with"];
        field.attrs.iter().any(|own| names.iter().any(|name| own.path().is_ident(name)))
    };
    let is_cause = |field: &Field| !is_opaque(field) && holds(&field.ty, input);
    match &input.data {
        _ if input.attrs.iter().any(|own| own.path().is_ident("wire")) => false,
        _ if input.generics.type_params().any(|param| param.ident == input.ident) => false,
        Data::Struct(data) => data.fields.iter().any(is_cause),
        Data::Enum(data) => data.variants.iter().flat_map(|own| &own.fields).any(is_cause),
        Data::Union(_) => false,
    }
}

fn holds(ty: &Type, input: &DeriveInput) -> bool {
    match (ty::kind(ty), ty::bare(ty)) {
        (Kind::Option(inner) | Kind::Array(inner), _) => holds(inner, input),
        (_, Type::Path(syn::TypePath { qself: None, path, .. })) => {
            path.is_ident(&input.ident) || path.is_ident("Self")
        }
        _ => false,
    }
}
