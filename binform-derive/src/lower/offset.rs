//! `#[at]` and `#[at_prefix]`.

use quote::{ToTokens, quote};
use syn::{DeriveInput, Expr, Member, RangeLimits, Type, parse_quote};

use crate::{
    attr::{Attrs, ENDS, Offset},
    errors::Errors,
    expr::{self, Amount, Scope},
    model::{Extent, Inline, Layer, Node, Placing, Pointer, Pooled, Presence},
    ty::{self, Kind},
};

/// Options on the left exclude those on the right.
const CONFLICTS: [(&str, &str); 6] = [
    ("view", "share back last align chain count size"),
    ("back", "share last inline chain"),
    ("last", "share inline chain"),
    ("inline", "null from chain"),
    ("chain", "share count size"),
    ("count", "size"),
];

/// What an offset counts from.
enum Base<'a> {
    Origin,
    Field(&'a Expr),
    Pool(&'a Expr),
    End,
}

fn base<'a>(at: &'a Offset, scope: &Scope<'_>) -> Base<'a> {
    let Some(from) = &at.from else { return Base::Origin };
    let everything = Scope { visible: scope.fields.len(), ..*scope };
    match everything.as_field(from) {
        Some(field) if scope.outline.vars.iter().any(|var| var.id == field && var.is_pool) => {
            Base::Pool(from)
        }
        Some(_) => Base::Field(from),
        None if expr::as_ident(from).is_some_and(|word| word == "end") && !scope.knows("end") => {
            Base::End
        }
        None => Base::Pool(from),
    }
}

/// Whether `null` stands for `None`, and not for an empty list.
pub(super) fn needs_option(at: &Offset, ty: &Type) -> bool {
    let mut inner = ty;
    while let Kind::Box(boxed) = ty::kind(inner) {
        inner = boxed;
    }
    at.null.is_some() && (matches!(ty::kind(inner), Kind::Option(_)) || !ty::is_sequence(inner))
}

/// The attributes of the target, with the count or size that is stored beside the offset.
pub(super) fn content(attrs: &Attrs) -> Attrs {
    let mut content = attrs.clone();
    let Some(at) = &attrs.at else { return content };
    let beside: Expr = parse_quote!(__beside);
    for (name, ty) in &at.prefix {
        match *name {
            "count" => content.count = Some(beside.clone()),
            "size" => {
                content.size = Some(crate::attr::Filled { expr: beside.clone(), option: None })
            }
            _ => continue,
        }
        content.given.push((name, ty.to_token_stream()));
    }
    if let Some(chain) = at.get("chain") {
        content.each.get_or_insert_default();
        content.given.extend(["rest", "each"].map(|name| (name, chain.to_token_stream())));
    }
    content
}

pub(super) fn lower(at: &Offset, ty: &Type, attrs: &Attrs, scope: &Scope<'_>) -> Layer {
    let base = base(at, scope);
    refuse(at, &base, ty, attrs, scope);
    // The call is ours, whatever functions the user has.
    let own = Scope { is_computed: true, ..*scope };
    let start_of = |field: &Expr| -> Expr { parse_quote!(stored_offset(#field)) };
    let counted = |offset: &Expr| match base {
        Base::Field(field) if at.prefix.is_empty() => {
            let start = start_of(field);
            own.amount(&match expr::bare(offset) {
                Expr::Binary(_) | Expr::Cast(_) | Expr::If(_) => parse_quote!((#offset) + #start),
                _ => parse_quote!(#offset + #start),
            })
        }
        _ => scope.amount(offset),
    };
    let range = at.expr.as_ref().and_then(searched);
    let (null, is_option) = (at.null.as_ref().map(counted), needs_option(at, ty));
    let inline = at.inline.as_ref().and_then(|len| {
        let (slot, ty) = match (&at.expr, &at.prefix[..]) {
            (Some(offset), _) => {
                let ty =
                    scope.outline.bare.iter().find(|own| Some(own.0) == scope.as_field(offset))?;
                (own.amount(&start_of(offset)), ty.1.clone())
            }
            (None, prefix) => (
                scope.amount(&parse_quote!(__slot)),
                prefix.iter().find(|own| own.0 == "offset")?.1.clone(),
            ),
        };
        Some(Inline { slot, len: scope.amount(len), ty })
    });
    let placing = Placing {
        empty: null.clone().filter(|_| !is_option),
        align: at.align.as_ref().map(|align| scope.amount(align)),
        share: at.has("share"),
        back: at.has("back"),
        last: at.has("last"),
        is_auto_view: at.has("auto"),
        drifts: !at.prefix.is_empty() || at.from.is_some(),
        from_end: matches!(base, Base::End).then(|| range.map(|range| scope.amount(range.1))),
        inline,
    };
    let null = null.filter(|_| is_option);
    let offset = at.expr.as_ref().map(|offset| counted(range.map_or(offset, |range| range.0)));
    match (offset, base) {
        (Some(offset), Base::Pool(pool)) => {
            let is_auto =
                |place: &expr::Place| scope.outline.vars.iter().any(|var| var.id == place.var);
            Layer::Pooled(Box::new(Pooled {
                offset,
                null,
                pool: scope.code(pool),
                grows: scope.place(pool).filter(is_auto),
                placing,
            }))
        }
        (Some(offset), _) => Layer::At { offset, null, placing: Box::new(placing) },
        (None, base) => {
            let base: Option<Amount> = match base {
                Base::Field(field) => Some(own.amount(&start_of(field))),
                _ => None,
            };
            Layer::Pointer(Box::new(Pointer {
                prefix: at.prefix.clone(),
                base,
                null,
                chain: at.chain,
                placing,
            }))
        }
    }
}

/// The ends of a range of offsets.
fn searched(offset: &Expr) -> Option<(&Expr, &Expr)> {
    match expr::bare(offset) {
        Expr::Range(range) if matches!(range.limits, RangeLimits::Closed(_)) => {
            range.start.as_deref().zip(range.end.as_deref())
        }
        _ => None,
    }
}

fn refuse(at: &Offset, base: &Base<'_>, ty: &Type, attrs: &Attrs, scope: &Scope<'_>) {
    let first_of = |names: &str| names.split(' ').find_map(|name| at.get(name));
    let refuse = |tokens: &dyn ToTokens, message: &str| scope.errors.at(quote!(#tokens), message);
    for (option, others) in CONFLICTS {
        if let (true, Some(other)) = (at.has(option), first_of(others)) {
            return refuse(other, &format!("`{other}` cannot stand with `{option}`; keep one"));
        }
    }
    let is_range =
        at.expr.as_ref().is_some_and(|offset| matches!(expr::bare(offset), Expr::Range(_)));
    let is_end = matches!(base, Base::End);
    let is_bare =
        |offset: &Expr| scope.outline.bare.iter().any(|own| Some(own.0) == scope.as_field(offset));
    if is_range && !(is_end && at.expr.as_ref().and_then(searched).is_some()) {
        refuse(&at.expr, "a target is searched for back from the end, as in `#[at(22..=1024, from = end)]`");
    } else if !at.prefix.is_empty() && (is_end || matches!(base, Base::Pool(_)) || at.has("view")) {
        let message = "this needs the offset in a field of its own; declare one, and use `#[at]`";
        refuse(&at.get("view").or(at.get("from")), message);
    } else if let Some(other) = first_of("share back align null").filter(|_| is_end) {
        refuse(other, &format!("`{other}` cannot stand with `from = end`; keep one"));
    } else if let (Base::Pool(_), Some(other)) = (base, first_of("back last")) {
        refuse(other, &format!("`{other}` means nothing in a pool; remove it"));
    } else if matches!(base, Base::Pool(_)) && at.null.is_some() && !needs_option(at, ty) {
        refuse(&at.null, "in a pool `null` stands for `None`, so make the field an `Option`");
    } else if at.chain.is_some() && (at.null.is_none() || !matches!(ty::kind(ty), Kind::List(_))) {
        refuse(&at.get("chain"), "a chain is a `Vec` that ends at a `null` offset, as in `null = 0`");
    } else if let (Some(option), Some((name, tokens))) = (
        first_of("chain count"),
        attrs.first_of(ENDS).or(attrs.first_of("rest")).or(attrs
            .first_of("size size_prefix magic pad_before pad_after align_before align_after transform wire with presence_prefix")
            .filter(|_| at.chain.is_some())),
    ) {
        refuse(tokens, &format!("`#[{name}]` cannot stand with `{option}`; for the items, put it in `#[each(...)]`"));
    } else if let (Some(_), Some((name, tokens))) = (at.get("size"), attrs.first_of("size size_prefix")) {
        refuse(tokens, &format!("`#[{name}]` cannot stand with `size`: each gives the window's size; keep one"));
    } else if let Some((_, ty)) = at.prefix.iter().find(|own| matches!(ty::kind(&own.1), Kind::Wire { fixed: false })) {
        refuse(ty, "its width would move the target; use a type of fixed size");
    } else if at.inline.is_some() && (!at.expr.as_ref().is_none_or(is_bare) || attrs.has("endian")) {
        let message = "the value lies in the bytes of a field, so the offset must be just that: an earlier \
            number with no attribute but `auto` and `check`, in the same byte order";
        refuse(&at.get("inline"), message);
    } else if let Some((name, tokens)) = attrs
        .first_of("len_prefix size_prefix nul_terminated terminator until while_valid rest presence_prefix")
        .filter(|_| at.inline.is_some() && !attrs.has("size") && !at.has("size"))
    {
        refuse(tokens, &format!("with `#[{name}]` an offset could be read as a short value; add `#[size]`, or use `#[count]`"));
    }
}

/// A type's `#[layout]` field, and whether that has `#[rest]`.
pub(super) fn layout(
    input: &DeriveInput,
    attrs: &Attrs,
    errors: &Errors,
) -> Option<(Member, bool)> {
    let all: Vec<&syn::Fields> = match &input.data {
        syn::Data::Struct(data) => vec![&data.fields],
        syn::Data::Enum(data) => data.variants.iter().map(|variant| &variant.fields).collect(),
        syn::Data::Union(_) => Vec::new(),
    };
    let mut found = None;
    for (field, member) in all.into_iter().flat_map(|fields| fields.iter().zip(fields.members())) {
        let named = |name: &str| field.attrs.iter().find(|attr| attr.path().is_ident(name));
        let Some(attr) = named("layout") else { continue };
        if matches!(input.data, syn::Data::Enum(_)) || attrs.is_shared {
            errors.at(
                attr,
                "a layout belongs to a struct that is an origin of its own; move it there",
            );
        } else if found.replace((member, named("rest").is_some())).is_some() {
            errors.at(attr, "a struct has one `#[layout]`; remove this one");
        }
    }
    found
}

/// Turns a bare `#[auto]` on a view, of which nothing is filled in, into an option of its `at`.
pub(super) fn take_auto_of_view(attrs: &mut Attrs) {
    fn mark(attrs: &mut Attrs) -> bool {
        match (&mut attrs.at, &mut attrs.each) {
            (Some(at), _) if at.has("view") => {
                at.options.push(parse_quote!(auto));
                true
            }
            (_, each) => each.as_deref_mut().is_some_and(mark),
        }
    }
    if attrs.has("auto") && attrs.auto.is_empty() && mark(attrs) {
        attrs.given.retain(|given| given.0 != "auto");
    }
}

/// Makes a view of the layers around one that store nothing themselves, so that writing never
/// looks at their expressions either.
pub(super) fn widen_view(mut node: Node) -> Node {
    let stores_nothing = matches!(
        node.layer,
        Layer::Endian(_)
            | Layer::Versioned { .. }
            | Layer::When { .. }
            | Layer::Optional(Presence::When(_) | Presence::Always)
            | Layer::Check(_)
            | Layer::List(Extent::Count(_))
            | Layer::Array
    );
    match node.inner.pop() {
        Some(Node { layer: Layer::View(target), .. }) if stores_nothing => {
            node.inner.push(*target);
            Node::leaf(&node.ty.clone(), Layer::View(Box::new(node)))
        }
        inner => {
            node.inner.extend(inner);
            node
        }
    }
}
