//! The flag of a list's last item, which `#[until]` tests and so can fill in.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Expr, Pat, UnOp};

use crate::{
    expr::{self, Access, Step, Var},
    model::{Extent, Layer, Record},
    ty,
};

/// If the variable is such a flag, the way from an item to it, and its value in the last item.
pub fn last_flag(record: &Record, var: &Var) -> Option<(TokenStream, bool)> {
    let root = &record.fields[var.field].node;
    let list = root.outer().last().filter(|list| ty::display(&list.ty) == ty::display(&root.ty))?;
    let Layer::List(Extent::Until(test)) = &list.layer else { return None };
    let Expr::Closure(closure) = expr::bare(&test.source) else { return None };
    let argument = match closure.inputs.first()? {
        Pat::Type(typed) => &typed.pat,
        pattern => pattern,
    };
    let (flag, value) = match expr::bare(&closure.body) {
        Expr::Unary(not) if matches!(not.op, UnOp::Not(_)) => (&*not.expr, false),
        flag => (flag, true),
    };
    let (item, accesses) = expr::accesses(flag);
    let path = std::iter::once(Step::Items).chain(accesses.iter().map(Access::step));
    let members = accesses.iter().filter_map(|access| match access {
        Access::Member(member) => Some(member),
        Access::Index(_) => None,
    });
    let is_item = matches!(argument, Pat::Ident(name) if Some(&name.ident) == expr::as_ident(item));
    (is_item && path.eq(var.path.iter().cloned())).then(|| (quote!(#(.#members)*), value))
}
