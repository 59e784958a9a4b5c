//! The values that the writer may have to read back, to see them as a reader will.
//!
//! A nested value can have fields that are filled in or skipped, which only its own derive knows.
//! So every use of one that could tell is watched, and the runtime finds out whether it matters.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Pat, Type, ext::IdentExt};

use crate::{
    expr::{self, Code},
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
    let mut watch = |node: usize, reason, members, suits: bool| {
        let is_readable = reason == Reason::Kept
            || suits && is_readable(container, nodes[node]) && !is_positional(nodes[node]);
        if is_readable || Option::is_some(&members) {
            found.push(Watch { field, node, reason, members, is_readable });
        }
    };
    let is_holder = record.is_holder(field);
    if may_change(&own.node)
        && (own.auto.is_none() || is_holder)
        && own.checksum.is_none()
        && own.bits.is_none()
    {
        let users = users(record, field);
        let mut uses = Uses::default();
        for (code, _) in &users {
            uses.scan(code.source.to_token_stream(), &own.name, &own.node.ty);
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
            // Its cell stays as it is, so its own type must not fill in what is named here.
            let computed = record.computed.iter().filter(|own| own.place.field == field);
            computed.for_each(|computed| {
                uses.scan(record.var(computed.place.var).tokens.clone(), &own.name, &own.node.ty)
            });
            if !uses.members.is_empty() {
                watch(0, Reason::Named, Some(uses.members), false);
            }
        } else if uses.whole || !uses.members.is_empty() {
            watch(0, Reason::Named, uses.finish(), suits);
        }
    }
    for (index, node) in nodes.iter().enumerate() {
        let Some(inner) = node.inner.first() else { continue };
        match &node.layer {
            Layer::List(
                Extent::Until(code)
                | Extent::Terminator(code)
                | Extent::WhileValid(Trial { until: Some(code), .. }),
            ) if may_change(inner) => {
                let suits = !container.borrows(&inner.ty) || is_self_contained(container, code);
                watch(index + 1, Reason::Ends, closure_members(code, &inner.ty), suits);
            }
            Layer::Size { pad: Some(_), .. } if may_end_by_trial(inner) => {
                watch(index + 1, Reason::Padded, None, true);
            }
            Layer::Kept => watch(index + 1, Reason::Kept, None, true),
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
    let is_static = |word: &syn::Ident| word == "static";
    let is_own = |word: &syn::Ident| {
        is_static(word) || container.generics.lifetimes().any(|param| param.lifetime.ident == *word)
    };
    let generics = &container.generics;
    !node.all().iter().any(|node| ty::mentions(&node.ty, &is_static))
        && !container.bounds.iter().any(|bound| ty::mentions(bound, &is_own))
        && !generics.type_params().any(|param| ty::mentions(&param.bounds, &is_own))
        && !ty::mentions(&generics.where_clause, &is_own)
}

/// The members that a closure names of its argument.
fn closure_members(code: &Code, item: &Type) -> Option<Vec<String>> {
    let Expr::Closure(closure) = expr::bare(&code.source) else { return None };
    let argument = match closure.inputs.first()? {
        Pat::Type(typed) => &typed.pat,
        pattern => pattern,
    };
    let Pat::Ident(argument) = argument else { return None };
    let mut uses = Uses::default();
    uses.scan(closure.body.to_token_stream(), &argument.ident.unraw().to_string(), item);
    uses.finish()
}

#[derive(Default)]
struct Uses {
    members: Vec<String>,
    whole: bool,
}

impl Uses {
    /// Looks at tokens, because a syntax visitor would be compiled in every user's first build.
    fn scan(&mut self, tokens: TokenStream, name: &str, ty: &Type) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is = |index: usize, sign: char| matches!(tokens.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == sign);
        for (index, token) in tokens.iter().enumerate() {
            let is_member = is(index.wrapping_sub(1), '.') && !is(index.wrapping_sub(2), '.');
            match token {
                TokenTree::Group(group) => self.scan(group.stream(), name, ty),
                TokenTree::Ident(ident) if ident.unraw() == name && !is_member => {
                    let next =
                        tokens.get(index + 2).filter(|_| is(index + 1, '.') && !is(index + 2, '.'));
                    let is_call = is(index + 3, ':')
                        || matches!(tokens.get(index + 3),
                            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
                    match next.map(|next| next.to_string().trim_start_matches("r#").to_owned()) {
                        Some(member) if !is_call => self.members.push(member),
                        Some(method) if only_counts(&method, ty) => {}
                        _ => self.whole = true,
                    }
                }
                _ => {}
            }
        }
    }

    fn finish(self) -> Option<Vec<String>> {
        (!self.whole).then_some(self.members)
    }
}

/// Whether this method of a standard container is blind to what it holds.
fn only_counts(method: &str, ty: &Type) -> bool {
    matches!(method, "len" | "is_empty" | "is_some" | "is_none")
        && matches!(ty::kind(ty), Kind::List(_) | Kind::Array(_) | Kind::Map(..) | Kind::Option(_))
}
