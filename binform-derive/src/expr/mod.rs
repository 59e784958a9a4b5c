//! The user's expressions, turned into code that is the same for reading and writing.

mod arithmetic;
mod blame;
mod call;
mod closure;
mod condition;
mod guard;
mod linear;
mod names;
mod place;
mod standard;
mod stored;
mod text;
mod variable;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident};
use syn::{Expr, Ident, Lit, UnOp};

pub use self::{
    arithmetic::{Amount, is_arithmetic},
    condition::{Flag, Form},
    linear::Line,
    names::Scope,
    text::text,
    variable::{Access, Outline, Place, Step, Var, accesses, mentions_of},
};

/// An expression in which fields and parameters have become the locals that hold them.
#[derive(Clone)]
pub struct Code {
    pub tokens: TokenStream,
    /// The indices of the fields that it names.
    pub fields: Vec<usize>,
    /// As the user wrote it.
    pub source: Expr,
}

impl Code {
    pub fn text(&self) -> String {
        text(&self.source)
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.tokens.to_tokens(tokens);
    }
}

/// The local that dereferences to field `index`.
pub fn field_local(index: usize) -> Ident {
    format_ident!("__f{index}")
}

pub fn param_local(index: usize) -> Ident {
    format_ident!("__p{index}")
}

/// The local that holds the index of an item, in a list that lies in `depth` others.
pub fn index_local(depth: usize) -> Ident {
    format_ident!("__i{depth}")
}

/// A span that points at the user's tokens but sees the generated locals, even if those tokens
/// came from a `macro_rules!` macro.
pub fn located(tokens: &impl ToTokens) -> Span {
    let first = tokens.to_token_stream().into_iter().next();
    first.map_or_else(Span::call_site, |token| Span::call_site().located_at(token.span()))
}

/// Without parentheses, nor the invisible ones around a `macro_rules!` fragment.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => bare(&group.expr),
        Expr::Paren(paren) => bare(&paren.expr),
        _ => expr,
    }
}

pub fn as_ident(expr: &Expr) -> Option<&Ident> {
    match bare(expr) {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

pub fn as_lit(expr: &Expr) -> Option<&Lit> {
    match bare(expr) {
        Expr::Lit(literal) => Some(&literal.lit),
        _ => None,
    }
}

/// The value of an integer or byte literal, which may be negated.
pub fn literal(expr: &Expr) -> Option<i128> {
    match (bare(expr), as_lit(expr)) {
        (_, Some(Lit::Int(int))) => int.base10_parse().ok(),
        (_, Some(Lit::Byte(byte))) => Some(byte.value().into()),
        (Expr::Unary(unary), _) if matches!(unary.op, UnOp::Neg(_)) => {
            literal(&unary.expr)?.checked_neg()
        }
        _ => None,
    }
}

/// Whether it is made of literals and names in capitals, and so is surely a constant.
pub fn is_constant(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Lit(_) => true,
        Expr::Unary(unary) => is_constant(&unary.expr),
        Expr::Binary(binary) => is_constant(&binary.left) && is_constant(&binary.right),
        Expr::Cast(cast) => is_constant(&cast.expr),
        Expr::Path(path) => path.path.segments.last().is_some_and(|last| {
            let name = last.ident.to_string();
            name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase)
        }),
        _ => false,
    }
}

/// `result?`, spelt as a `match`, which needs no traits and so compiles in half the time.
pub fn tried(result: &TokenStream) -> TokenStream {
    quote::quote!((match #result { __rt::Ok(__x) => __x, __rt::Err(__x) => return __rt::Err(__x) }))
}
