//! The syntax of places: a name or a temporary, followed by members, indices and `*`.

use syn::{Expr, UnOp, visit_mut::VisitMut};

use super::bare;

/// The name that a place starts from, and how often it is indexed on the way.
pub(super) fn named(expr: &Expr) -> Option<(&Expr, usize)> {
    match bare(expr) {
        root @ Expr::Path(_) => Some((root, 0)),
        Expr::Field(field) => named(&field.base),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => named(&unary.expr),
        Expr::Index(index) => named(&index.expr).map(|(root, depth)| (root, depth + 1)),
        _ => None,
    }
}

/// The place or value that `expr` is a part of.
pub(super) fn base(expr: &mut Expr) -> Option<&mut Expr> {
    match expr {
        Expr::Group(syn::ExprGroup { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Field(syn::ExprField { base: expr, .. })
        | Expr::Index(syn::ExprIndex { expr, .. })
        | Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr, .. }) => Some(expr),
        _ => None,
    }
}

pub(super) fn root(mut place: &mut Expr) -> &mut Expr {
    while base(place).is_some() {
        place = base(place).unwrap_or_else(|| unreachable!("it has one"));
    }
    place
}

/// Whether it may lie in a packed struct, and so cannot be borrowed.
pub(super) fn has_member(expr: &mut Expr) -> bool {
    matches!(expr, Expr::Field(_)) || base(expr).is_some_and(has_member)
}

/// Whether it names a variable or calls a function, and so is no constant.
pub(super) fn varies(expr: &Expr) -> bool {
    let is_lower = |word: &syn::Ident| !word.to_string().starts_with(char::is_uppercase);
    has_part(expr, &|part| match part {
        Expr::Macro(_) | Expr::MethodCall(_) => true,
        Expr::Path(own) => own.path.segments.last().is_some_and(|last| is_lower(&last.ident)),
        _ => false,
    })
}

pub(super) fn has_part(expr: &Expr, wanted: &dyn Fn(&Expr) -> bool) -> bool {
    struct Find<'w>(&'w dyn Fn(&Expr) -> bool, bool);

    impl VisitMut for Find<'_> {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            self.1 |= self.0(expr);
            syn::visit_mut::visit_expr_mut(self, expr);
        }
    }

    let mut find = Find(wanted, false);
    find.visit_expr_mut(&mut expr.clone());
    find.1
}

pub(super) fn is_indexed(expr: &mut Expr) -> bool {
    matches!(expr, Expr::Index(_)) || base(expr).is_some_and(is_indexed)
}
