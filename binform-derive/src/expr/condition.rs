//! The forms of `#[when]` from which an `#[auto]` flag can be filled in.

use proc_macro2::TokenStream;
use syn::{BinOp, Expr, UnOp};

use super::{Place, Scope, bare, literal};
use crate::errors::Errors;

/// A condition that depends on one variable in a way that can be inverted.
#[derive(Clone)]
pub struct Flag {
    pub place: Place,
    /// The condition holds when the flag is off.
    pub negated: bool,
    pub form: Form,
    /// The condition itself.
    pub test: TokenStream,
}

#[derive(Clone)]
pub enum Form {
    /// `flag`.
    Bare,
    /// `flag == 1`.
    Whole,
    /// `count != 0` or `count > 0`.
    NonZero,
    /// `flags & mask != 0`, with the mask as a `Num`.
    Mask(TokenStream),
}

impl Scope<'_> {
    pub fn flag(&self, condition: &Expr) -> Option<Flag> {
        let quiet = Scope { errors: &Errors::default(), ..*self };
        self.form(condition, &quiet.condition(condition).tokens)
    }

    fn form(&self, condition: &Expr, test: &TokenStream) -> Option<Flag> {
        let flag = |expr, negated, form| {
            Some(Flag { place: self.place(expr)?, negated, form, test: test.clone() })
        };
        let binary = match bare(condition) {
            Expr::Unary(not) if matches!(not.op, UnOp::Not(_)) => {
                return self
                    .form(&not.expr, test)
                    .map(|flag| Flag { negated: !flag.negated, ..flag });
            }
            Expr::Binary(binary) => binary,
            _ => return flag(condition, false, Form::Bare),
        };
        // `flags & mask == mask` is taken as `flags & mask != 0`, which it is for one bit.
        let is_mask = matches!(bare(&binary.left),
            Expr::Binary(masked) if super::text(&masked.right) == super::text(&binary.right));
        let negated = match (&binary.op, if is_mask { -1 } else { literal(&binary.right)? }) {
            (BinOp::Eq(_), -1) if is_mask => false,
            (BinOp::Ne(_), -1) if is_mask => true,
            (BinOp::Ne(_) | BinOp::Gt(_), 0) => false,
            (BinOp::Eq(_), 0) => true,
            (BinOp::Eq(_), 1) => return flag(&binary.left, false, Form::Whole),
            _ => return None,
        };
        match bare(&binary.left) {
            Expr::Binary(masked) if matches!(masked.op, BinOp::BitAnd(_)) => {
                let mask = Scope { errors: &Errors::default(), ..*self }.amount(&masked.right).code;
                flag(&masked.left, negated, Form::Mask(mask.tokens))
                    .filter(|_| mask.fields.is_empty())
            }
            left => flag(left, negated, Form::NonZero),
        }
    }
}
