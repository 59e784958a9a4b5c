//! What `#[auto]` names: the variables of a record, and the values that are computed.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Expr, Fields, Ident, ext::IdentExt};

use crate::{
    attr::{self, Attrs, Filling},
    errors::Errors,
    expr::{self, Access, Outline, Scope, Step, Var},
    model::Computed,
    ty::{self, Kind},
};

pub(super) fn outline(
    fields: &Fields,
    all: &[Attrs],
    names: &[String],
    errors: &Errors,
) -> Outline {
    let is_target = |attrs: &Attrs| attrs.has("at") && !attrs.at.iter().any(|at| at.has("view"));
    let targets = (0..all.len()).filter(|&field| is_target(&all[field])).collect();
    let is_bare =
        |attrs: &Attrs| attrs.given.iter().all(|given| matches!(given.0, "auto" | "check"));
    let bare = fields.iter().enumerate().filter(|(index, _)| is_bare(&all[*index]));
    let bare = bare.map(|(index, field)| (index, field.ty.clone())).collect();
    let written_as = |is_it: fn(Kind<'_>) -> bool| {
        let types = fields.iter().map(|field| ty::kind(&field.ty));
        types.enumerate().filter_map(|(index, kind)| is_it(kind).then_some(index)).collect()
    };
    let flags = written_as(|kind| matches!(kind, Kind::Bool));
    let numbers =
        written_as(|kind| matches!(kind, Kind::Bool | Kind::Integer(..) | Kind::Wire { .. }));
    let mut outline = Outline { vars: Vec::new(), targets, flags, numbers, bare };
    for (field, (declared, attrs)) in fields.iter().zip(all).enumerate() {
        let Some(tokens) = attrs.get("auto") else { continue };
        let root = &names[field];
        let is_plain = matches!(
            ty::kind(&declared.ty),
            Kind::Integer(..) | Kind::Wire { .. } | Kind::Bool | Kind::Text { .. }
        );
        let mut places = Vec::new();
        if attrs.auto.is_empty() {
            places.push((Vec::new(), tokens.clone(), is_plain));
        }
        for Filling { place, value, .. } in &attrs.auto {
            let path = path(place, value.is_some(), root, errors);
            places.extend(path.map(|path| (path, place.to_token_stream(), value.is_some())));
        }
        for (mut path, tokens, is_whole) in places {
            if !is_whole && !path.contains(&Step::Items) && is_indexed(root, &path, all) {
                path.push(Step::Items);
            }
            let spell = |step: &Step| match step {
                Step::Member(member) => format!(".{member}"),
                Step::Items => "[..]".to_owned(),
            };
            let name = format!("{root}{}", path.iter().map(spell).collect::<String>());
            let overlaps = |var: &&Var| {
                var.field == field && var.path.iter().zip(&path).all(|(own, step)| own == step)
            };
            if let Some(other) = outline.vars.iter().find(overlaps) {
                errors.at(&tokens, format!("`{}` is filled in already; keep one", other.name));
                continue;
            }
            let is_bytes = !path.is_empty() || ty::is_sequence(&declared.ty);
            let is_pool =
                !is_whole && is_bytes && all.iter().any(|attrs| counts_from(attrs, root, &path));
            if !is_pool
                && path.is_empty()
                && attrs.auto.iter().all(|filling| filling.value.is_none())
            {
                attr::refuse_content(attrs, errors);
            }
            let id = if path.is_empty() { field } else { names.len() + outline.vars.len() };
            outline.vars.push(Var { id, field, path, root: root.clone(), name, tokens, is_pool });
        }
    }
    outline
}

fn path(place: &Expr, is_computed: bool, root: &str, errors: &Errors) -> Option<Vec<Step>> {
    let (start, accesses) = expr::accesses(place);
    let indices: Vec<&Expr> = accesses
        .iter()
        .filter_map(|access| match access {
            Access::Index(index) => Some(*index),
            Access::Member(_) => None,
        })
        .collect();
    let problem = match indices[..] {
        _ if expr::as_ident(start).is_none_or(|name| name.unraw() != root) => format!(
            "`#[auto]` fills in the field that it is on; name `{root}`, or a part of it such as \
                `{root}.len`"
        ),
        [_, _, ..] => "the items of one list can be filled in, but not of a list in that".into(),
        [_] if is_computed => "compute a member of an item in the item's own type".into(),
        [index] if expr::text(index) != ".." => {
            "write `[..]`, for the items that users name".into()
        }
        _ => return Some(accesses.iter().map(Access::step).collect()),
    };
    errors.at(place, problem);
    None
}

/// Whether an offset among the attributes counts from the place.
fn counts_from(attrs: &Attrs, root: &str, path: &[Step]) -> bool {
    let is_it = |from: &Expr| {
        let (start, accesses) = expr::accesses(from);
        expr::as_ident(start).is_some_and(|name| name.unraw() == root)
            && accesses.iter().map(Access::step).eq(path.iter().cloned())
    };
    let mut items = [&attrs.each, &attrs.key, &attrs.value].into_iter().flatten();
    attrs.at.iter().flat_map(|at| &at.from).any(is_it)
        || items.any(|items| counts_from(items, root, path))
}

/// Whether attributes take items of the place, and none takes all of it for a tag.
fn is_indexed(root: &str, path: &[Step], all: &[Attrs]) -> bool {
    fn tags(attrs: &Attrs) -> TokenStream {
        let items = [&attrs.each, &attrs.key, &attrs.value].into_iter().flatten();
        let (own, inner) = (attrs.tag_from.iter(), items.map(|items| tags(items)));
        quote!(#((#own))* #(#inner)*)
    }
    let rests = |tokens: TokenStream| {
        let mut found = Vec::new();
        expr::mentions_of(tokens, root, &mut found);
        found.into_iter().filter_map(|steps| Some(steps.strip_prefix(path)?.first().cloned()))
    };
    let given = all.iter().flat_map(|attrs| &attrs.given).map(|given| &given.1);
    rests(quote!(#(#given)*)).any(|next| next == Some(Step::Items))
        && !rests(all.iter().map(tags).collect()).any(|next| next.is_none())
}

pub(super) fn computed(fields: &Fields, all: &[Attrs], scope: &Scope<'_>) -> Vec<Computed> {
    let scope = Scope { is_computed: true, ..*scope };
    let lower = |ty: &syn::Type, filling: &Filling| {
        let (value, place) = (filling.value.as_ref()?, scope.place(&filling.place)?);
        scope.outline.vars.iter().find(|var| var.id == place.var)?;
        let is_whole = place.var == place.field;
        let (kind, is_optional) = match ty::kind(ty) {
            _ if !is_whole => (Kind::Other, false),
            Kind::Option(inner) => (ty::kind(inner), !ty::mentions(value, &is_variant)),
            kind => (kind, false),
        };
        let is_number = match kind {
            _ if ty::mentions(value, &is_variant) && !is_optional && is_whole => false,
            Kind::Integer(..) | Kind::Wire { .. } => true,
            Kind::Other => expr::is_arithmetic(value) || expr::literal(value).is_some(),
            _ => false,
        };
        Some(Computed {
            place,
            value: if is_number { scope.amount(value).code } else { scope.code(value) },
            is_number,
            is_optional,
            verify: filling.verify.as_ref().map(|condition| scope.condition(condition)),
        })
    };
    let of_field = |(field, attrs): (&syn::Field, &Attrs)| -> Vec<Computed> {
        attrs.auto.iter().filter_map(|filling| lower(&field.ty, filling)).collect()
    };
    fields.iter().zip(all).flat_map(of_field).collect()
}

fn is_variant(word: &Ident) -> bool {
    word == "Some" || word == "None"
}
