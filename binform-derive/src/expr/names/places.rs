//! Guarding the indices of a place that may be changed.
//!
//! A list is borrowed before its index is evaluated, so no check inside the brackets could look at
//! it. The indices are evaluated and checked first, around whatever uses the place.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::{Expr, UnOp, visit_mut::VisitMut};

use super::Rewriter;
use crate::expr::{
    as_ident,
    guard::{self, Guard},
    located, text,
};

/// What has been taken out of a place.
pub(super) struct Hoisted {
    span: Span,
    values: Vec<TokenStream>,
    names: Vec<syn::Ident>,
    checks: TokenStream,
}

impl Hoisted {
    /// Puts it around the code that uses the place.
    pub fn around(&self, user: &impl ToTokens) -> Expr {
        let Self { span, values, names, checks } = self;
        Expr::Verbatim(
            quote_spanned!(*span=> (match (#(#values,)*) { (#(#names,)*) => { #checks #user } })),
        )
    }

    fn bind(&mut self, value: TokenStream) -> syn::Ident {
        let name = format_ident!("__b{}", self.names.len(), span = self.span);
        self.values.push(value);
        self.names.push(name.clone());
        name
    }
}

/// The place or value that `expr` is a part of.
fn base(expr: &mut Expr) -> Option<&mut Expr> {
    match expr {
        Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Field(syn::ExprField { base: expr, .. })
        | Expr::Index(syn::ExprIndex { expr, .. })
        | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr, .. }) => Some(expr),
        _ => None,
    }
}

fn is_indexed(expr: &mut Expr) -> bool {
    matches!(expr, Expr::Index(_)) || base(expr).is_some_and(is_indexed)
}

impl Rewriter<'_, '_> {
    /// Whether it lies in a name that the expression binds, or in a temporary.
    pub(super) fn may_change(&self, place: &Expr) -> bool {
        guard::place(place)
            .is_none_or(|(root, _)| as_ident(root).is_some_and(|name| self.shadowed.contains(name)))
    }

    /// Whether evaluating it may change a name that the expression binds.
    pub(super) fn may_act(&self, expr: &Expr) -> bool {
        struct Find<'n>(&'n [syn::Ident], bool);

        impl VisitMut for Find<'_> {
            fn visit_expr_mut(&mut self, expr: &mut Expr) {
                match expr {
                    Expr::Block(_) | Expr::Call(_) | Expr::Macro(_) | Expr::MethodCall(_) => {
                        self.1 |= crate::ty::mentions(expr, &|word| self.0.contains(word));
                    }
                    _ => syn::visit_mut::visit_expr_mut(self, expr),
                }
            }
        }

        let mut find = Find(&self.shadowed, false);
        if self.mutates {
            find.visit_expr_mut(&mut expr.clone());
        }
        find.1
    }

    /// Rewrites a place, unless it has no index to guard. One that `is_repeated` can be named twice.
    pub(super) fn hoist(&mut self, place: &mut Expr, is_repeated: bool) -> Option<Hoisted> {
        let is_needed = self.mutates && self.may_change(place) || self.may_act(place);
        if !(is_needed && self.may_leave() && is_indexed(place)) {
            return None;
        }
        let (values, names, checks) = Default::default();
        let mut hoisted = Hoisted { span: located(place), values, names, checks };
        self.with_kept(false, |this| this.take_out(place, is_repeated, &mut hoisted));
        self.note_guard(true);
        Some(hoisted)
    }

    fn take_out(&mut self, place: &mut Expr, is_repeated: bool, hoisted: &mut Hoisted) {
        let (span, text) = (hoisted.span, self.text.clone().unwrap_or_else(|| text(place)));
        let (is_index, is_name) = (matches!(place, Expr::Index(_)), matches!(place, Expr::Path(_)));
        match base(place) {
            Some(base) => self.take_out(base, is_repeated || is_index, hoisted),
            None if is_name => self.visit_expr_mut(place),
            None => {
                self.visit_expr_mut(place);
                let name = hoisted.bind(quote_spanned!(span=> &mut #place));
                *place = Expr::Verbatim(quote_spanned!(span=> (*#name)));
            }
        }
        let Expr::Index(syn::ExprIndex { expr: list, index, .. }) = place else { return };
        self.visit_expr_mut(index);
        let name = hoisted.bind(index.to_token_stream());
        let guard = Guard { exit: self.exit, text, span };
        hoisted.checks.extend(guard.has_index(&list.to_token_stream(), &name));
        **index = Expr::Verbatim(match is_repeated {
            true => quote_spanned!(span=> __rt::Clone::clone(&#name)),
            false => name.into_token_stream(),
        });
    }

    /// Rewrites what is assigned to or borrowed mutably.
    pub(super) fn changed(&mut self, place: &mut Expr) {
        match place {
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. }) => {
                return elems.iter_mut().for_each(|part| self.changed(part));
            }
            Expr::Index(_) => {
                if let Some(hoisted) = self.hoist(place, false) {
                    let span = hoisted.span;
                    let borrowed = hoisted.around(&quote_spanned!(span=> &mut #place));
                    *place = Expr::Verbatim(quote_spanned!(span=> *#borrowed));
                    return;
                }
            }
            _ => {}
        }
        let is_part = !matches!(place, Expr::Index(_)) && is_indexed(place);
        match base(place).filter(|_| is_part) {
            Some(base) => {
                self.changed(base);
                *base = Expr::Verbatim(quote_spanned!(located(base)=> (#base)));
            }
            None => self.visit_expr_mut(place),
        }
    }

    /// Rewrites what is matched with these patterns.
    pub(super) fn matched(&mut self, value: &mut Expr, patterns: &impl ToTokens) {
        if patterns.to_token_stream().to_string().contains("ref mut ") && is_indexed(value) {
            self.changed(value);
        } else {
            self.visit_expr_mut(value);
        }
    }

    /// `+=` or its like, on a place that cannot be named twice.
    pub(super) fn update(&mut self, expr: &mut Expr) {
        let (span, text) = (located(expr), self.text.clone().unwrap_or_else(|| text(expr)));
        let Expr::Binary(syn::ExprBinary { left, op, right, .. }) = expr else { return };
        self.changed(left);
        self.visit_expr_mut(right);
        let [place, value] = [quote_spanned!(span=> *__place), quote_spanned!(span=> __value)];
        let guard = Guard { exit: self.exit, text, span };
        let guarded = guard.assignment(&Expr::Verbatim(place), op, &Expr::Verbatim(value));
        if let Some(guarded) = guarded.filter(|_| self.may_leave()) {
            self.note_guard(true);
            *expr = Expr::Verbatim(
                quote_spanned!(span=> (match (#right, &mut #left) { (__value, __place) => #guarded })),
            );
        }
    }
}
