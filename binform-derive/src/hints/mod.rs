//! Beginners' mistakes, which the compiler would report in terms of the generated code.
//!
//! Each is reported and then mended as its message says, so that no other error follows from it.

mod endless;
mod foreign;
mod guessed;
mod imports;
mod mistyped;
mod neighbours;

use quote::{ToTokens, quote, quote_spanned};
use syn::{
    BinOp, Expr, Fields, Ident, Type, UnOp, parse_quote,
    visit_mut::{self, VisitMut},
};

pub use self::{endless::is_endless, foreign::explain};
use crate::{
    attr::Attrs,
    errors::Errors,
    expr::{self, Code},
    model::Container,
    ty::{self, Kind},
};

/// An attribute that stores a number itself, and the one that takes it from an expression.
const PAIRS: [(&str, &str); 4] = [
    ("len_prefix", "count"),
    ("size_prefix", "size"),
    ("presence_prefix", "when"),
    ("at_prefix", "at"),
];

/// Whether `name` is one of the space-separated `words`.
fn among(words: &str, name: &Ident) -> bool {
    let name = name.to_string();
    words.split(' ').any(|word| name == word)
}

/// Looks at the attributes of a record, `own`, and at those of its fields.
pub fn record(own: &Attrs, fields: &Fields, all: &mut [Attrs], names: &[String], errors: &Errors) {
    let known: Vec<_> = names.iter().zip(fields.iter().map(|field| &field.ty)).collect();
    let whole = Hints { fields: &known, errors };
    own.check.iter().for_each(|check| whole.condition(&mut check.0.clone()));
    whole.order_and_magic(own);
    for (index, attrs) in all.iter_mut().enumerate() {
        Hints { fields: &known[..index], errors }.value(known[index].1, attrs);
        let with_itself = Hints { fields: &known[..=index], errors };
        attrs.check.iter_mut().for_each(|check| with_itself.condition(&mut check.0));
    }
}

/// A type parameter where a list belongs. Only a hidden trait could bound it as one.
pub fn generic_lists(input: &syn::DeriveInput, container: &Container, errors: &Errors) {
    for param in input.generics.type_params().map(|own| &own.ident) {
        let is_param = |ty| matches!(ty::bare(ty), Type::Path(own) if own.path.is_ident(param));
        let fields = container.records().iter().flat_map(|record| &record.fields);
        for list in fields.flat_map(|field| field.node.all_read()).filter(|node| node.repeats()) {
            if is_param(&list.ty) {
                let message = "is a type parameter, so it is not known to be a list; write";
                errors.at(&list.ty, format!("`{param}` {message} `Vec<{param}>`"));
            }
        }
    }
}

/// Has the compiler warn of a variant of `Endian` that the user's module does not have.
pub fn order(code: Code) -> Code {
    let is_variant = |name: &&Ident| ["Big", "Little", "Native"].iter().any(|word| *name == word);
    let Some(name) =
        expr::as_ident(&code.source).filter(is_variant).filter(|_| code.fields.is_empty())
    else {
        return code;
    };
    let own = code.tokens;
    let found = quote!({ use __rt::capitalized::*; { use self::*; #own } });
    Code { tokens: quote_spanned!(expr::located(name)=> #found), ..code }
}

struct Hints<'a> {
    /// Those that an expression can name.
    fields: &'a [(&'a String, &'a Type)],
    errors: &'a Errors,
}

impl Hints<'_> {
    fn value(&self, ty: &Type, attrs: &mut Attrs) {
        if attrs.given.is_empty() {
            return;
        }
        self.stored_or_named(attrs);
        self.unterminated(ty, attrs);
        self.mistyped(attrs);
        self.ended_by_text(ty, attrs);
        attrs.when.iter_mut().for_each(|when| self.condition(&mut when.expr));
        let gaps = [&mut attrs.size, &mut attrs.pad_before, &mut attrs.pad_after];
        let amounts = gaps.into_iter().flatten().map(|given| &mut given.expr);
        let offset = attrs.at.iter_mut().flat_map(|at| &mut at.expr);
        let arguments = attrs.args.iter_mut().flatten().map(|argument| &mut argument.1);
        let others =
            [&mut attrs.count, &mut attrs.tag_from, &mut attrs.endian].into_iter().flatten();
        for value in amounts.chain(offset).chain(arguments).chain(others) {
            self.dereferences(value);
        }
        if let (Some(each), Kind::List(item) | Kind::Array(item)) = (&mut attrs.each, content(ty)) {
            self.value(item, each);
        }
    }

    /// What is known of the field that the expression consists of.
    fn kind(&self, value: &Expr) -> Option<Kind<'_>> {
        let name = expr::as_ident(value)?;
        self.fields.iter().find(|field| name == field.0).map(|field| ty::kind(field.1))
    }

    /// A field where a type belongs, or a type where a field does.
    fn stored_or_named(&self, attrs: &mut Attrs) {
        for (stores, names) in PAIRS {
            let Some((given, tokens)) =
                attrs.given.iter().find(|own| own.0 == stores || own.0 == names).cloned()
            else {
                continue;
            };
            let Ok(list) = syn::parse2::<syn::MetaList>(tokens) else { continue };
            let Ok(word) = list.parse_args::<Ident>() else { continue };
            let is_field = self.kind(&parse_quote!(#word)).is_some();
            let is_type = matches!(ty::kind(&parse_quote!(#word)), Kind::Integer(..) | Kind::Bool);
            let (meant, what) = match (given == stores, is_field, is_type) {
                (true, true, false) => (names, "is a field, not a type; to use its value"),
                (false, false, true) => (stores, "is a type, not a field; to store one here"),
                _ => continue,
            };
            let is_flag = meant == "when"
                && matches!(self.kind(&parse_quote!(#word)), Some(Kind::Integer(..)));
            let (name, test) = (Ident::new(meant, word.span()), is_flag.then(|| quote!(!= 0)));
            let mended = quote!(#name(#word #test));
            self.errors.at(&word, format!("`{word}` {what}, write `#[{}]`", expr::text(&mended)));
            match given {
                "len_prefix" => attrs.len_prefix = None,
                "count" => attrs.count = None,
                "size_prefix" => attrs.size_prefix = None,
                "size" => attrs.size = None,
                "presence_prefix" => attrs.presence_prefix = None,
                "when" => attrs.when = None,
                _ => attrs.at = None,
            }
            attrs.given.retain(|own| own.0 != given);
            attrs.inherit(&Attrs { given: vec![(meant, mended)], ..Attrs::default() }, meant);
        }
    }

    /// `#[nul_terminated]` on a list whose items have no size for the zero to take.
    fn unterminated(&self, ty: &Type, attrs: &Attrs) {
        let Some(tokens) = attrs.get("nul_terminated").filter(|_| !attrs.has("each")) else {
            return;
        };
        let Kind::List(item) = content(attrs.wire.as_ref().unwrap_or(ty)) else { return };
        let end = match ty::kind(item) {
            Kind::CString => "an empty one, write `#[terminator(c\"\")]`",
            Kind::Wire { fixed: false } => "a zero, write `#[terminator(Default::default())]`",
            _ => return,
        };
        let item = ty::display(item);
        let message = format!(
            "`#[nul_terminated]` needs items of a fixed size, which `{item}` is not; to end the list at {end}"
        );
        self.errors.at(tokens, message);
    }

    /// A number where a `bool` belongs.
    fn condition(&self, condition: &mut Expr) {
        self.dereferences(condition);
        self.truth(condition);
        self.widths(condition);
    }

    fn truth(&self, condition: &mut Expr) {
        match condition {
            Expr::Binary(both) if matches!(both.op, BinOp::And(_) | BinOp::Or(_)) => {
                self.truth(&mut both.left);
                self.truth(&mut both.right);
            }
            Expr::Assign(syn::ExprAssign { left, right, .. }) if expr::text(left) != "ahead" => {
                let mended = quote!(#left == #right);
                let message = format!("`=` assigns; to compare, write `{}`", expr::text(&mended));
                self.errors.at(&condition, message);
                *condition = parse_quote!(#mended);
            }
            Expr::Closure(closure) => {
                let message = "a condition is not a closure; write its body alone, and call the \
                    fields by their names";
                self.errors.at(closure, message);
                *condition = parse_quote!(true);
            }
            _ if self.is_number(condition) => {
                let mended = match expr::bare(condition) {
                    Expr::Unary(not) if matches!(not.op, UnOp::Not(_)) => {
                        let number = &not.expr;
                        quote!(#number == 0)
                    }
                    _ => quote!(#condition != 0),
                };
                let message = "a condition is a `bool`, but this is a number; write";
                self.errors.at(&condition, format!("{message} `{}`", expr::text(&mended)));
                *condition = parse_quote!(#mended);
            }
            _ => {}
        }
    }

    fn is_number(&self, value: &Expr) -> bool {
        let is_operand = |value: &Expr| self.is_number(value) || expr::is_constant(value);
        match expr::bare(value) {
            Expr::Unary(unary) => self.is_number(&unary.expr),
            Expr::Binary(binary) => {
                use BinOp::{Add, BitAnd, BitOr, BitXor, Div, Mul, Rem, Shl, Shr, Sub};
                let is_arithmetic = matches!(
                    binary.op,
                    Add(_)
                        | Sub(_)
                        | Mul(_)
                        | Div(_)
                        | Rem(_)
                        | BitAnd(_)
                        | BitOr(_)
                        | BitXor(_)
                        | Shl(_)
                        | Shr(_)
                );
                is_arithmetic && self.is_number(&binary.left) && is_operand(&binary.right)
            }
            value => matches!(self.kind(value), Some(Kind::Integer(..))),
        }
    }

    /// `*field`, as binrw and deku have it.
    fn dereferences(&self, value: &mut Expr) {
        Dereferences { hints: self, bound: Vec::new() }.visit_expr_mut(value);
    }
}

/// The kind of what is inside any `Option`, box or `Kept`.
fn content(ty: &Type) -> Kind<'_> {
    match ty::kind(ty) {
        Kind::Option(inner) | Kind::Box(inner) => content(inner),
        kind => ty::kept(ty).map_or(kind, content),
    }
}

struct Dereferences<'a> {
    hints: &'a Hints<'a>,
    /// Names that a pattern has bound so far, which may hide fields.
    bound: Vec<Ident>,
}

impl VisitMut for Dereferences<'_> {
    fn visit_expr_mut(&mut self, value: &mut Expr) {
        if let Expr::Unary(syn::ExprUnary { op: UnOp::Deref(_), expr: operand, .. }) = &*value
            && let Some(name) = expr::as_ident(operand).filter(|name| !self.bound.contains(name))
            && let Some(Kind::Integer(..) | Kind::Float(_) | Kind::Bool) = self.hints.kind(operand)
        {
            let message = format!("`{name}` is the field's value, not a reference; remove the `*`");
            self.hints.errors.at(value.to_token_stream(), message);
            *value = (**operand).clone();
        }
        visit_mut::visit_expr_mut(self, value);
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.bound.push(pattern.ident.clone());
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_item_mut(&mut self, _: &mut syn::Item) {}
}
