//! Types that lack an attribute they need, or have one that means nothing for them.

use syn::{Expr, Type};

use super::Item;
use crate::{
    attr::{Attrs, ENDS},
    expr::{self, Scope},
    model::{Layer, Node},
    ty::{self, Kind},
};

impl Item<'_> {
    /// Says whether it found one.
    pub(super) fn refuse_misplaced(&self, kind: &Kind<'_>, bounded: bool) -> bool {
        let (attrs, scope) = (self.attrs, self.scope);
        let Some((name, tokens)) = self.misplaced(kind, bounded) else { return false };
        let (what, fix) = match (name, kind) {
            ("key" | "value", _) => {
                ("the entries of a map", "write it inside the map's `#[each(...)]`")
            }
            ("args" | "tag_from", _) => {
                ("derived types", "this type takes neither arguments nor a tag, so remove it")
            }
            (_, _) if attrs.wire.is_some() && ENDS.contains(name) => (
                "strings and lists, which the wire type is not",
                "to convert the items of a list, write `#[each(wire(T))]`",
            ),
            ("encoding", _) => ("text", "use `String`, `&str` or `Cow<str>`"),
            (_, Kind::Text { .. } | Kind::CString) => {
                ("lists", "text ends with `#[nul_terminated]`, `#[terminator]` or a length")
            }
            (_, Kind::Map(..)) => {
                ("strings and lists", "a map ends with a count, a window or `#[rest]`")
            }
            (_, Kind::Array(_)) => (
                "strings and lists",
                "an array's length is in its type, so use a `Vec` or remove this",
            ),
            ("rest", _) => {
                ("strings, lists and `Option`s", "make the field one of those, or remove this")
            }
            _ => ("strings and lists", "to bound another type, use `#[size]` or `#[size_prefix]`"),
        };
        scope.errors.at(tokens, format!("`#[{name}]` is for {what}; {fix}"));
        true
    }

    /// An attribute that has no meaning for a type of this kind.
    fn misplaced(
        &self,
        kind: &Kind<'_>,
        bounded: bool,
    ) -> Option<(&'static str, &proc_macro2::TokenStream)> {
        let rest = || self.attrs.first_of("rest").filter(|_| !bounded);
        let is_builtin = |kind: &Kind<'_>| {
            matches!(
                kind,
                Kind::Integer(..)
                    | Kind::Float(_)
                    | Kind::Bool
                    | Kind::Text { .. }
                    | Kind::CString
                    | Kind::Wire { .. }
            )
        };
        let takes_nothing = match kind {
            Kind::List(item) | Kind::Array(item) => {
                self.attrs.each.is_none() && is_builtin(&ty::kind(item))
            }
            kind => is_builtin(kind),
        };
        let passed = self.attrs.first_of("args tag_from").filter(|_| takes_nothing);
        self.attrs.first_of("key value").or(passed).or_else(|| match kind {
            Kind::Text { .. } => self.attrs.first_of("each until while_valid"),
            Kind::CString => self.attrs.first_of("each until while_valid encoding"),
            Kind::List(item) | Kind::Array(item)
                if ty::plain_len(item).is_some() && self.attrs.has("encoding") =>
            {
                self.attrs.first_of("encoding")
            }
            Kind::Map(..) => self.attrs.first_of("nul_terminated terminator until"),
            Kind::Array(_) => self.attrs.first_of(ENDS).or_else(rest),
            Kind::List(_) | Kind::Other | Kind::Option(_) | Kind::Box(_) => None,
            _ => self.attrs.first_of(ENDS).or(self.attrs.first_of("each encoding")).or_else(rest),
        })
    }

    /// Says what a type that cannot stand without attributes needs.
    pub(super) fn refuse(&self, ty: &Type) -> Node {
        if !self.attrs.broken {
            self.scope.errors.at(ty, needs(ty).unwrap_or(NEEDS_AN_END));
        }
        Node::leaf(ty, Layer::Skip(None))
    }

    /// Refuses what has no encoding of its own in a type whose parts have no attributes.
    pub(super) fn check_parts(&self, ty: &Type) {
        let (parts, fix) = match ty::kind(ty) {
            Kind::PointerSized => return drop(self.refuse(ty)),
            Kind::Box(inner) => (vec![inner], ""),
            Kind::List(item) | Kind::Array(item) => {
                (vec![item], "; for the items, put it in `#[each(...)]`")
            }
            Kind::Map(key, value) => (
                vec![key, value],
                "; for a map, put it in `#[each(key(...))]` or `#[each(value(...))]`",
            ),
            Kind::Tuple(parts) => (parts, "; a tuple's fields take no attributes, so use a struct"),
            _ => return,
        };
        for part in parts {
            match needs(part) {
                Some(message) if !self.attrs.broken => {
                    self.scope.errors.at(part, format!("{message}{fix}"))
                }
                Some(_) => {}
                None => self.check_parts(part),
            }
        }
    }
}

const NEEDS_AN_END: &str = "a string or list must say where it ends; add `#[len_prefix(T)]`, \
    `#[count(n)]`, \
    `#[size_prefix(T)]`, `#[size(n)]`, `#[nul_terminated]`, `#[terminator(value)]`, \
    `#[until(|item| ...)]` or `#[rest]`";

fn needs(ty: &Type) -> Option<&'static str> {
    Some(match ty::kind(ty) {
        Kind::Text { .. } | Kind::List(_) | Kind::Map(..) => NEEDS_AN_END,
        Kind::Option(_) => {
            "an `Option` must say when it is there; add `#[when(condition)]`, \
                `#[presence_prefix(bool)]`, \
             `#[since(version)]`, `#[at(offset, null = 0)]` or `#[rest]`"
        }
        Kind::PointerSized => {
            "the width of `usize` and `isize` depends on the machine; use a fixed-width integer, \
                or add `#[wire(u32)]`"
        }
        _ => return None,
    })
}

/// Refuses a window, a transform and an end that do not go together.
pub(super) fn refuse_conflicts(
    ty: &Type,
    attrs: &Attrs,
    padded: bool,
    trailing: bool,
    scope: &Scope<'_>,
) {
    let (errors, rest) = (scope.errors, attrs.get("rest"));
    if let Some(transform) = attrs.get("transform") {
        if padded {
            let message = "a transform cannot tell its bytes from padding; remove `pad`, or put \
                the transformed field in a struct inside the padded window";
            errors.at(transform, message);
        }
        refuse_borrowing(attrs.wire.as_ref().unwrap_or(ty), scope);
    } else if let (Some(_), Some((end, _)), false) =
        (rest, attrs.first_of(ENDS), trailing || attrs.leave.is_some())
    {
        let why = "each says where the value ends; keep one";
        errors.at(rest, format!("`#[rest]` cannot stand with `#[{end}]`: {why}"));
    }
    let placement = attrs.first_of(if trailing { "at" } else { "at size size_prefix" });
    if let (Some(_), Some((name, _))) = (&attrs.leave, placement) {
        let fix = "put this field and those that it leaves in a struct, and the attribute on that";
        errors.at(rest, format!("with `#[{name}]`, nothing would read what is left; {fix}"));
    }
}

fn refuse_borrowing(ty: &Type, scope: &Scope<'_>) {
    match ty::kind(ty) {
        _ if matches!(ty::bare(ty), Type::Reference(_)) => {
            scope.errors.at(
                ty,
                "a transform's output is not in the input, so it cannot be \
                borrowed; use `Cow` or an owned type",
            );
        }
        Kind::List(inner) | Kind::Array(inner) | Kind::Option(inner) | Kind::Box(inner) => {
            refuse_borrowing(inner, scope)
        }
        _ => {}
    }
}

/// Refuses a constant `size` that no value of a fixed-size type can have.
pub(super) fn refuse_misfit(content: &Node, size: &Expr, padded: bool, scope: &Scope<'_>) {
    let (Layer::Fill(_), Some(len), Some(window @ 0..)) =
        (&content.layer, ty::plain_len(&content.ty), expr::literal(size))
    else {
        return;
    };
    let fix = match window - len as i128 {
        ..=-1 => "for a narrower number, use `#[wire(T)]`",
        1.. if !padded => "to pad it, add `pad = 0`",
        _ => return,
    };
    let ty = ty::display(&content.ty);
    scope.errors.at(size, format!("the size of {ty} is {len}, not {window}; {fix}"));
}
