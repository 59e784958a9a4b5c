//! `#[wire]` on a type.

use syn::{DeriveInput, parse_quote};

use super::{Context, record};
use crate::{
    attr::{self, Attrs, Place},
    model::Record,
};

/// A record with one field, which has the type's attributes and stands for its value.
pub(super) fn lower(input: &DeriveInput, attrs: &Attrs, context: Context<'_>) -> Record {
    let errors = context.scope.errors;
    let passes = |name: &str| matches!(name, "wire" | "endian" | "magic");
    let mut unused = attrs.given.clone();
    unused.retain(|(name, _)| !passes(name) && !matches!(*name, "binform" | "bit_stream"));
    let mut fields = Vec::new();
    match &input.data {
        syn::Data::Struct(data) => fields.extend(&data.fields),
        syn::Data::Enum(data) => data.variants.iter().for_each(|variant| {
            unused.extend(attr::parse(&variant.attrs, Place::Variant, errors).given);
            fields.extend(&variant.fields);
        }),
        syn::Data::Union(data) => fields.extend(&data.fields.named),
    }
    for field in fields {
        unused.extend(attr::parse(&field.attrs, Place::Field, errors).given);
    }
    for (name, tokens) in unused {
        let fix = "remove it, or move it to the wire type";
        errors.at(
            tokens,
            format!(
                "the type is stored as its `#[wire]` type, so `#[{name}]` has no effect; {fix}"
            ),
        );
    }
    let passed = attrs.given.iter().filter(|(name, _)| passes(name)).map(|(_, tokens)| tokens);
    let (ident, (_, arguments, _)) = (&input.ident, input.generics.split_for_impl());
    let fields = syn::Fields::Unnamed(parse_quote!((#(#[#passed])* #ident #arguments)));
    record(None, &Attrs::default(), &fields, false, context)
}
