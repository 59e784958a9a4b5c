//! Arguments whose type is plainly wrong. The compiler would report each once for every derive.

use syn::{Expr, Lit};

use super::Hints;
use crate::{
    attr::Attrs,
    expr,
    ty::{self, Kind},
};

impl Hints<'_> {
    pub(super) fn mistyped(&self, attrs: &Attrs) {
        let prefixes = [&attrs.len_prefix, &attrs.size_prefix, &attrs.presence_prefix];
        for prefix in prefixes.into_iter().flatten().filter(|own| is_no_integer(&ty::kind(own))) {
            let message = "is not an integer; store the number as one, such as `u32`";
            self.errors.at(prefix, format!("`{}` {message}", ty::display(prefix)));
        }
        let amounts = [&attrs.size, &attrs.pad_before, &attrs.pad_after].into_iter().flatten();
        let offset = attrs.at.iter().flat_map(|at| &at.expr);
        for amount in amounts.clone().map(|own| &own.expr).chain(offset).chain(&attrs.count) {
            if self.kind(amount).is_some_and(|kind| is_no_integer(&kind)) {
                let message = "is not an integer; give a length or offset as one";
                self.errors.at(amount, format!("`{}` {message}", expr::text(amount)));
            }
        }
        for fill in amounts.flat_map(|own| &own.option) {
            if let Some(Lit::Char(_)) = expr::as_lit(fill) {
                let message = "padding is a byte, not a `char`; write";
                self.errors.at(fill, format!("{message} `b{}`", expr::text(fill)));
            }
        }
        self.order_and_magic(attrs);
    }

    pub(super) fn order_and_magic(&self, attrs: &Attrs) {
        let is_plain = |order: &&Expr| {
            matches!(self.kind(order), Some(Kind::Integer(..) | Kind::Bool | Kind::Array(_)))
                && !["big", "little", "native"].contains(&expr::text(order).as_str())
        };
        if let Some(order) = attrs.endian.as_ref().filter(is_plain) {
            let name = expr::text(order);
            let form = format!("if {name} == ... {{ Endian::Big }} else {{ Endian::Little }}");
            self.errors
                .at(order, format!("`{name}` is not a byte order; choose one with `{form}`"));
        }
        for magic in &attrs.magic {
            if let Some(Lit::Bool(_) | Lit::Char(_)) = expr::as_lit(magic) {
                let message = "cannot be a magic; use bytes, as in `b\"RIFF\"`, or an integer with \
                    its type, as in `0xCAFE_u16`";
                self.errors.at(magic, format!("`{}` {message}", expr::text(magic)));
            }
        }
    }
}

fn is_no_integer(kind: &Kind<'_>) -> bool {
    matches!(kind, Kind::Float(_) | Kind::Text { .. } | Kind::CString)
}
