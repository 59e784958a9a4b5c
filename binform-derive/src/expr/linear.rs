//! The forms of an integer expression that can be solved for a variable.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Expr;

use super::{
    Code, Place, Scope,
    arithmetic::{Part, conversion, part},
    bare, literal, text,
};

/// An expression as a linear function of one variable, or of some of its bits.
#[derive(Clone)]
pub struct Line {
    pub place: Place,
    /// The runtime's `Line`.
    pub tokens: TokenStream,
    pub bits: Option<SomeBits>,
}

/// `n & MASK`, `n >> K`, or both.
#[derive(Clone)]
pub struct SomeBits {
    /// The runtime's `SomeBits`.
    pub tokens: TokenStream,
    /// Equal for the same bits of a variable.
    pub key: String,
}

/// The part of an expression that is to be solved for.
struct Unknown<'e> {
    whole: &'e Expr,
    place: &'e Expr,
    bits: Option<SomeBits>,
}

impl Scope<'_> {
    /// A line for each field or variable in `code` that it is linear in.
    pub(super) fn lines(&self, code: &Code) -> Vec<Line> {
        let parts = self.outline.vars.iter().filter(|var| !var.path.is_empty() && var.is_in(code));
        let ids = code.fields.iter().copied().chain(parts.map(|var| var.id));
        ids.filter_map(|id| self.line(&code.source, id)).collect()
    }

    fn line(&self, expr: &Expr, var: usize) -> Option<Line> {
        let mut found = Vec::new();
        self.find(expr, var, &mut found);
        // Of the items of a table, the last is the one that this expression is the first to name.
        let rank = |unknown: &Unknown<'_>| {
            let index = self.variable(unknown.place)?.1?;
            self.shift(index).or(literal(index))
        };
        let unknown = found.into_iter().rev().max_by_key(rank)?;
        self.is_linear(expr, var, &unknown).then_some(())?;
        let [zero, one] = [0, 1].map(|value| self.widen(expr, Some((unknown.whole, value))));
        let text = text(expr);
        Some(Line {
            place: self.place(unknown.place)?,
            tokens: quote!(__rt::Line(#zero, #one, #text)),
            bits: unknown.bits,
        })
    }

    fn find<'e>(&self, expr: &'e Expr, var: usize, found: &mut Vec<Unknown<'e>>) {
        match (self.unknown(expr, var), part(expr)) {
            (Some(unknown), _) => found.push(unknown),
            (_, Part::Binary(_, left, right) | Part::Choice(_, left, right)) => {
                self.find(left, var, found);
                self.find(right, var, found);
            }
            (_, Part::Unary(_, inner) | Part::Cast(inner, _)) => self.find(inner, var, found),
            (_, Part::Leaf) => {}
        }
    }

    /// The expression, if it is the variable or some of its bits.
    fn unknown<'e>(&self, expr: &'e Expr, var: usize) -> Option<Unknown<'e>> {
        let whole = unconverted(expr);
        let Part::Binary(method @ ("and" | "shift_right"), left, right) = part(whole) else {
            let is_it = self.variable(whole)?.0 == var;
            return is_it.then_some(Unknown { whole, place: whole, bits: None });
        };
        let (operand, by) = match method == "and" && self.touches(right, var) {
            true => (right, left),
            false => (left, right),
        };
        let Unknown { place, bits, .. } =
            self.unknown(operand, var).filter(|_| !self.touches(by, var))?;
        let SomeBits { tokens, key } =
            bits.unwrap_or(SomeBits { tokens: quote!(__rt::SomeBits::ALL), key: String::new() });
        let (name, amount) = (quote::format_ident!("{method}"), self.widen(by, None));
        let key = format!("{key}{method} {} ", text(by));
        let bits = Some(SomeBits { tokens: quote!(#tokens.#name(#amount)), key });
        Some(Unknown { whole, place, bits })
    }

    fn touches(&self, expr: &Expr, var: usize) -> bool {
        let code = self.code(expr);
        match self.outline.vars.iter().find(|known| known.id == var) {
            Some(var) => var.is_in(&code),
            None => code.fields.contains(&var),
        }
    }

    fn is_linear(&self, expr: &Expr, var: usize, unknown: &Unknown<'_>) -> bool {
        let is_item = matches!(self.variable(unknown.place), Some((_, Some(_))));
        let constant = |expr: &Expr| {
            !self.touches(expr, var) || is_item && !text(expr).contains(&text(unknown.place))
        };
        let linear = |expr| self.is_linear(expr, var, unknown);
        is_same(expr, unknown.whole)
            || constant(expr)
            || match part(expr) {
                Part::Binary("plus" | "minus", left, right) => linear(left) && linear(right),
                Part::Binary("times", left, right) if constant(left) => linear(right),
                Part::Binary("times" | "shift_left", left, right) => {
                    linear(left) && constant(right)
                }
                Part::Unary(_, inner) | Part::Cast(inner, _) => linear(inner),
                Part::Choice(condition, then, otherwise) => {
                    constant(condition) && linear(then) && linear(otherwise)
                }
                Part::Binary(..) | Part::Leaf => false,
            }
    }
}

/// Whether it is `unknown`, perhaps converted to another integer type.
pub(super) fn is_same(expr: &Expr, unknown: &Expr) -> bool {
    let spelling = |expr: &Expr| text(expr).replace("r#", "");
    spelling(unconverted(expr)) == spelling(unknown)
}

fn unconverted(expr: &Expr) -> &Expr {
    match bare(expr) {
        Expr::MethodCall(call)
            if call.args.is_empty() && (call.method == "get" || call.method == "into") =>
        {
            unconverted(&call.receiver)
        }
        bare => conversion(bare).map_or(bare, |(inner, _)| unconverted(inner)),
    }
}
