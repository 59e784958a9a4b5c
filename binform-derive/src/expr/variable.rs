//! The places that `#[auto]` fills in: whole fields, members of them, and items of a table.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{BinOp, Expr, Member, ext::IdentExt};

use super::{Code, Scope, as_ident, bare, literal, text};

/// What expressions must know of a record before its fields are lowered.
#[derive(Default)]
pub struct Outline {
    pub vars: Vec<Var>,
    /// The fields that have `#[at]`.
    pub targets: Vec<usize>,
    /// The fields whose type is written as `bool`, and as that or an integer.
    pub flags: Vec<usize>,
    pub numbers: Vec<usize>,
    /// The fields that are stored as their type is, with that type.
    pub bare: Vec<(usize, syn::Type)>,
}

#[derive(Clone)]
pub struct Var {
    /// For a whole field its index, and for a part of one a number beyond the last field's.
    pub id: usize,
    pub field: usize,
    pub path: Vec<Step>,
    /// The name of the field, and that of the whole place.
    pub root: String,
    pub name: String,
    pub tokens: TokenStream,
    /// It is bytes that targets count from, and are added to.
    pub is_pool: bool,
}

#[derive(Clone, PartialEq)]
pub enum Step {
    Member(String),
    Items,
}

/// Where one expression finds a variable.
#[derive(Clone)]
pub struct Place {
    pub var: usize,
    pub field: usize,
    pub name: String,
    /// Its value, or an error if the table is too short.
    pub value: TokenStream,
    /// Where the user named it, unless it is plainly an integer.
    pub doubt: Option<Span>,
    /// The way from the field to the table or the variable, and from an item on.
    pub outer: TokenStream,
    pub inner: TokenStream,
    pub index: Option<TokenStream>,
    /// The index is that of the item in the outermost list, plus this.
    pub shift: Option<i128>,
}

/// A member access or an indexing.
pub enum Access<'e> {
    Member(&'e Member),
    Index(&'e Expr),
}

/// The expression that a place starts from, and the steps from there.
pub fn accesses(expr: &Expr) -> (&Expr, Vec<Access<'_>>) {
    let (base, step) = match bare(expr) {
        Expr::Field(field) => (&field.base, Access::Member(&field.member)),
        Expr::Index(index) => (&index.expr, Access::Index(&index.index)),
        root => return (root, Vec::new()),
    };
    let (root, mut steps) = accesses(base);
    steps.push(step);
    (root, steps)
}

impl Access<'_> {
    pub fn step(&self) -> Step {
        match self {
            Self::Member(Member::Named(name)) => Step::Member(name.unraw().to_string()),
            Self::Member(Member::Unnamed(place)) => Step::Member(place.index.to_string()),
            Self::Index(_) => Step::Items,
        }
    }
}

/// The steps after each mention of `name`. One that only asks for a length ends in `len`.
///
/// It looks at tokens, because a syntax visitor would be compiled in every user's first build.
pub fn mentions_of(tokens: TokenStream, name: &str, found: &mut Vec<Vec<Step>>) {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is = |index: usize, sign: char| matches!(tokens.get(index), Some(TokenTree::Punct(punct)) if punct.as_char() == sign);
    let opens = |index: usize, delimiter| matches!(tokens.get(index), Some(TokenTree::Group(group)) if group.delimiter() == delimiter);
    for (index, token) in tokens.iter().enumerate() {
        let is_member = is(index.wrapping_sub(1), '.') && !is(index.wrapping_sub(2), '.');
        match token {
            TokenTree::Group(group) => mentions_of(group.stream(), name, found),
            TokenTree::Ident(ident) if ident.unraw() == name && !is_member => {
                let (mut next, mut steps) = (index + 1, Vec::new());
                loop {
                    let word = tokens.get(next + 1).filter(|_| is(next, '.') && !is(next + 1, '.'));
                    let is_call = opens(next + 2, Delimiter::Parenthesis) || is(next + 2, ':');
                    match word.map(|word| word.to_string().replace("r#", "")) {
                        None if opens(next, Delimiter::Bracket) => steps.push(Step::Items),
                        Some(member) if !is_call => steps.push(Step::Member(member)),
                        Some(method) if method == "len" || method == "is_empty" => {
                            steps.push(Step::Member("len()".to_owned()));
                            break;
                        }
                        _ => break,
                    }
                    next += 1 + usize::from(is(next, '.'));
                }
                found.push(steps);
            }
            _ => {}
        }
    }
}

impl Var {
    pub fn is_table(&self) -> bool {
        self.path.contains(&Step::Items)
    }

    /// Whether the value of the expression may depend on it.
    pub fn is_in(&self, code: &Code) -> bool {
        if self.path.is_empty() || !code.fields.contains(&self.field) {
            return code.fields.contains(&self.field);
        }
        let mut found = Vec::new();
        mentions_of(code.source.to_token_stream(), &self.root, &mut found);
        let overlaps = |steps: &Vec<Step>| {
            let parting = steps.iter().zip(&self.path).find(|(step, own)| step != own);
            parting.is_none_or(|(step, own)| {
                // A method of the user's may look at any member.
                *step == Step::Member("len()".to_owned()) && *own != Step::Items
            })
        };
        found.is_empty() || found.iter().any(overlaps)
    }
}

impl Scope<'_> {
    /// The variable that the expression consists of, or else the field, and its index in a table.
    pub(super) fn variable<'e>(&self, expr: &'e Expr) -> Option<(usize, Option<&'e Expr>)> {
        let (root, steps) = accesses(expr);
        let field = self.as_field(root)?;
        if steps.is_empty() {
            return Some((field, None));
        }
        let path: Vec<Step> = steps.iter().map(Access::step).collect();
        let var = self.outline.vars.iter().find(|var| var.field == field && var.path == path)?;
        let index = steps.iter().find_map(|step| match step {
            Access::Index(index) => Some(*index),
            Access::Member(_) => None,
        });
        Some((var.id, index))
    }

    pub fn place(&self, expr: &Expr) -> Option<Place> {
        let ((var, index), (root, steps)) = (self.variable(expr)?, accesses(expr));
        let scope = Scope { errors: &Default::default(), ..*self };
        let mut halves = steps.split(|step| matches!(step, Access::Index(_))).map(|half| {
            let member = |step: &Access<'_>| match step {
                Access::Member(member) => quote!(.#member),
                Access::Index(_) => TokenStream::new(),
            };
            half.iter().map(member).collect::<TokenStream>()
        });
        Some(Place {
            var,
            field: self.as_field(root)?,
            name: text(bare(expr)).replace(" . ", ".").replace("r#", ""),
            value: scope.code(expr).tokens,
            doubt: (!self.outline.numbers.contains(&var))
                .then(|| crate::errors::ends(bare(expr)).0),
            outer: halves.next().unwrap_or_default(),
            inner: halves.next().unwrap_or_default(),
            index: index.map(|index| scope.code(index).tokens),
            shift: index.and_then(|index| self.shift(index)),
        })
    }

    /// How far an index is from that of the item in the outermost list.
    pub(super) fn shift(&self, index: &Expr) -> Option<i128> {
        let Expr::Binary(binary) = bare(index) else {
            return (as_ident(index)?.unraw() == self.indices.first()?).then_some(0);
        };
        match (binary.op, literal(&binary.left), literal(&binary.right)) {
            (BinOp::Add(_), Some(step), _) => self.shift(&binary.right)?.checked_add(step),
            (BinOp::Add(_), _, Some(step)) => self.shift(&binary.left)?.checked_add(step),
            (BinOp::Sub(_), _, Some(step)) => self.shift(&binary.left)?.checked_sub(step),
            _ => None,
        }
    }
}
