//! Having the compiler blame a value as the user wrote it.
//!
//! What stands for a field carries the mark of its derive, so a mismatch of types there would be
//! two errors. An expression is the user's if its first and last tokens are. Operators, casts and calls
//! keep the mark, since it is what spares them lints.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{BinOp, Expr, Ident, Lit, Type, UnOp, ext::IdentExt};

use super::{Access, Code, Scope, accesses, as_ident, as_lit, bare, field_local, is_arithmetic};
use crate::{
    errors::ends,
    ty::{self, Kind},
};

/// What a value was before its names were replaced.
#[derive(Clone, Copy)]
enum Form {
    Field(usize),
    Member,
    Element,
    /// Anything that may be moved, and whose type does not depend on the one expected.
    Value,
}

#[derive(Clone, Copy)]
pub(super) struct Blame(Form, Span);

impl Blame {
    /// For a value that is yet to be rewritten, where patterns have bound the `hidden` names.
    pub fn of(value: &Expr, scope: &Scope<'_>, hidden: &[Ident]) -> Option<Self> {
        let is_input =
            |word: &Ident| !hidden.contains(word) && scope.knows(&word.unraw().to_string());
        let form = match bare(value) {
            _ if !ty::mentions(value, &is_input) => return None,
            Expr::Path(_) => match (scope.as_field(value), as_ident(value)?.unraw().to_string()) {
                (Some(index), _) => Form::Field(index),
                (_, name) if scope.opaque.contains(&name) => return None,
                _ => Form::Value,
            },
            Expr::Field(_) => Form::Member,
            // It is borrowed, which a member of a packed struct cannot be.
            Expr::Index(_) if is_element(value, scope) => Form::Element,
            Expr::Binary(binary) if super::arithmetic::operator(&binary.op).is_some() => {
                Form::Value
            }
            // The type expected of a call may decide how its arguments are coerced.
            Expr::MethodCall(call) if call.args.is_empty() || is_arithmetic(value) => Form::Value,
            Expr::Cast(_) => Form::Value,
            _ => return None,
        };
        Some(Self(form, ends(bare(value)).0))
    }

    pub fn lay_on(self, value: &mut Expr) {
        let Self(form, span) = self;
        let marked = Span::call_site().located_at(span);
        let own = match (form, &mut *value) {
            (_, Expr::Paren(inner)) => return self.lay_on(&mut inner.expr),
            (Form::Field(index), _) => {
                let mut local = field_local(index);
                local.set_span(marked);
                quote_spanned!(span=> *(#local))
            }
            (Form::Member, Expr::Field(syn::ExprField { base, member, .. })) => {
                quote_spanned!(span=> (#base).#member)
            }
            (Form::Member, _) => return,
            (Form::Element, _) => quote_spanned!(span=> *(&#value,).0),
            (Form::Value, _) => quote_spanned!(span=> (#value,).0),
        };
        *value = Expr::Verbatim(quote_spanned!(marked=> (#own)));
    }
}

fn is_element(value: &Expr, scope: &Scope<'_>) -> bool {
    let (root, steps) = accesses(value);
    scope.as_field(root).is_some() && steps.iter().all(|step| matches!(step, Access::Index(_)))
}

/// Blames an operator for the call that has taken its place, in the arms of the `guarded` code.
pub(super) fn operator(guarded: TokenStream, op: &BinOp) -> TokenStream {
    fn within(tokens: TokenStream, is_arm: bool, method: &str, span: Span) -> TokenStream {
        let mut is_operands = false;
        let blame = |token: TokenTree| match token {
            TokenTree::Ident(mut name) => {
                is_operands = !is_arm && name == "match";
                if is_arm && ["__k", "__left", "__right", method].iter().any(|own| name == own) {
                    name.set_span(span);
                }
                name.into()
            }
            TokenTree::Group(group) if !std::mem::take(&mut is_operands) => {
                let is_arm = is_arm || group.delimiter() == Delimiter::Brace;
                let inner = within(group.stream(), is_arm, method, span);
                let mut blamed = Group::new(group.delimiter(), inner);
                blamed.set_span(group.span());
                blamed.into()
            }
            other => other,
        };
        tokens.into_iter().map(blame).collect()
    }
    within(guarded, false, super::arithmetic::operator(op).unwrap_or_default(), ends(op).0)
}

/// Blames the `index` for what has taken its place in the brackets that end the `guarded` code.
pub(super) fn index(guarded: TokenStream, index: Span) -> TokenStream {
    let mut tokens: Vec<_> = guarded.into_iter().collect();
    if let Some(TokenTree::Group(last)) = tokens.last_mut()
        && last.delimiter() == Delimiter::Bracket
    {
        let (inner, span) = (last.stream(), last.span());
        *last = Group::new(Delimiter::Bracket, quote_spanned!(index=> (#inner,).0));
        last.set_span(span);
    }
    tokens.into_iter().collect()
}

/// The values in it that must have the type of another, unless that is a literal's.
pub(super) fn typed_parts(expr: &mut Expr) -> Vec<&mut Expr> {
    match expr {
        Expr::Call(syn::ExprCall { args, .. })
        | Expr::MethodCall(syn::ExprMethodCall { args, .. }) => args.iter_mut().collect(),
        Expr::If(choice) => vec![&mut choice.cond],
        Expr::Match(choice) => vec![&mut choice.expr],
        Expr::Binary(syn::ExprBinary { left, op, right, .. }) => {
            let is_name = matches!(**left, Expr::Path(_) | Expr::Field(_) | Expr::Verbatim(_));
            match (*op, as_lit(left).or(as_lit(right))) {
                (op, None) if is_test(&op) || is_bitwise(&op) => vec![left, right],
                // No lint objects to a name that is tested for a number in this way.
                (BinOp::Eq(_) | BinOp::Ne(_), Some(Lit::Int(_))) if is_name => vec![left],
                _ => Vec::new(),
            }
        }
        _ => Vec::new(),
    }
}

/// The operator of `&`, `|` or `^` on input, if its type is that of an operand.
///
/// The `hidden` names hold input `in_closure`. Elsewhere they may be part of a constant.
pub(super) fn bitwise(
    expr: &Expr,
    scope: &Scope<'_>,
    hidden: &[Ident],
    in_closure: bool,
) -> Option<Ident> {
    let Expr::Binary(syn::ExprBinary { left, op, right, .. }) = expr else { return None };
    let is_input = |word: &Ident| match hidden.contains(word) {
        true => in_closure,
        false => scope.knows(&word.unraw().to_string()),
    };
    // A bound name may be that of a literal.
    let is_bound = |side| ty::mentions(side, &|word| hidden.contains(word));
    let is_sure = is_bitwise(op)
        && has_own_type(left)
        && has_own_type(right)
        && !(is_bound(left) && is_bound(right))
        && ty::mentions(expr, &is_input);
    super::arithmetic::operator(op).filter(|_| is_sure).map(|name| Ident::new(name, ends(op).0))
}

/// Has the runtime's `function` take the place of the operator, for which a mismatch is two errors.
pub(super) fn call_instead(expr: &mut Expr, function: &Ident) {
    if let Expr::Binary(syn::ExprBinary { left, right, .. }) = expr {
        let (left, right) = (bare(left), bare(right));
        let call = quote_spanned!(function.span()=> __rt::need::#function((#left,).0, (#right,).0));
        *expr = Expr::Verbatim(call);
    }
}

fn has_own_type(value: &Expr) -> bool {
    match bare(value) {
        Expr::Path(_) | Expr::Cast(_) => true,
        Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) => !number.suffix().is_empty(),
        Expr::Field(syn::ExprField { base: inner, .. })
        | Expr::Index(syn::ExprIndex { expr: inner, .. })
        | Expr::Unary(syn::ExprUnary { expr: inner, .. }) => has_own_type(inner),
        Expr::Binary(binary) => !is_test(&binary.op) && has_own_type(&binary.left),
        _ => false,
    }
}

/// Whether it is spelt as a variant or an associated constant.
fn is_in_a_type(path: &syn::Path) -> bool {
    let is_capital = |own: &syn::PathSegment| own.ident.to_string().starts_with(char::is_uppercase);
    path.segments.len() > 1 && path.segments.iter().rev().take(2).all(is_capital)
}

fn is_test(op: &BinOp) -> bool {
    use BinOp::{And, Eq, Ge, Gt, Le, Lt, Ne, Or};
    matches!(op, And(_) | Or(_) | Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_))
}

fn is_bitwise(op: &BinOp) -> bool {
    matches!(op, BinOp::BitAnd(_) | BinOp::BitOr(_) | BinOp::BitXor(_))
}

/// Whether it is surely a `bool`, or a macro, which may never return.
fn is_trusted(value: &Expr) -> bool {
    match bare(value) {
        Expr::Binary(binary) => is_test(&binary.op),
        Expr::Unary(unary) => matches!(unary.op, UnOp::Not(_)) && is_trusted(&unary.expr),
        Expr::Lit(literal) => matches!(literal.lit, Lit::Bool(_)),
        Expr::Let(_) | Expr::Macro(_) => true,
        _ => false,
    }
}

impl Code {
    fn declared(self, ty: &impl ToTokens) -> Self {
        Self { tokens: quote!(({ let __x: #ty = (#self); __x })), ..self }
    }

    /// Passed to a function of the runtime's `need`, which is blamed alike by both derives.
    pub fn through(self, function: impl FnOnce(Span) -> TokenStream) -> Self {
        let span = ends(&self.source).0;
        let (function, value) = (function(span), &self.tokens);
        Self { tokens: quote_spanned!(span=> __rt::need::#function((#value,).0)), ..self }
    }
}

impl Scope<'_> {
    /// An expression that must be a `bool`.
    pub fn condition(&self, condition: &Expr) -> Code {
        let is_flag = self.as_field(condition).is_some_and(|own| self.outline.flags.contains(&own));
        match bare(condition) {
            _ if is_flag || is_trusted(condition) => self.code(condition),
            Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(_) | Expr::Binary(_) => {
                self.code(condition).through(|span| quote_spanned!(span=> condition))
            }
            // The type of a call may be inferred from the one expected.
            _ => {
                let (code, span) = (self.code(condition), ends(condition).0);
                let code = Code { tokens: quote_spanned!(span=> (#code,).0), ..code };
                code.declared(&quote_spanned!(span=> __rt::need::Flag))
            }
        }
    }

    /// The value that stands in for a field of type `ty`, or ends a list of them.
    pub fn value_of(&self, value: &Expr, ty: &Type) -> Code {
        if let Some(code) = self.named_value(value, ty) {
            return code;
        }
        // Other values may be coerced, and not in the same way for reading and writing.
        let may_misfit = match (as_lit(value), ty::kind(ty)) {
            (Some(Lit::Int(_)), Kind::Integer(..)) | (Some(Lit::Bool(_)), Kind::Bool) => false,
            (Some(Lit::ByteStr(_) | Lit::CStr(_)), _) => false,
            (Some(_), Kind::Text { borrowed: false }) => true,
            (Some(_), _) => !ty::has_lifetime(ty),
            (None, Kind::Integer(..) | Kind::Float(_) | Kind::Bool)
                if super::text(value) == "None" =>
            {
                true
            }
            (None, _) => {
                self.as_field(value).is_some_and(|own| self.outline.numbers.contains(&own))
            }
        };
        if may_misfit { self.typed(value).declared(ty) } else { self.code(value) }
    }

    /// The same for a variant or constant, and for a call that must give a number or flag.
    fn named_value(&self, value: &Expr, ty: &Type) -> Option<Code> {
        let is_plain = matches!(ty::kind(ty), Kind::Integer(..) | Kind::Float(_) | Kind::Bool);
        let is_pointer = !matches!(ty::bare(ty), Type::Path(_)) || ty::has_lifetime(ty);
        let is_movable = match bare(value) {
            Expr::Path(own) if !is_pointer && is_in_a_type(&own.path) => true,
            Expr::Path(_) if is_plain && super::is_constant(value) => false,
            Expr::Call(_) | Expr::MethodCall(_) if is_plain => true,
            _ => return None,
        };
        let (code, span) = (self.code(value), ends(value).0);
        let tokens = if is_movable {
            quote_spanned!(span=> __rt::need::Given::<#ty, _>::new(#code).__fitted())
        } else {
            // It may be a static, which can only be borrowed.
            let (borrowed, ty) =
                (quote_spanned!(span=> &(#code)), quote_spanned!(ends(ty).0=> &#ty));
            quote!(({ let __x: #ty = #borrowed; *__x }))
        };
        Some(Code { tokens, ..code })
    }

    /// A byte of padding.
    pub fn fill(&self, value: &Expr) -> Code {
        match as_lit(value) {
            Some(Lit::Int(_) | Lit::Byte(_)) => self.code(value),
            _ => self.typed(value).declared(&quote_spanned!(ends(value).0=> __rt::need::Byte)),
        }
    }
}
