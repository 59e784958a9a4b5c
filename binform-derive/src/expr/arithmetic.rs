//! Widening the arithmetic of lengths and offsets.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{BinOp, Expr, Lit, Stmt, Type, UnOp};

use super::{Code, Line, Scope, as_lit, bare, literal, located, text};
use crate::errors::ends;
use crate::{
    errors::Errors,
    ty::{self, Kind},
};

/// An integer expression, as code that yields the runtime's `Num`.
#[derive(Clone)]
pub struct Amount {
    pub code: Code,
    pub lines: Vec<Line>,
    /// The variable that is filled in from what this expression describes.
    pub solves: Option<usize>,
}

impl ToTokens for Amount {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.code.to_tokens(tokens);
    }
}

impl Amount {
    /// Code for its value as a `u64`, in a place where `?` works.
    pub fn length(&self) -> TokenStream {
        match literal(&self.code.source).and_then(|value| u64::try_from(value).ok()) {
            Some(value) => value.into_token_stream(),
            None => {
                let text = self.code.text();
                super::tried(&quote!(#self.length(#text)))
            }
        }
    }

    pub fn line(&self, var: usize) -> Option<&Line> {
        self.lines.iter().find(|line| line.place.var == var)
    }
}

impl Scope<'_> {
    pub fn amount(&self, expr: &Expr) -> Amount {
        let code = self.code(expr);
        // Names are resolved again for each part, and their mistakes have just been reported.
        let scope = Scope { errors: &Errors::default(), ..*self };
        let lines = scope.lines(&code);
        Amount { code: Code { tokens: scope.widen(expr, None), ..code }, lines, solves: None }
    }

    /// With a `probe`, that part has that value, and casts are left out.
    pub(super) fn widen(&self, expr: &Expr, probe: Option<(&Expr, i128)>) -> TokenStream {
        let widen = |expr| self.widen(expr, probe);
        if let Some(value) = literal(expr)
            .or(probe.filter(|probe| super::linear::is_same(expr, probe.0)).map(|probe| probe.1))
        {
            let value = Literal::i128_unsuffixed(value);
            return quote!(__rt::Num::new(#value));
        }
        match part(expr) {
            Part::Binary(method, left, right) => {
                let (method, left, right) =
                    (syn::Ident::new(method, located(expr)), widen(left), widen(right));
                quote!(#left.#method(#right))
            }
            Part::Unary(base, inner) => {
                let (base, inner) = (Literal::i128_unsuffixed(base), widen(inner));
                quote!(__rt::Num::new(#base).minus(#inner))
            }
            Part::Cast(inner, Some(ty)) if probe.is_none() => {
                let inner = widen(inner);
                quote!(#inner.cast::<#ty>())
            }
            Part::Cast(inner, _) => widen(inner),
            Part::Choice(condition, then, otherwise) => {
                let (condition, then, otherwise) =
                    (self.test(condition), widen(then), widen(otherwise));
                quote!((if #condition { #then } else { #otherwise }))
            }
            Part::Leaf => {
                let code = self.code(&checked_arguments(self, expr));
                quote_spanned!(ends(expr).0=> __rt::Num::of(&(#code)))
            }
        }
    }

    /// A condition within an amount, whose own arithmetic is widened too.
    fn test(&self, condition: &Expr) -> TokenStream {
        let Expr::Binary(binary) = bare(condition) else { return self.condition(condition).tokens };
        let (left, op, right) = (&*binary.left, &binary.op, &*binary.right);
        match op {
            BinOp::And(_) | BinOp::Or(_) => {
                let (left, right) = (self.test(left), self.test(right));
                quote!((#left) #op (#right))
            }
            _ if is_arithmetic(left) || is_arithmetic(right) => {
                let [left, right] = [left, right].map(|side| {
                    let (side, text) = (self.widen(side, None), text(side));
                    quote!(#side.value(#text)?)
                });
                quote!(#left #op #right)
            }
            _ => self.code(condition).tokens,
        }
    }
}

/// The outermost step of an integer expression.
pub(super) enum Part<'a> {
    /// A method of `Num`.
    Binary(&'static str, &'a Expr, &'a Expr),
    /// This number minus the expression.
    Unary(i128, &'a Expr),
    Cast(&'a Expr, Option<Box<Type>>),
    Choice(&'a Expr, &'a Expr, &'a Expr),
    /// Evaluated as Rust would.
    Leaf,
}

const METHODS: [&str; 6] = ["min", "max", "pow", "div_ceil", "next_multiple_of", "saturating_sub"];

pub(super) fn part(expr: &Expr) -> Part<'_> {
    match bare(expr) {
        _ if has_float(expr) => Part::Leaf,
        Expr::Binary(binary) => match operator(&binary.op) {
            Some(method) => Part::Binary(method, &binary.left, &binary.right),
            None => Part::Leaf,
        },
        Expr::Unary(unary) => match unary.op {
            UnOp::Neg(_) => Part::Unary(0, &unary.expr),
            UnOp::Not(_) if super::is_constant(&unary.expr) => Part::Unary(-1, &unary.expr),
            _ => Part::Leaf,
        },
        Expr::MethodCall(call) => {
            match (METHODS.iter().find(|name| call.method == name), call.args.first()) {
                // This needs no widening, and other types have methods of these names.
                (Some(&("min" | "max")), Some(argument))
                    if !is_arithmetic(&call.receiver)
                        && matches!(literal(argument), Some(0..=127)) =>
                {
                    Part::Leaf
                }
                (Some(method), Some(argument)) => Part::Binary(method, &call.receiver, argument),
                (None, None) if call.method == "into" => Part::Cast(&call.receiver, None),
                _ => Part::Leaf,
            }
        }
        Expr::Block(block) => {
            value_of(&block.block).map_or(Part::Leaf, |value| Part::Cast(value, None))
        }
        Expr::If(choice) if !ty::mentions(&choice.cond, &|word| word == "let") => {
            match (value_of(&choice.then_branch), &choice.else_branch) {
                (Some(then), Some((_, otherwise))) => Part::Choice(&choice.cond, then, otherwise),
                _ => Part::Leaf,
            }
        }
        _ => match conversion(expr) {
            // A cast of anything else, such as an enum, is Rust's own.
            Some((inner, ty)) if !matches!(part(inner), Part::Leaf) => {
                Part::Cast(inner, Some(Box::new(ty)))
            }
            _ => Part::Leaf,
        },
    }
}

pub(super) fn operator(op: &BinOp) -> Option<&'static str> {
    Some(match op {
        BinOp::Add(_) => "plus",
        BinOp::Sub(_) => "minus",
        BinOp::Mul(_) => "times",
        BinOp::Div(_) => "over",
        BinOp::Rem(_) => "modulo",
        BinOp::BitAnd(_) => "and",
        BinOp::BitOr(_) => "or",
        BinOp::BitXor(_) => "xor",
        BinOp::Shl(_) => "shift_left",
        BinOp::Shr(_) => "shift_right",
        _ => return None,
    })
}

/// Whether its outermost step is one that is widened.
pub fn is_arithmetic(expr: &Expr) -> bool {
    match part(expr) {
        Part::Binary(..) => true,
        Part::Cast(inner, _) => is_arithmetic(inner),
        _ => false,
    }
}

/// `inner as u32` or `u32::from(inner)`, for any integer type.
pub(super) fn conversion(expr: &Expr) -> Option<(&Expr, Type)> {
    let (inner, ty) = match bare(expr) {
        Expr::Cast(cast) => (&*cast.expr, (*cast.ty).clone()),
        Expr::Call(call) if call.args.len() == 1 => {
            let Expr::Path(function) = bare(&call.func) else { return None };
            let names: Vec<_> =
                function.path.segments.iter().map(|segment| &segment.ident).collect();
            match names[..] {
                [ty, from] if from == "from" => (call.args.first()?, syn::parse_quote!(#ty)),
                _ => return None,
            }
        }
        _ => return None,
    };
    matches!(ty::kind(&ty), Kind::Integer(..) | Kind::PointerSized).then_some((inner, ty))
}

fn has_float(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Binary(binary) => has_float(&binary.left) || has_float(&binary.right),
        Expr::MethodCall(call) => has_float(&call.receiver) || call.args.iter().any(has_float),
        Expr::Cast(cast) => matches!(ty::kind(&cast.ty), Kind::Float(_)),
        _ => matches!(as_lit(expr), Some(Lit::Float(_))),
    }
}

fn value_of(block: &syn::Block) -> Option<&Expr> {
    match &block.stmts[..] {
        [Stmt::Expr(value, None)] => Some(value),
        _ => None,
    }
}

/// Widens the arithmetic inside a leaf: in the arguments of a function, and the arms of a `match`.
fn checked_arguments(scope: &Scope<'_>, leaf: &Expr) -> Expr {
    let mut leaf = bare(leaf).clone();
    match &mut leaf {
        Expr::Call(call) => {
            for argument in call.args.iter_mut().filter(|argument| is_arithmetic(argument)) {
                let (wide, text) = (scope.widen(argument, None), text(argument));
                *argument = Expr::Verbatim(quote!(#wide.to(#text)?));
            }
        }
        Expr::Match(choice) => {
            for arm in &mut choice.arms {
                // What the arm's pattern binds hides the fields and parameters of those names.
                let pattern = match &arm.pat {
                    syn::Pat::Guard(guarded) => &guarded.pat,
                    pattern => pattern,
                };
                let hide = |names: &[String]| -> Vec<String> {
                    let bound = |name: &String| ty::mentions(pattern, &|word| word == name);
                    names
                        .iter()
                        .map(|name| if bound(name) { String::new() } else { name.clone() })
                        .collect()
                };
                let (fields, mut params) = (hide(scope.fields), hide(scope.params));
                params.push(String::new());
                let indices = &hide(scope.indices);
                let scope = Scope { fields: &fields, params: &params, indices, ..*scope };
                let (wide, text) = (scope.widen(&arm.body, None), text(&arm.body));
                *arm.body = Expr::Verbatim(quote!(#wide.value(#text)?));
                arm.comma.get_or_insert_default();
            }
        }
        _ => {}
    }
    leaf
}
