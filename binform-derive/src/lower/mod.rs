//! From attributes to the model: types and variants here, and a field's layers in the submodules.

mod ahead;
mod auto;
mod bit_stream;
mod checksum;
mod content;
mod converted;
mod escape;
mod field;
mod offset;
mod position;
mod stand_in;
mod tags;

use syn::{DeriveInput, Expr, Fields, Ident, Lit, ext::IdentExt};

use crate::{
    attr::{self, Attrs, Place},
    errors::Errors,
    expr::{self, Code, Scope},
    hints,
    model::{Check, Container, Data, Enum, Plan, Record, Version},
    plan, ty,
};

/// What the fields of a type share.
#[derive(Clone, Copy)]
struct Context<'a> {
    /// With no fields in it.
    scope: Scope<'a>,
    /// The type's `#[bit_order]`.
    msb: bool,
    in_bit_stream: bool,
    /// The `current` of the type's `#[version]`, if it is a literal.
    current: Option<i128>,
}

pub fn container(input: &DeriveInput, errors: &Errors) -> Container {
    let place = if matches!(input.data, syn::Data::Enum(_)) { Place::Enum } else { Place::Struct };
    let attrs = attr::parse(&input.attrs, place, errors);
    let params: Vec<_> = attrs.params.iter().map(|(name, _)| name.unraw().to_string()).collect();
    let outline = expr::Outline::default();
    let is_plain = |ty| {
        matches!(ty::kind(ty), ty::Kind::Integer(..) | ty::Kind::PointerSized | ty::Kind::Bool)
    };
    let opaque = params.iter().zip(&attrs.params).filter(|(_, (_, ty))| !is_plain(ty));
    let opaque: Vec<_> = opaque.map(|(name, _)| name.clone()).collect();
    let scope = Scope { params: &params, opaque: &opaque, ..Scope::empty(errors, &outline) };
    let version = attrs.version.as_ref().map(|version| lower_version(version, &scope));
    let context = Context {
        scope: Scope { versioned: version.is_some(), ..scope },
        msb: attrs.bit_order.unwrap_or(true),
        in_bit_stream: attrs.has("bit_stream"),
        current: attrs.version.as_ref().and_then(|version| expr::literal(&version.current)),
    };
    let mut finder = stand_in::Finder::new(&input.generics);
    let data = match &input.data {
        _ if attrs.has("wire") => Data::Struct(converted::lower(input, &attrs, context)),
        syn::Data::Struct(data) => Data::Struct(record(None, &attrs, &data.fields, false, context)),
        syn::Data::Enum(data) => Data::Enum(lower_enum(input, data, &attrs, context, &mut finder)),
        syn::Data::Union(data) => {
            errors.at(data.union_token, "a union does not know which field it holds; use an enum");
            Data::Struct(record(None, &attrs, &Fields::Unit, false, context))
        }
    };
    if let (Some(version), true) =
        (attrs.get("version"), params.iter().any(|name| name == "version"))
    {
        errors.at(
            version,
            "`version` is already a parameter; keep the parameter or the stored version",
        );
    }
    let layout = offset::layout(input, &attrs, errors);
    let mut container = Container {
        ident: input.ident.clone(),
        generics: input.generics.clone(),
        origin: attrs.has("origin") || layout.is_some(),
        is_shared: attrs.is_shared,
        layout,
        is_converted: attrs.has("wire"),
        packed: input.attrs.iter().any(|attr| {
            attr.path().is_ident("repr") && crate::ty::mentions(attr, &|word| word == "packed")
        }),
        bit_stream: None,
        krate: attrs.krate.clone(),
        bounds: attrs.bound.clone(),
        params: attrs.params.clone(),
        version,
        stand_ins: Vec::new(),
        data,
    };
    bit_stream::container(&mut container, input, &attrs, errors);
    hints::generic_lists(input, &container, errors);
    stand_in::find(&mut container, finder);
    plan::watches(&mut container);
    container
}

fn lower_version(version: &attr::Version, scope: &Scope<'_>) -> Version {
    if let (Some(min), Some(current)) =
        (expr::literal(&version.min), expr::literal(&version.current))
        && min > current
    {
        scope.errors.at(
            &version.min,
            "`min` is the oldest version that is read, so it cannot exceed `current`",
        );
    }
    if expr::literal(&version.current).is_some_and(|own| !ty::range(&version.ty).contains(&own)) {
        let ty = ty::display(&version.ty);
        scope.errors.at(&version.current, format!("this version does not fit in {ty}; widen that"));
    }
    Version {
        ty: version.ty.clone(),
        min: scope.amount(&version.min),
        current: scope.amount(&version.current),
    }
}

fn lower_enum(
    input: &DeriveInput,
    data: &syn::DataEnum,
    attrs: &Attrs,
    context: Context<'_>,
    finder: &mut stand_in::Finder,
) -> Enum {
    let errors = context.scope.errors;
    let variant_attrs: Vec<_> = data
        .variants
        .iter()
        .map(|variant| attr::parse(&variant.attrs, Place::Variant, errors))
        .collect();
    let tags = tags::lower(input, data, attrs, &variant_attrs, &context.scope, finder);
    let variants =
        data.variants.iter().zip(&variant_attrs).enumerate().map(|(index, (variant, attrs))| {
            let tag = tags.as_ref().and_then(|tags| tags.variants.get(index));
            let holds_tag = tag.is_some_and(|tag| !matches!(tag, crate::model::Tag::One { .. }));
            let context = Context { msb: attrs.bit_order.unwrap_or(context.msb), ..context };
            let record = record(Some(&variant.ident), attrs, &variant.fields, holds_tag, context);
            Record { number: index, ..record }
        });
    Enum {
        header: record(None, attrs, &Fields::Unit, false, context),
        variants: variants.collect(),
        tags,
    }
}

fn record(
    variant: Option<&Ident>,
    attrs: &Attrs,
    fields: &Fields,
    holds_tag: bool,
    context: Context<'_>,
) -> Record {
    let errors = context.scope.errors;
    let before = errors.count();
    let name = |(index, field): (usize, &syn::Field)| match &field.ident {
        Some(ident) => ident.unraw().to_string(),
        None => format!("_{index}"),
    };
    let names: Vec<_> = fields.iter().enumerate().map(name).collect();
    let mut all: Vec<_> =
        fields.iter().map(|field| attr::parse(&field.attrs, Place::Field, errors)).collect();
    all.iter_mut().for_each(offset::take_auto_of_view);
    hints::record(attrs, fields, &mut all, &names, errors);
    let outline = &auto::outline(fields, &all, &names, errors);
    let scope = Scope { fields: &names, visible: names.len(), outline, ..context.scope };
    if let Some(clash) =
        fields.iter().filter_map(|field| field.ident.as_ref()).find(|name| *name == "version")
        && scope.versioned
    {
        errors.at(
            clash,
            "`#[version]` stores the version itself and names it `version`; remove \
            or rename this field",
        );
    }
    // These come before the version is read.
    let unversioned = Scope { versioned: scope.versioned && variant.is_some(), ..scope };
    let endian = attrs.endian.as_ref().map(|order| {
        let code = endian(order, &unversioned);
        let after = code.fields.iter().max().map_or(0, |last| last + 1);
        (code, after)
    });
    let start = Scope { visible: 0, ..unversioned };
    let mut record = Record {
        number: 0,
        variant: variant.cloned(),
        endian,
        in_bit_stream: context.in_bit_stream,
        bit_order: None,
        magic: attrs.magic.iter().map(|value| magic(value, &start)).collect(),
        checks: checks(attrs, &scope),
        fields: field::lower_all(variant, fields, &all, holds_tag, Context { scope, ..context }),
        vars: outline.vars.clone(),
        computed: auto::computed(fields, &all, &scope),
        plan: Plan::default(),
    };
    // A field that could not be lowered would give false alarms about its neighbours.
    let sound = errors.count() == before;
    record.plan = plan::plan(&mut record, errors, sound);
    if context.in_bit_stream {
        record.bit_order = bit_stream::record(&mut record, attrs, &scope);
    } else {
        bit_stream::outside_a_stream(attrs, Place::Struct, &scope);
    }
    record
}

fn endian(order: &Expr, scope: &Scope<'_>) -> Code {
    let variant = match expr::as_ident(order).map(Ident::to_string).as_deref() {
        Some("big") => quote::quote!(Big),
        Some("little") => quote::quote!(Little),
        Some("native") => quote::quote!(NATIVE),
        name => {
            return hints::order(converted(
                order,
                name,
                "Endian",
                "`big`, `little`, `native`",
                scope,
            ));
        }
    };
    Code {
        tokens: quote::quote!(__rt::Endian::#variant),
        fields: Vec::new(),
        source: order.clone(),
    }
}

/// An expression that is no keyword, as a value of the runtime's type `target`.
fn converted(
    value: &Expr,
    name: Option<&str>,
    target: &str,
    keywords: &str,
    scope: &Scope<'_>,
) -> Code {
    let known = |name: &str| scope.knows(name) || scope.fields.iter().any(|field| field == name);
    if let Some(name) = name.filter(|name| name.starts_with(char::is_lowercase) && !known(name)) {
        let message = format!(
            "`{name}` is not a field, nor one of {keywords}; or give an `{target}` expression"
        );
        scope.errors.at(value, message);
    }
    let target = Ident::new(target, expr::located(value));
    scope.code(value).through(|span| quote::quote_spanned!(span=> convert::<__rt::#target, _>))
}

fn magic(value: &Expr, scope: &Scope<'_>) -> Code {
    if let Some(Lit::Int(number)) = expr::as_lit(value)
        && number.suffix().is_empty()
    {
        scope.errors.at(
            value,
            format!("a magic number needs a type to give its width, as in `{number}_u16`"),
        );
    }
    scope.code(value)
}

fn checks(attrs: &Attrs, scope: &Scope<'_>) -> Vec<Check> {
    let check = |(condition, message): &(Expr, Option<syn::LitStr>)| {
        let condition = scope.condition(condition);
        let message = match message {
            Some(message) => message.value(),
            None => format!("the check `{}` failed", condition.text()),
        };
        Check { condition, message }
    };
    attrs.check.iter().map(check).collect()
}
