//! Arguments whose type is plainly wrong. The compiler would report each once for every derive.

use syn::{BinOp, Expr, Lit, Type};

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
            let (what, first) = match expr::as_lit(fill) {
                Some(Lit::Char(own)) => ("a `char`", Some(own.value())),
                Some(Lit::Str(own)) => ("a string", own.value().chars().next()),
                Some(Lit::ByteStr(own)) => ("a string", own.value().first().map(|&own| own.into())),
                _ => continue,
            };
            let byte = first.and_then(|own| u8::try_from(own).ok()).unwrap_or(0).escape_ascii();
            self.errors.at(fill, format!("padding is a byte, not {what}; write `b'{byte}'`"));
        }
        self.order_and_magic(attrs);
    }

    /// A string that ends a list of numbers other than bytes.
    pub(super) fn ended_by_text(&self, ty: &Type, attrs: &Attrs) {
        let Kind::List(item) = super::content(attrs.wire.as_ref().unwrap_or(ty)) else { return };
        if let Some(end) = attrs.terminator.as_ref().filter(|_| !attrs.has("encoding"))
            && matches!(expr::as_lit(end), Some(Lit::Str(_) | Lit::ByteStr(_)))
            && matches!(ty::kind(item), Kind::Integer(16.., _) | Kind::Float(_))
        {
            let message = "ends at an item, not at a string; give a number, or make it a `String`";
            self.errors.at(end, format!("a list of `{}` {message}", ty::display(item)));
        }
    }

    /// Arithmetic on fields of two integer types, which only a length or offset widens.
    pub(super) fn widths(&self, condition: &Expr) {
        let Expr::Binary(both) = expr::bare(condition) else { return };
        let integer = |side: &Expr| match self.kind(side)? {
            Kind::Integer(bits, is_signed) => Some((bits, is_signed)),
            _ => None,
        };
        let is_arithmetic =
            expr::is_arithmetic(condition) && !matches!(both.op, BinOp::Shl(_) | BinOp::Shr(_));
        let (true, Some(left), Some(right)) =
            (is_arithmetic, integer(&both.left), integer(&both.right))
        else {
            return [&both.left, &both.right].into_iter().for_each(|side| self.widths(side));
        };
        if left != right {
            let (narrow, (bits, is_signed)) =
                if left < right { (&both.left, right) } else { (&both.right, left) };
            let (name, sign) = (expr::text(narrow), if is_signed { 'i' } else { 'u' });
            let message = "a condition needs its numbers to be of one type; write";
            self.errors.at(narrow, format!("{message} `({name} as {sign}{bits})`"));
        }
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
