//! Making operators and indexing on input fail where they would panic.
//!
//! In a closure, `?` would not reach the caller. There the error is left in the runtime's `Fault`,
//! the closure goes on with a stand-in number or is left, and the whole expression fails in the end.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::{BinOp, Expr, ExprIndex, Ident};

use super::{arithmetic::operator, bare};

/// How an error leaves the place where it arises.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    Return,
    /// Through `__fault`, from a closure that has ended by the time the expression has.
    Fault,
    /// It cannot: this is a constant, or a closure that someone may keep.
    None,
}

/// One step of an expression, whose operands have been rewritten.
pub(super) struct Guard {
    pub exit: Exit,
    pub text: String,
    pub span: Span,
}

impl Guard {
    pub fn binary(&self, left: &Expr, op: &BinOp, right: &Expr) -> Option<TokenStream> {
        let (kind, method) = self.names(operator(op)?)?;
        let (text, span) = (&self.text, self.span);
        let value = self.number(&quote_spanned!(span=> __k.#method(__left, __right, #text)));
        Some(quote_spanned! {span=>
            (match (#left, #right) {
                (__left, __right) =>
                    match (&__rt::Operands(&__left, &__right)).#kind() { __k => #value },
            })
        })
    }

    /// `+=` and its like.
    pub fn assignment(&self, left: &Expr, op: &BinOp, right: &Expr) -> Option<TokenStream> {
        let (kind, _) = self.names(operator(&plain_operator(op)?)?)?;
        let (text, sign) = (&self.text, op.to_token_stream().to_string().chars().next()?);
        // A member of a packed struct cannot be borrowed.
        let copy = matches!(bare(left), Expr::Field(_) | Expr::Index(_))
            .then(|| quote_spanned!(self.span=> .__operand()));
        let verified = self.verified(&quote_spanned! {self.span=>
            (&__rt::Operands(&#left #copy, &__right)).#kind().allows(&#left #copy, #sign, &__right, #text)
        });
        Some(quote_spanned!(self.span=>
            (match (#right,) { (__right,) => { #verified #left #op __right } })))
    }

    pub fn negation(&self, operand: &Expr) -> TokenStream {
        let (text, span) = (&self.text, self.span);
        let value = self.number(&quote_spanned!(span=> __k.negate(__x, #text)));
        quote_spanned! {span=>
            (match (#operand,) { (__x,) =>
                match (&__rt::Operands(&__x, &__x)).arithmetic() { __k => #value } })
        }
    }

    /// The indexing itself stays Rust's. A base that `is_place` is named twice, so that the result
    /// is the same place, which may be assigned to or lie in a packed struct.
    pub fn index(&self, indexing: &ExprIndex, is_place: bool) -> TokenStream {
        let (span, base, index) = (self.span, &indexing.expr, &indexing.index);
        let verified = |base: &TokenStream| self.has_index(base, &Ident::new("__i", span), index);
        if is_place {
            let verified = verified(&base.to_token_stream());
            quote_spanned!(span=> #base[match (#index,) { (__i,) => { #verified __i } }])
        } else {
            let verified = verified(&quote_spanned!(span=> __base));
            quote_spanned!(span=>
                (*match (&#base, #index) { (__base, __i) => { #verified &(*__base)[__i] } }))
        }
    }

    /// Statements that go no further unless `base` has the `index`, which was written as `source`.
    pub fn has_index(&self, base: &TokenStream, index: &Ident, source: &Expr) -> TokenStream {
        let (text, span) = (&self.text, self.span);
        let coerced = matches!(bare(source), Expr::Reference(_))
            .then(|| quote_spanned!(span=> let #index = #base.__index(#index);));
        let verified = self.verified(&quote_spanned!(span=>
            (&__rt::Operands(&#base.__indexed(&#index), &#index)).__has_index(#text)));
        quote_spanned!(span=> #coerced #verified)
    }

    fn names(&self, method: &str) -> Option<(Ident, Ident)> {
        let kind = match method {
            "and" | "or" | "xor" => return None,
            "shift_left" | "shift_right" => "shifting",
            _ => "arithmetic",
        };
        Some((Ident::new(kind, self.span), Ident::new(method, self.span)))
    }

    fn number(&self, result: &TokenStream) -> TokenStream {
        match self.exit {
            Exit::Fault => quote_spanned!(self.span=> __k.or_stand_in(#result, __fault)),
            _ => quote_spanned!(self.span=> #result?),
        }
    }

    /// A statement that goes no further if `result` is an error.
    pub fn verified(&self, result: &TokenStream) -> TokenStream {
        match self.exit {
            Exit::Fault => quote_spanned!(self.span=>
                if __fault.keeps(#result) { break '__fault __rt::None; }),
            _ => quote_spanned!(self.span=> #result?;),
        }
    }
}

/// Whether it is `+=` or its like.
pub(super) fn updates(op: &BinOp) -> bool {
    plain_operator(op).is_some()
        || matches!(op, BinOp::BitAndAssign(_) | BinOp::BitOrAssign(_) | BinOp::BitXorAssign(_))
}

/// The `+` of `+=`.
fn plain_operator(op: &BinOp) -> Option<BinOp> {
    Some(match op {
        BinOp::AddAssign(_) => BinOp::Add(Default::default()),
        BinOp::SubAssign(_) => BinOp::Sub(Default::default()),
        BinOp::MulAssign(_) => BinOp::Mul(Default::default()),
        BinOp::DivAssign(_) => BinOp::Div(Default::default()),
        BinOp::RemAssign(_) => BinOp::Rem(Default::default()),
        BinOp::ShlAssign(_) => BinOp::Shl(Default::default()),
        BinOp::ShrAssign(_) => BinOp::Shr(Default::default()),
        _ => return None,
    })
}
