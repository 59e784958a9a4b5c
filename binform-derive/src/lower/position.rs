//! The outer layers of a field or item: whether it is there, and where it lies.

use syn::Type;

use super::{ahead, checks, content, endian, escape, magic, offset};
use crate::{
    attr::{Attrs, Filled},
    expr::{self, Scope},
    model::{Condition, Gap, Layer, Node, Presence},
    ty::{self, Kind},
};

/// Layers from the outside in, each with the type of its value.
struct Stack<'a> {
    layers: Vec<(Type, Layer)>,
    /// The type inside them.
    ty: Type,
    scope: &'a Scope<'a>,
}

impl Stack<'_> {
    fn push(&mut self, layer: Layer) {
        self.layers.push((self.ty.clone(), layer));
    }

    /// Adds a layer whose value is an `Option`, for the attribute `name`.
    fn peel(&mut self, layer: Layer, name: &str, attrs: &Attrs) {
        self.push(layer);
        let ty = &self.ty;
        self.ty = match ty::kind(ty) {
            Kind::Option(inner) => inner.clone(),
            Kind::Other => {
                let inner = crate::errors::member(ty, &quote::quote!(Optional), "Inner");
                syn::parse_quote!(#inner)
            }
            _ => {
                let fix = match name {
                    "when" => {
                        "`#[when]` needs an `Option`, or the value to take otherwise: \
                            `#[when(..., default = ...)]`"
                    }
                    "at" => "`null` stands for `None`, so make the field an `Option` or a list",
                    _ => "`#[presence_prefix]` needs an `Option` of its own",
                };
                self.scope.errors.at(attrs.get(name).or(attrs.get("at_prefix")), fix);
                ty.clone()
            }
        };
    }
}

pub(super) fn lower(ty: &Type, attrs: &Attrs, versioned: Option<Layer>, scope: &Scope<'_>) -> Node {
    let when = attrs.when.as_ref();
    let spare_for_null = usize::from(when.is_some_and(|when| when.option.is_none()));
    let null = attrs.at.as_ref().filter(|at| offset::needs_option(at, inside(ty, spare_for_null)));
    // Attributes that need an `Option` get one first. `rest` and `since` take one that is spare.
    let needs = [
        when.is_some_and(|when| when.option.is_none()),
        null.is_some(),
        attrs.presence_prefix.is_some(),
    ];
    let needed = needs.iter().filter(|&&needs| needs).count();
    let spare = option_depth(ty).saturating_sub(needed);
    let trailing = spare > 0 && attrs.has("rest");
    let always = spare > usize::from(trailing)
        && (versioned.is_some() || when.is_some_and(|when| when.option.is_some()));

    let mut stack = Stack { layers: Vec::new(), ty: ty.clone(), scope };
    if let Some(order) = &attrs.endian {
        stack.push(Layer::Endian(endian(order, scope)));
    }
    if let Some(versioned) = versioned {
        stack.push(versioned);
    }
    let condition = |when: &Filled| Condition {
        code: scope.condition(&when.expr),
        flag: scope.flag(&when.expr),
    };
    let ahead = ahead::presence(attrs, scope);
    if let Some((when, default)) = when.and_then(|when| Some((when, when.option.as_ref()?)))
        && ahead.is_none()
    {
        stack
            .push(Layer::When { condition: condition(when), default: scope.value_of(default, ty) });
    }
    // A check sees the field as it is declared, so it stands outside any `Option`.
    let checks = checks(attrs, &Scope { visible: scope.visible + 1, ..*scope });
    let mut checks = (!checks.is_empty()).then_some(Layer::Check(checks));
    if let Some(checks) = checks.take_if(|_| needed > 0 || trailing || always) {
        stack.push(checks);
    }
    if always {
        stack.peel(Layer::Optional(Presence::Always), "since", attrs);
    }
    if let Some(when) = when.filter(|when| when.option.is_none()) {
        let presence = ahead.unwrap_or_else(|| Presence::When(condition(when)));
        stack.peel(Layer::Optional(presence), "when", attrs);
    }
    if trailing {
        content::leave(attrs, scope).into_iter().for_each(|leave| stack.push(leave));
        stack.peel(Layer::Optional(Presence::Trailing), "rest", attrs);
    }
    if let Some(at) = &attrs.at {
        let layer = offset::lower(at, &stack.ty, attrs, scope);
        if layer.is_option() { stack.peel(layer, "at", attrs) } else { stack.push(layer) }
    }
    let attrs = &offset::content(attrs);
    let before = gaps(&attrs.pad_before, &attrs.align_before, ("before", attrs), scope);
    let after = gaps(&attrs.pad_after, &attrs.align_after, ("after", attrs), scope);
    if !before.is_empty() || !after.is_empty() {
        stack.push(Layer::Padding { before, after });
    }
    for value in &attrs.magic {
        stack.push(Layer::Magic(magic(value, scope)));
    }
    if let Some(flag) = &attrs.presence_prefix {
        stack.peel(Layer::Optional(Presence::Prefix(flag.clone())), "presence_prefix", attrs);
    }
    if let Some(checks) = checks {
        stack.push(checks);
    }
    if attrs.first_of("auto checksum").is_some() {
        stack.push(Layer::Hole);
    }
    let content = attrs
        .escape
        .as_ref()
        .and_then(|_| {
            escape::lower(&stack.ty, super::bit_stream::first_number(attrs, scope), attrs, scope)
        })
        .unwrap_or_else(|| content::lower(&stack.ty, attrs, trailing, scope));
    let content = offset::widen_view(content);
    let is_view = attrs.at.as_ref().is_some_and(|at| at.has("view"));
    stack.layers.into_iter().rfold(content, |inner, (ty, layer)| match inner.wrap_as(&ty, layer) {
        target @ Node { layer: Layer::At { .. } | Layer::Pooled(_), .. } if is_view => {
            Node::leaf(&ty, Layer::View(Box::new(target)))
        }
        node => offset::widen_view(node),
    })
}

/// The type inside so many `Option`s.
fn inside(ty: &Type, depth: usize) -> &Type {
    match ty::kind(ty) {
        Kind::Option(inner) if depth > 0 => inside(inner, depth - 1),
        _ => ty,
    }
}

fn option_depth(ty: &Type) -> usize {
    match ty::kind(ty) {
        Kind::Option(inner) => 1 + option_depth(inner),
        _ => 0,
    }
}

/// Padding comes before alignment, so that the field or what follows it is aligned.
fn gaps(
    pad: &Option<Filled>,
    align: &Option<Filled>,
    (side, attrs): (&str, &Attrs),
    scope: &Scope<'_>,
) -> Vec<Gap> {
    let gap = |(given, aligns): (&Option<Filled>, bool)| {
        let Filled { expr, option } = given.as_ref()?;
        if aligns && expr::literal(expr) == Some(0) {
            scope
                .errors
                .at(expr, "nothing is a multiple of 0; for no alignment, remove the attribute");
        }
        Some(Gap {
            amount: scope.amount(expr),
            aligns,
            in_bits: attrs
                .in_bits
                .names
                .contains(&format!("{}_{side}", if aligns { "align" } else { "pad" })),
            fill: option.as_ref().map(|fill| scope.fill(fill)),
        })
    };
    [(pad, false), (align, true)].into_iter().filter_map(gap).collect()
}
