//! The values that the writer may have to read back, to see them as a reader will.
//!
//! A nested value can have fields that are filled in or skipped, which only its own derive knows.
//! So every use of one that could tell is watched, and the runtime finds out whether it matters.

use quote::ToTokens;
use syn::Type;

use super::uses::Uses;
use crate::{
    expr::Code,
    model::{Container, Extent, Field, Layer, Node, Reason, Record, Trial, Watch},
    ty::{self, Kind},
};

pub fn watches(container: &mut Container) {
    let of_record = |record: &Record| {
        let fields = 0..record.fields.len();
        fields.flat_map(|field| of_field(container, record, field)).collect()
    };
    let all: Vec<Vec<Watch>> = container.records().iter().map(of_record).collect();
    for (record, watches) in container.records_mut().iter_mut().zip(all) {
        record.plan.watches = watches;
    }
}

fn of_field(container: &Container, record: &Record, field: usize) -> Vec<Watch> {
    let (own, mut found) = (&record.fields[field], Vec::new());
    let nodes = own.node.all();
    let mut watch = |node: usize, reason, uses: Uses, suits: bool| {
        let is_readable = match reason {
            Reason::Kept => true,
            Reason::Searched | Reason::Viewed => is_readable(container, nodes[node]),
            _ => suits && is_readable(container, nodes[node]) && !is_positional(nodes[node]),
        };
        let Uses { members, whole, sights, asks_stored_len } = uses;
        let (members, has_views) =
            ((!whole).then_some(members), reason == Reason::Named && is_viewed(record, field));
        if is_readable || !sights.is_empty() {
            let has_views = has_views && is_readable;
            found.push(Watch {
                field,
                node,
                reason,
                members,
                is_readable,
                sights,
                asks_stored_len,
                has_views,
            });
        }
    };
    let whole = || Uses { whole: true, ..Uses::default() };
    let is_holder = record.is_holder(field);
    if may_change(&own.node)
        && (own.auto.is_none() || is_holder)
        && own.checksum.is_none()
        && own.bits.is_none()
    {
        let users = users(record, field);
        let mut uses = Uses::default();
        for (code, user) in &users {
            // In a check on an item, the field's name means the item.
            let check = user.filter(|user| nodes.iter().any(|own| std::ptr::eq(*own, *user)));
            let (ty, known) = (&check.unwrap_or(&own.node).ty, uses.sights.len());
            uses.scan(code.source.to_token_stream(), &own.name, ty);
            if user.is_some_and(|user| is_idle(record, user)) {
                uses.sights.truncate(known);
            }
        }
        uses.whole |= nodes.iter().any(|node| has_compound_keys(&node.ty));
        // A value that borrows from the output does not live as long as the field's type says.
        let takes_any_lifetime = |(code, user): &(&Code, Option<&Node>)| {
            let gives_a_value = user.filter(|user| {
                matches!(
                    user.layer,
                    Layer::Value { args: Some(_), .. } | Layer::Codec(_) | Layer::Skip(_)
                ) || matches!(
                    user.layer,
                    Layer::When { .. } | Layer::Versioned { default: Some(_), .. }
                ) || matches!(user.layer, Layer::List(Extent::Terminator(_)))
            });
            is_self_contained(container, code)
                && !gives_a_value.is_some_and(|user| container.borrows(&user.ty))
        };
        let suits = (!container.borrows(&own.node.ty) || users.iter().all(takes_any_lifetime))
            && record.plan.deferred[field].is_none_or(|after| after == field);
        if is_holder {
            // Its own type must not fill in what is named here.
            let computed = record.computed.iter().filter(|own| own.place.field == field);
            computed.for_each(|computed| {
                uses.scan(record.var(computed.place.var).tokens.clone(), &own.name, &own.node.ty)
            });
            // What is read back goes into the cell, so it must be final and borrow nothing.
            let suits = uses.sights.iter().any(|sight| sight.path.is_empty())
                && record.plan.filled_after(field).is_none()
                && !container.borrows(&own.node.ty);
            watch(0, Reason::Named, uses, suits);
        } else if !uses.is_empty() || is_viewed(record, field) {
            watch(0, Reason::Named, uses, suits);
        }
    }
    for (index, node) in nodes.iter().enumerate() {
        if matches!(node.layer, Layer::View(_)) {
            watch(index, Reason::Viewed, whole(), true);
        }
        let Some(inner) = node.inner.first() else { continue };
        let suits = |code| !container.borrows(&inner.ty) || is_self_contained(container, code);
        match &node.layer {
            Layer::List(
                Extent::Until(code) | Extent::WhileValid(Trial { until: Some(code), .. }),
            ) if may_change(inner) => {
                watch(index + 1, Reason::Ends, Uses::of_predicate(code, &inner.ty), suits(code));
            }
            Layer::List(Extent::Terminator(code)) if may_change(inner) => {
                watch(index + 1, Reason::Ends, Uses::of_terminator(code, &inner.ty), suits(code));
            }
            Layer::Size { pad: Some(_), .. } if may_end_by_trial(inner) => {
                watch(index + 1, Reason::Padded, whole(), true);
            }
            Layer::Kept => watch(index + 1, Reason::Kept, whole(), true),
            Layer::At { placing, .. } if matches!(placing.from_end, Some(Some(_))) => {
                watch(index + 1, Reason::Searched, whole(), true);
            }
            _ => {}
        }
    }
    found
}

/// Whether its expressions ask where it lies, which a reader of its bytes alone cannot tell.
fn is_positional(node: &Node) -> bool {
    node.all().iter().flat_map(|node| node.layer.codes()).any(Code::is_positional)
}

/// The expressions that name a field, each with its layer if it has one.
fn users(record: &Record, field: usize) -> Vec<(&Code, Option<&Node>)> {
    let nodes = record.fields[field..].iter().flat_map(Field::nodes);
    let nodes = nodes.filter(|node| !matches!(node.layer, Layer::View(_)));
    let layers =
        nodes.flat_map(|node| node.layer.codes().into_iter().map(move |code| (code, Some(node))));
    let all = layers.chain(record.own_codes().map(|code| (code, None)));
    all.filter(|(code, _)| code.fields.contains(&field)).collect()
}

/// Whether a later view names the field.
fn is_viewed(record: &Record, field: usize) -> bool {
    let mut nodes = record.fields[field + 1..].iter().flat_map(Field::nodes);
    nodes.any(|node| matches!(node.layer, Layer::View(_)) && node.layer.names(field))
}

/// Whether it gives the value of a skipped field on which nothing depends.
fn is_idle(record: &Record, node: &Node) -> bool {
    let is_it = |(index, field): (usize, &Field)| {
        std::ptr::eq(&field.node, node) && field.auto.is_none() && !record.names(index)
    };
    matches!(node.layer, Layer::Skip(_)) && record.fields.iter().enumerate().any(is_it)
}

/// Whether it stores a type of the user's own. A codec is trusted to give back what it got.
fn may_change(node: &Node) -> bool {
    let nodes = node.all();
    let is_derived = |node: &&Node| {
        matches!(
            node.layer,
            Layer::Value { .. } | Layer::Fill(_) | Layer::Sequence { encoding: None, .. }
        ) && !ty::is_builtin(&node.ty)
    };
    nodes.iter().any(is_derived)
}

fn may_end_by_trial(node: &Node) -> bool {
    let nodes = node.all();
    may_change(node)
        || nodes.iter().any(|node| matches!(node.layer, Layer::List(Extent::WhileValid(_))))
            && !nodes.iter().any(|node| matches!(node.layer, Layer::Codec(_)))
}

fn has_compound_keys(ty: &Type) -> bool {
    match ty::kind(ty) {
        Kind::Map(key, value) => !ty::is_builtin(key) || has_compound_keys(value),
        Kind::List(inner) | Kind::Array(inner) | Kind::Box(inner) => has_compound_keys(inner),
        _ => ty::set_item(ty).is_some_and(|item| !ty::is_builtin(item)),
    }
}

/// Whether nothing in an expression can pin a lifetime.
fn is_self_contained(container: &Container, code: &Code) -> bool {
    let is_outside = |word: &syn::Ident| {
        word == "Self"
            || container.params.iter().any(|(name, ty)| name == word && ty::has_lifetime(ty))
    };
    !ty::has_lifetime(&code.source) && !ty::mentions(&code.source, &is_outside)
}

/// Whether its reader takes input of any lifetime, as far as bounds tell.
fn is_readable(container: &Container, node: &Node) -> bool {
    let is_static = |node: &&Node| ty::mentions(&node.ty, &|word| word == "static");
    has_free_input(container) && !node.all_read().iter().any(is_static)
}

/// Whether no bound of the type names a lifetime that its input may have to match.
pub fn has_free_input(container: &Container) -> bool {
    let generics = &container.generics;
    let is_own = |word: &syn::Ident| {
        word == "static" || generics.lifetimes().any(|param| param.lifetime.ident == *word)
    };
    !container.bounds.iter().any(|bound| ty::mentions(bound, &is_own))
        && !generics.type_params().any(|param| ty::mentions(&param.bounds, &is_own))
        && !ty::mentions(&generics.where_clause, &is_own)
}
